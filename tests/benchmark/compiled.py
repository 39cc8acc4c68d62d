"""The command line beside the same rules compiled in C. Both sides have the same cores."""

from pathlib import Path

from measure import Programs, duration, heading, medians, row, run, seconds
from sweeps import LOGISTIC, RICKER, Sweep

HENON_MODEL = Path(__file__).parents[1] / "textbook" / "models" / "henon.model"
HENON = Sweep(str(HENON_MODEL), "a", 1.1, 1.4, 2048, 800_000)
MATERNAL = Sweep("maternal", "R", 1.1, 5, 2048, 160_000)
LORENZ_TIME = "20000"


def compare(work: str, target: str, peer: list[str], ours: list[str]) -> None:
    theirs, own = medians([lambda w=words: seconds(lambda: run(w)) for words in (peer, ours)])
    row(work, duration(theirs), duration(own), f"{theirs / own:.2f}", target)


def report(programs: Programs) -> None:
    folder = Path(programs.loop).parent
    heading("Work", "Compiled C", "Bifurca", "Ratio", "Target")
    for sweep, target in ((LOGISTIC, "0.6"), (HENON, "0.6"), (RICKER, "0.9"), (MATERNAL, "0.9")):
        name, steps = Path(sweep.model).stem, sweep.counts // 2
        numbers = map(str, (sweep.low, sweep.high, sweep.columns, steps))
        peer = [str(folder / "vector-loop"), name, *numbers]
        compare(f"Sweep of `{name}`", target, peer, sweep.words(programs.cli, sweep.columns, steps))
    series = [programs.cli, "series", "lorenz", "--until", LORENZ_TIME, "--every", LORENZ_TIME]
    compare("One long run of `lorenz`", "0.8", [str(folder / "lorenz"), LORENZ_TIME], series)
