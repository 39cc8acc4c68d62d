"""Prints scipy.txt: what SciPy and pencil say of the models beside it. It shares no code with
Bifurca, and the tests do not run it."""

import math
import re
from pathlib import Path

from scipy.integrate import solve_ivp
from scipy.optimize import brentq

FUNCTIONS = {**vars(math), "ln": math.log, "mod": lambda a, b: a % b}


class Model:
    def __init__(self, name):
        text = (Path(__file__).parent / "models" / f"{name}.model").read_text().replace("^", "**")
        rules = re.findall(r"^(\w+)('|\[t\+1\]) = (.*)", text, re.M)
        starts = dict(re.findall(r"^(\w+)\(0\) = (.*)", text, re.M))
        self.values = {k: float(v) for k, v in re.findall(r"^(\w+) = (.*)", text, re.M)}
        self.names = [rule[0] for rule in rules]
        self.start = [float(starts[name]) for name in self.names]
        self.is_map = rules[0][1] != "'"
        lag = re.search(r"\(t - (\w+)\)", text)
        self.lag = lag and self.values[lag[1]]
        formulas = ",".join(re.sub(r"\w+\(t - \w+\)", "past", rule[2]) for rule in rules)
        self.code = compile(f"[{formulas}]", name, "eval")

    def rule(self, t, x, past=None):
        names = {**self.values, **dict(zip(self.names, x)), "t": t}
        return eval(self.code, FUNCTIONS, {**names, "past": x[0] if past is None else past})

    def solve(self, rule, span, start, **options):
        return solve_ivp(rule, span, start, "DOP853", rtol=1e-12, atol=1e-22, **options)

    def run(self, until):
        x, past, t = self.start, lambda t: self.start, 0
        if self.is_map:
            for t in range(until):
                x = self.rule(t, x)
            return x
        while t < until:  # the method of steps
            end = min(t + (self.lag or until), until)
            rule = lambda t, x: self.rule(t, x, past(t - (self.lag or 0))[0])
            piece = self.solve(rule, (t, end), x, dense_output=True, first_step=until * 1e-9)
            x, past, t = piece.y[:, -1], piece.sol, end
        return x

    def period(self, until):
        peak = lambda t, x: self.rule(t, x)[0]
        peak.direction = -1
        times = self.solve(self.rule, (0, until), self.run(until), events=peak).t_events[0]
        return times[-1] - times[-2]


def root(f, a, b):
    return brentq(f, a, b, xtol=1e-15)


HENON = [(-0.7 + sign * math.sqrt(0.49 + 5.6)) / 2.8 for sign in (-1, 1)]
ROSSLER = [(5.7 + sign * math.sqrt(5.7**2 - 0.16)) / 2 for sign in (-1, 1)]
HOSTS = root(lambda h: 1.5 * (1 - h / 2000) - 0.002 * h * (1 - math.exp(-1.5 * (1 - h / 2000))), 1, 1900)
GOODWIN = root(lambda z: 1 / (1 + z**12) - 0.4**3 * z, 0, 9)
NEURON = root(lambda x: 1 - 2 * x * x - x**3 - 4 * (x + 1.6) + 2.5, -3, 0)
GOODWIN_HOPF = root(lambda n: n * (1 - 0.064 * root(lambda z: 1 / (1 + z**n) - 0.064 * z, 0, 9)) - 8, 8, 20)
FINAL_SIZE = root(lambda s: math.log(s / 9999990) + 2.5 * (1 - s / 1e7), 1, 4e6)

