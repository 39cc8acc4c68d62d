/* Models that are not in the catalogue. */
#pragma once

#define LORENZ                                                                        \
    "dx/dt = s*(y - x)\ndy/dt = x*(r - z) - y\ndz/dt = x*y - 8*z/3\ns = 10\nr = 28\n" \
    "x(0) = 1 in -20..20\ny(0) = 1 in -30..30\nz(0) = 1 in 0..50"

#define HENON                                                  \
    "x[t+1] = 1 - a*x^2 + y\ny[t+1] = b*x\na = 1.4\nb = 0.3\n" \
    "x(0) = 0.1 in -1.5..1.5\ny(0) = 0.1 in -0.5..0.5"

#define MACKEY_GLASS \
    "dx/dt = b*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x\nx(0) = 0.5 in 0..2\nb = 0.2\ntau = 17"

#define BLOWFLIES "dN/dt = P*N(t - 15)*exp(-N(t - 15)/1000) - 0.175*N\nN(0) = 100 in 0..500\nP = 8"

#define ROSENZWEIG_MACARTHUR                                                      \
    "dN/dt = N*(1 - N/K) - N*P/(1 + N)\ndP/dt = 0.5*N*P/(1 + N) - 0.2*P\nK = 3\n" \
    "N(0) = 1 in 0..4\nP(0) = 1 in 0..3"

#define HASTINGS_POWELL                                                  \
    "dx/dt = x*(1 - x) - u\ndy/dt = u - v - 0.4*y\ndz/dt = v - 0.01*z\n" \
    "u = 5*x*y/(1 + b*x)\nv = 0.1*y*z/(1 + 2*y)\nb = 3\nx(0) = 0.8\ny(0) = 0.2\nz(0) = 8"

#define NICHOLSON_BAILEY \
    "H[t+1] = R*H*exp(-0.068*P)\nP[t+1] = H*(1 - exp(-0.068*P))\nH(0) = 25\nP(0) = 10\nR = 2"

#define DELAYED_LOGISTIC_MAP "x[t+1] = r*x*(1 - x[t-1])\nx(0) = 0.1 in 0..1\nr = 2.1"
