"""`bifurca-cli sweep` as a whole command, start-up and printing included, beside its peers."""

import statistics
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measure import Programs, Timer, compare, medians, ratio, row, run, seconds

# The tolerance of the window's diagram. It is tightened if the peer is more accurate.
TOLERANCE = 1e-6
REFERENCE_TOLERANCE = 1e-12
CHECKED_COLUMNS = 16
# Slower kernels get shorter runs, so that each takes about as long.
SLOWNESS = {"avx512": 1, "avx2": 2, "generic": 5}


@dataclass(frozen=True)
class Sweep:
    model: str
    parameter: str
    low: float
    high: float
    columns: int
    counts: int  # steps, seasons or time in each column

    def words(self, cli: str, columns: int, counts: int, *options: str) -> list[str]:
        return [
            *(cli, "sweep", self.model, f"--vary={self.parameter}={self.low}:{self.high}"),
            *(f"--columns={columns}", f"--transient={counts - 1}", "--keep=1", *options),
        ]

    def timer(self, cli: str, kernel: str, *options: str) -> Timer:
        """Seconds for one count of one column."""
        counts = self.counts // SLOWNESS[kernel]
        words = self.words(cli, self.columns, counts, *options)
        return lambda: seconds(lambda: run(words, kernel)) / (self.columns * counts)


LOGISTIC = Sweep("logistic-map", "R", 3.57, 4, 2048, 1_600_000)
RICKER = Sweep("ricker", "r", 2.7, 4, 2048, 160_000)
SEASONAL = Sweep("seasonal-food", "lambda", 0.016, 0.019, 1024, 500)
DELAYED = Sweep("delayed-logistic", "tau", 5.5, 8, 1024, 5000)


@dataclass(frozen=True)
class XppPeer:
    sweep: Sweep
    equations: str
    method: str
    time_per_count: float
    step: float
    checked_counts: int  # after which errors are compared

    def ends(self, columns: int, counts: int) -> list[float]:
        """The first variable at the end of each column. Nothing else is stored or written."""
        sweep, total = self.sweep, counts * self.time_per_count
        text = (
            f"{self.equations}\n@ {self.method},dt={self.step},bound=1e9\n"
            f"@ total={total},trans={total - self.step / 2}\n"
            f"@ range=1,rangeover=swept,rangestep={columns - 1},rangelow={sweep.low},"
            f"rangehigh={sweep.high},rangereset=no,rangeoldic=yes\ndone\n"
        )
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "peer.ode").write_text(text)
            run(["xppaut", "-silent", "peer.ode"], folder=folder)
            lines = Path(folder, "output.dat").read_text().splitlines()
        if len(lines) != columns:
            raise RuntimeError(f"XPPAUT finished {len(lines)} of {columns} runs")
        return [float(line.split()[1]) for line in lines]

    def time_per_column_count(self) -> float:
        """Less the time that XPPAUT takes to start."""
        counts = self.sweep.counts
        whole = seconds(lambda: self.ends(CHECKED_COLUMNS, counts))
        return (whole - seconds(lambda: self.ends(2, 1))) / (CHECKED_COLUMNS * counts)


SEASONAL_PEER = XppPeer(
    SEASONAL,
    "par swept=0.02\nz=f/rho\ne=exp(-z)\np=1-e-z*e\nrho'=rho*(swept*p-e)\n"
    "f'=1+cos(0.06283185307179586*t)-rho*(z*e+2*p)\ninit rho=0.1,f=1",
    "meth=5dp,tol=1e-6,atol=1e-6",
    time_per_count=100,
    step=100,
    checked_counts=5,
)
DELAYED_PEER = XppPeer(
    DELAYED,
    "par swept=6\nn'=0.3*n*(1-delay(n,swept)/500)\nn(0)=5\ninit n=5",
    "meth=rk4,delay=8.5",
    time_per_count=1,
    step=0.05,
    checked_counts=50,
)


def our_ends(cli: str, peer: XppPeer, tolerance: float) -> list[float]:
    """A sweep of a delay equation prints its turns; with --keep=0 it prints where it ended."""
    sweep, option = peer.sweep, f"--tolerance={tolerance}"
    if peer.time_per_count == 1:
        words = sweep.words(cli, CHECKED_COLUMNS, peer.checked_counts + 1, option, "--keep=0")
    else:
        words = sweep.words(cli, CHECKED_COLUMNS, peer.checked_counts, option)
    return [float(line.split(",")[1]) for line in run(words).splitlines()[1:]]


def error(found: list[float], reference: list[float]) -> float:
    return statistics.median(abs(a / b - 1) for a, b in zip(found, reference, strict=True))


def compare_map(programs: Programs, sweep: Sweep, peer_steps: int) -> None:
    columns = 256
    words = [programs.loop, sweep.model, *map(str, (sweep.low, sweep.high, columns, peer_steps))]
    peer, *ours = medians(
        [
            lambda: seconds(lambda: run(words)) / (columns * peer_steps),
            *(sweep.timer(programs.cli, kernel) for kernel in programs.kernels),
        ]
    )
    compare(f"`{sweep.model}`, a step", "C loop", "15×", peer, ours)


def compare_flow(programs: Programs, peer: XppPeer, unit: str, target: str) -> str:
    """Returns a sentence on the accuracy of both sides."""
    sweep, tolerance = peer.sweep, TOLERANCE
    reference = our_ends(programs.cli, peer, REFERENCE_TOLERANCE)
    peer_error = error(peer.ends(CHECKED_COLUMNS, peer.checked_counts), reference)
    while (our_error := error(our_ends(programs.cli, peer, tolerance), reference)) > peer_error:
        tolerance /= 2
    timer = partial(sweep.timer, programs.cli)
    theirs, *ours = medians(
        [
            peer.time_per_column_count,
            *(timer(kernel, f"--tolerance={tolerance}") for kernel in programs.kernels),
        ]
    )
    compare(f"`{sweep.model}`, {unit}", "XPPAUT", target, theirs, ours)
    return (
        f"`{sweep.model}`: the median relative error at t = "
        f"{peer.checked_counts * peer.time_per_count:g} is {our_error:.1e} at tolerance "
        f"{tolerance:g}; XPPAUT's is {peer_error:.1e}."
    )


def compare_threads(programs: Programs, sweep: Sweep) -> None:
    cells = []
    for kernel in programs.kernels:
        timers = [sweep.timer(programs.cli, kernel, f"--threads={n}") for n in (1, 2)]
        one, two = medians(timers, 3)
        cells.append(ratio(one / two))
    row(f"`{sweep.model}`, two threads", "one thread", "2 against 1", "1.8×", *cells)
