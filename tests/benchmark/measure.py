"""Timing and reporting, shared by the parts of the benchmark."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

ROUNDS = 5
KERNELS = ("avx512", "avx2", "generic")

Timer = Callable[[], float]


@dataclass(frozen=True)
class Programs:
    cli: str
    loop: str
    picture: str
    kernels: tuple[str, ...]


def run(words: Sequence[str], kernel: str = "", folder: str | None = None) -> str:
    environment = os.environ | {"BIFURCA_SIMD": kernel, "LC_ALL": "C.UTF-8"}
    if folder is not None:
        environment["HOME"] = folder  # XPPAUT would read ~/.xpprc.
    return subprocess.run(
        words, env=environment, cwd=folder, check=True, capture_output=True, text=True
    ).stdout


def runnable_kernels(cli: str) -> tuple[str, ...]:
    def is_runnable(kernel: str) -> bool:
        try:
            run([cli, "list"], kernel)
        except subprocess.CalledProcessError:
            return False
        return True

    return tuple(filter(is_runnable, KERNELS))


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def medians(timers: Sequence[Timer], rounds: int = ROUNDS) -> list[float]:
    """The timers take turns, so that a busy moment falls on all of them alike."""
    samples = [[timer() for timer in timers] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*samples)]


def duration(time_taken: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if time_taken >= size:
            return f"{time_taken / size:.3g} {unit}"
    return f"{time_taken * 1e9:.3g} ns"


def ratio(value: float) -> str:
    return f"{value:.0f}×" if value >= 20 else f"{value:.1f}×"


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def compare(work: str, peer: str, target: str, peer_time: float, times: Sequence[float]) -> None:
    cells = [f"{duration(ours)}, {ratio(peer_time / ours)}" for ours in times]
    row(work, f"{peer}: {duration(peer_time)}", f"{os.cpu_count()} against 1", target, *cells)
