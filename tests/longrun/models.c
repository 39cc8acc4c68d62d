#include "models.h"

const char LORENZ[] = "x' = s (y - x)\n"
                      "y' = x (r - z) - y\n"
                      "z' = x y - b z\n"
                      "s = 10\nr = 28\nb = 2.6666666666666665\n"
                      "x(0) = 1 in -20 .. 20\ny(0) = 1 in -30 .. 30\nz(0) = 20 in 0 .. 50\n";

const char ROSSLER[] = "x' = -y - z\n"
                       "y' = x + a y\n"
                       "z' = b + z (x - c)\n"
                       "a = 0.2\nb = 0.2\nc = 5.7\n"
                       "x(0) = 1\ny(0) = 1\nz(0) = 0\n";

const char HENON[] = "x[t+1] = 1 - a x^2 + y\n"
                     "y[t+1] = b x\n"
                     "a = 1.4\nb = 0.3\n"
                     "x(0) = 0.1\ny(0) = 0.1\n";

const char MACKEY_GLASS[] = "x' = b x(t - tau)/(1 + x(t - tau)^10) - g x\n"
                            "b = 0.2\ng = 0.1\ntau = 17\n"
                            "x(0) = 1.2\n";

const char HASTINGS_POWELL[] = "f = 5 x/(1 + b x)\n"
                               "g = 0.1 y/(1 + 2 y)\n"
                               "x' = x (1 - x) - f y\n"
                               "y' = f y - g z - 0.4 y\n"
                               "z' = g z - 0.01 z\n"
                               "b = 3\n"
                               "x(0) = 0.8\ny(0) = 0.2\nz(0) = 8\n";

const char VAN_DER_POL[] = "x' = y\n"
                           "y' = m (1 - x^2) y - x\n"
                           "m = 1\n"
                           "x(0) = 0.5\ny(0) = 0\n";

const char CIRCLE_MAP[] = "u = x + w - k/(2 pi) * sin(2 pi x)\n"
                          "x[t+1] = u - floor(u)\n"
                          "w = 0.382\nk = 0.5\n"
                          "x(0) = 0.1\n";

const char STANDARD_MAP[] = "q = p + k/(2 pi) * sin(2 pi x)\n"
                            "p[t+1] = q - floor(q)\n"
                            "x[t+1] = x + q - floor(x + q)\n"
                            "k = 1\n"
                            "x(0) = 0.4 in 0 .. 1\np(0) = 0.1 in 0 .. 1\n";

const char NICHOLSON_BAILEY[] = "H[t+1] = l H exp(-a P)\n"
                                "P[t+1] = H (1 - exp(-a P))\n"
                                "l = 2\na = 0.068\n"
                                "H(0) = 25\nP(0) = 10\n";

const char TENT_MAP[] = "x[t+1] = m * min(x, 1 - x)\n"
                        "m = 2\n"
                        "x(0) = 0.2\n";

const char DUFFING[] = "x' = y\n"
                       "y' = x - x^3 - d y + g cos(w t)\n"
                       "period 2 pi/w\n"
                       "d = 0.25\ng = 0.3\nw = 1\n"
                       "x(0) = 1 in -2 .. 2\ny(0) = 0 in -2 .. 2\n";