# name: the time of the state to compare; the first variable at each equilibrium, with s or u for
# stable or not (n for neutral); the long run; and bifurcations.
FACTS = {
    "beverton-holt": (20, [(0, "u"), (20000, "s")], "equilibrium", ("R=0.5:2", 1, "transcritical")),
    "brusselator": (20, [(1, "u")], 200, ("B=0:4", 2, "hopf")),
    "chemostat": (12, [(0.3, "s"), (10, "u")], "equilibrium", ("D=0.1:1", 8 / 10.5, "transcritical")),
    "competition": (15, [(0, "u"), (0, "s"), (125, "u"), (500, "s")], "equilibrium", ("K1=100:550", 400 / 1.2, "transcritical")),
    "cooling": (5000, [(-18, "s")], "equilibrium", None),
    "duffing": (20, None, "chaotic", None),
    "enzyme": (30, [(0, "s")], "equilibrium", None),
    "gompertz": (500, [(0, "u"), (1e12, "s")], "equilibrium", None),
    "goodwin": (40, [(0.16 * GOODWIN, "u")], 600, ("n=2:20", GOODWIN_HOPF, "hopf")),
    "hawk-dove": (5, [(0, "u"), (0.4, "s"), (1, "u")], "equilibrium", ("V=1:8", 5, "transcritical")),
    "henon": (15, [(HENON[0], "u"), (HENON[1], "u")], "chaotic", ("a=0:0.8", 0.3675, "flip")),
    "hindmarsh-rose": (30, [(NEURON, "u")], "cycle", None),
    "hutchinson": (60, [(0, "u"), (2500, "u")], "cycle", ("r=0.01:0.3", math.pi / 24, "hopf")),
    "kuramoto": (3, [], 2 * math.pi / math.sqrt(0.44), ("d=0:2", 1, "fold")),
    "leslie": (30, [(0, "u")], "diverges", None),
    "levins": (20, [(0, "u"), (0.8 - 1 / 3, "s")], "equilibrium", ("D=0:0.9", 2 / 3, "transcritical")),
    "lv": (25, [(0, "u"), (4, "n")], 100, None),
    "mackey-glass": (100, [(0, "u"), (1, "u")], "chaotic", ("tau=1:10", math.acos(-0.25) / math.sqrt(0.15), "hopf")),
    "nicholson-bailey": (30, [(0, "u"), (HOSTS, "u"), (2000, "u")], "quasiperiodic", ("K=100:1000", 500, "transcritical")),
    "rosenzweig": (80, [(0, "u"), (2500 / 3, "u"), (3000, "u")], 20000, ("K=1000:5000", 5000 / 3 + 1250, "hopf")),
    "ross": (50, [(0, "u"), (44 / 46.5, "s")], "equilibrium", ("m=0.01:5", 2 / 9, "transcritical")),
    "rossler": (30, [(ROSSLER[0], "u"), (ROSSLER[1], "u")], "chaotic", ("c=0.1:1", 0.4, "fold")),
    "seir": (180, None, ("S", FINAL_SIZE), None),
    "selection": (40, [(0, "u"), (0.86 / 0.98, "s"), (1, "u")], "equilibrium", ("w11=0.5:1.5", 1, "transcritical")),
    "selkov": (30, [(0.6, "u")], 500, ("b=0.1:0.6", math.sqrt((0.84 - 0.6) / 2), "hopf")),
    "sirs": (60, [(0.25, "s"), (1, "u")], "equilibrium", ("beta=0.01:1", 0.1, "transcritical")),
    "spring": (0.1, [(0, "s")], "equilibrium", None),
    "standard": (10, [(0, "u"), (0, "n")], "chaotic", None),
    "toggle": (4, [(5 - math.sqrt(24), "s"), (2, "u"), (5 + math.sqrt(24), "s")], "equilibrium", ("a=1:10", 2, "pitchfork")),
    "van-der-pol": (20, [(0, "u")], 100, None),
}

print("# Written by compute.py.")
for name, (until, equilibria, fate, bifurcation) in FACTS.items():
    model, path = Model(name), f"{name}.model"
    state = " ".join(f"{k}={v:.10g}" for k, v in zip(model.names, model.run(until)))
    print(f"\nseries {path} --until {until} --every {until}\n  some t={until} {state}")
    if equilibria is not None:
        print(f"equilibria {path}\n  rows {len(equilibria)}")
    for value, kind in equilibria or []:
        stability = {"s": "stable", "u": "unstable", "n": "neutral"}[kind]
        print(f"  some {model.names[0]}={value:.10g} stability={stability}")
    if isinstance(fate, tuple):
        fate = f"equilibrium min_{fate[0]}={fate[1]:.10g}"
    elif not isinstance(fate, str):
        fate = f"cycle period={model.period(fate) if isinstance(fate, int) else fate:.10g}"
    print(f"attractor {path}\n  some kind={fate}")
    if bifurcation:
        print(f"bifurcations {path} --vary {bifurcation[0]}")
        print(f"  some value={bifurcation[1]:.10g} type={bifurcation[2]}")
