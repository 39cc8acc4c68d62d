"""The longest waits, beside the first release built from the project's own history."""

import os
import statistics
from pathlib import Path

from measure import Programs, duration, heading, medians, ratio, row, run, seconds
from pictures import WINDOW, draw

ROUNDS = 3
DUFFING = Path(__file__).parents[1] / "textbook" / "models" / "duffing.model"
SLOW_MODELS = ("lorenz", "hastings-powell", "mackey-glass", "seasonal-food", "maternal-competition")
SLOW_VIEWS = ("bifurcation", "lyapunov", "map", "spectrum", "basins", "skill-dimension")
SMALL = (100, 60)  # the first picture of a map has as many cells at any size
PICTURES = (
    ("Exponents of `lorenz`", "lorenz", "views=lyapunov"),
    ("Exponents of `seasonal-food`", "seasonal-food", "views=lyapunov"),
    ("`periods` of `seasonal-food`", "seasonal-food", "views=map map.y=kappa map.y-range=0..0.1"),
    (
        "`periods` of `maternal`",
        "maternal",
        "views=map map.y=M map.y-range=1.2..12 map.measure=oscillation",
    ),
)


def report(programs: Programs) -> None:
    build = Path(os.environ["BIFURCA_FIRST_RELEASE"])
    old = Programs(
        str(build / "src/cli/bifurca-cli"), "", str(build / "tests/benchmark/picture"), ()
    )
    heading("Wait", "First release", "Now", "Ratio; target 4×", "First picture; target 300 ms")
    for work, model, settings in PICTURES:
        firsts: list[float] = []

        def now() -> float:
            times = draw(programs, "", model, settings, rounds=1)
            firsts.append(times.first)
            return times.finished

        before, after = medians(
            [lambda: draw(old, "", model, settings, rounds=1).finished, now], ROUNDS
        )
        first = sorted(firsts)[ROUNDS // 2]
        row(work, duration(before), duration(after), ratio(before / after), duration(first))
    before, after = medians(
        [
            lambda cli=side.cli: seconds(lambda: run([cli, "equilibria", str(DUFFING)]))
            for side in (old, programs)
        ],
        ROUNDS,
    )
    work = "`equilibria` of a forced Duffing oscillator"
    row(work, duration(before), duration(after), ratio(before / after), "")
    report_first_answers(programs)


def report_first_answers(programs: Programs) -> None:
    heading("Model", "Verdict; target 150 ms", "Slowest first picture; target 300 ms")
    for model in SLOW_MODELS:
        times = {
            view: draw(programs, "", model, f"views={view}", SMALL if view == "map" else WINDOW, 1)
            for view in SLOW_VIEWS
        }
        slowest = max(times, key=lambda view: times[view].first)
        verdict = statistics.median(each.verdict for each in times.values())
        row(f"`{model}`", duration(verdict), f"{duration(times[slowest].first)} (`{slowest}`)")
