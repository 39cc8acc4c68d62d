"""What ten times the work costs."""

import subprocess
from functools import partial

import pictures
from measure import Programs, heading, medians, ratio, row, run, seconds
from sweeps import DELAYED, RICKER, SEASONAL, Sweep


def time_ratio(small: list[str], large: list[str]) -> str:
    before, after = medians([partial(seconds, partial(run, words)) for words in (small, large)], 3)
    return ratio(after / before)


def peak_megabytes(words: list[str]) -> float:
    """By GNU time, since a child of this process would begin with its peak."""
    done = subprocess.run(["time", "-f", "%M", *words], check=True, capture_output=True, text=True)
    return int(done.stderr.split()[-1]) / 1024


def report_sweep(cli: str, sweep: Sweep) -> None:
    columns, counts = sweep.columns // 2, sweep.counts // 3
    small = sweep.words(cli, columns, counts)
    wide, long = sweep.words(cli, 10 * columns, counts), sweep.words(cli, columns, 10 * counts)
    row(f"Columns of `{sweep.model}`", time_ratio(small, wide), "")
    memory = f"{peak_megabytes(small):.1f} MB, then {peak_megabytes(long):.1f} MB"
    row(f"Transient of `{sweep.model}`", time_ratio(small, long), memory)


def report_pixels(programs: Programs, work: str, model: str, settings: str, side: int) -> None:
    before, after = (
        pictures.draw(programs, "", model, settings, (size, size), 3).finished
        for size in (side, round(side * 10**0.5))
    )
    row(f"Pixels of {work}", ratio(after / before), "")


def report(programs: Programs) -> None:
    heading("Ten times the", "Time", "Peak memory")
    for sweep in (RICKER, SEASONAL, DELAYED):
        report_sweep(programs.cli, sweep)
    report_pixels(programs, "the logistic diagram", "logistic-map", pictures.DIAGRAM, 500)
    report_pixels(programs, "the `leslie` period map", "leslie", "views=map map.y=S", 200)
