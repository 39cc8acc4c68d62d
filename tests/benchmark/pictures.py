"""Whole pictures, from a change of scene to pixels."""

import os
import statistics
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from measure import ROUNDS, Programs, compare, duration, medians, row, run, seconds

WINDOW = (410, 250)
COLUMNS, ROWS = 1600, 1000
TRANSIENT = KEPT = 1000
LOW, HIGH = 2.5, 4
DIAGRAM = "views=bifurcation"
LARGE_DIAGRAM = f"{DIAGRAM} vary-range={LOW}..{HIGH} settle={TRANSIENT} keep={KEPT}"


class Times(NamedTuple):
    first: float
    finished: float
    verdict: float = float("nan")  # the first release does not print it


def draw(
    programs: Programs,
    kernel: str,
    model: str,
    settings: str,
    size: tuple[int, int] = WINDOW,
    rounds: int = ROUNDS,
) -> Times:
    output = run([programs.picture, model, settings, *map(str, size), str(rounds)], kernel)
    samples = [map(float, line.split()) for line in output.splitlines()]
    return Times(*map(statistics.median, zip(*samples)))


def both(times: Times) -> str:
    return f"{duration(times.first)}, {duration(times.finished)}"


def iterate(rates: np.ndarray) -> np.ndarray:
    x, kept = np.full(COLUMNS, 0.2), np.empty((KEPT, COLUMNS))
    for _ in range(TRANSIENT):
        x = rates * x * (1 - x)
    for step in range(KEPT):
        x = kept[step] = rates * x * (1 - x)
    return kept


def mark_points(axes: Axes, rates: np.ndarray, kept: np.ndarray) -> None:
    """The usual way, with the fastest of Matplotlib's markers."""
    axes.plot(np.tile(rates, KEPT), kept.ravel(), ",k", alpha=0.25)


def show_counts(axes: Axes, rates: np.ndarray, kept: np.ndarray) -> None:
    """A tuned way: NumPy counts and shades, and Matplotlib only places the image."""
    cells = np.minimum((kept * ROWS).astype(np.intp), ROWS - 1) * COLUMNS + np.arange(COLUMNS)
    counts = np.bincount(cells.ravel(), minlength=ROWS * COLUMNS).reshape(ROWS, COLUMNS)
    shades = np.array([[int(255 * 0.75**n)] * 3 + [255] for n in range(32)], np.uint8)
    pixels = shades.view(np.uint32).ravel()[np.minimum(counts[::-1], 31)]
    axes.figure.figimage(pixels.view(np.uint8).reshape(ROWS, COLUMNS, 4), 60, 40, zorder=1)


def draw_with_matplotlib(plot: Callable[[Axes, np.ndarray, np.ndarray], None]) -> float:
    """Imports and the making of the figure are not timed."""
    width, height = COLUMNS + 80, ROWS + 60
    figure = Figure((width / 100, height / 100), dpi=100)
    canvas = FigureCanvasAgg(figure)
    axes = figure.add_axes((60 / width, 40 / height, COLUMNS / width, ROWS / height))
    axes.set(xlim=(LOW, HIGH), ylim=(0, 1), xlabel="R", ylabel="x")
    canvas.draw()

    def work() -> None:
        rates = np.linspace(LOW, HIGH, COLUMNS)
        plot(axes, rates, iterate(rates))
        canvas.draw()

    return seconds(work)


def compare_large_diagram(programs: Programs) -> None:
    usual, tuned = medians(
        [lambda: draw_with_matplotlib(mark_points), lambda: draw_with_matplotlib(show_counts)]
    )
    ours = [
        draw(programs, kernel, "logistic-map", LARGE_DIAGRAM, (COLUMNS, ROWS), 3 * ROUNDS)
        for kernel in programs.kernels
    ]
    first, work = [times.first for times in ours], f"Logistic diagram, {COLUMNS}×{ROWS}"
    compare(work, "NumPy, Matplotlib `plot`", "30×", usual, first)
    compare(work, "NumPy `bincount`, Matplotlib image", "", tuned, first)
    finished = [duration(times.finished) for times in ours]
    row("The same, smoothed with more points", "", str(os.cpu_count()), "", *finished)


def time_window_pictures(programs: Programs) -> None:
    def report(
        work: str, target: str, model: str, settings: str, size: tuple[int, int], rounds: int
    ) -> None:
        cells = []
        for kernel in programs.kernels:
            # For slow work, one round shows how far behind the generic kernel is.
            repeats = 1 if kernel == "generic" and rounds <= ROUNDS else rounds
            times = draw(programs, kernel, model, settings, size, repeats)
            cells.append(both(times))
        row(work, target, *cells)

    for model in ("logistic-map", "ricker", "maternal-competition"):
        report(f"`{model}` diagram", "first in 33 ms", model, DIAGRAM, WINDOW, 3 * ROUNDS)
    report("`seasonal-food` diagram", "100 ms, 1 s", "seasonal-food", DIAGRAM, WINDOW, ROUNDS)
    for model, second in (("maternal-competition", "R"), ("leslie", "S")):
        settings = f"views=map map.y={second}"
        report(f"`{model}` period map, 400×400", "0.5 s", model, settings, (400, 400), 3)


def time_slowest_pictures(programs: Programs) -> None:
    """Once each, with the widest kernel."""
    zoom = f"{DIAGRAM} bifurcation.x-zoom=3.9..3.9000015 bifurcation.y-zoom=0.6..0.600001"
    periods = "views=map map.y=kappa map.y-range=0..0.1"
    for work, model, settings, size in (
        ("`logistic-map` chaos, zoomed 10⁶ on both axes", "logistic-map", zoom, WINDOW),
        ("`seasonal-food` period map, 100×100 cells", "seasonal-food", periods, (300, 300)),
    ):
        times = draw(programs, programs.kernels[0], model, settings, size, 1)
        row(work, "", both(times), *[""] * (len(programs.kernels) - 1))
