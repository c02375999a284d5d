"""Timing a command, giving it a display, and stating a figure. Linux only."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

LABTWIN = os.environ["LABTWIN"]


def forget_cached_binary() -> None:
    """Linux caches a file that has just been written in large pieces, of which a process is charged the whole."""
    with open(LABTWIN, "rb") as binary:
        os.fsync(binary.fileno())
        os.posix_fadvise(binary.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


@dataclass
class Figure:
    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    def is_met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )

    def __str__(self) -> str:
        bounds = [
            f"{sign} {bound:g}" for sign, bound in [("≥", self.at_least), ("≤", self.at_most)] if bound is not None
        ]
        verdict = f"target {' and '.join(bounds)}: {'met' if self.is_met() else 'MISSED'}" if bounds else ""
        return f"{self.name:<58}{self.value:>10.3f} {self.unit:<12}{verdict}"


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


def on_cores(command: list[str], cores: int = 1) -> list[str]:
    return ["taskset", "--cpu-list", ",".join(map(str, sorted(os.sched_getaffinity(0))[-cores:])), *command]


def once(command: list[str], cores: int = 1) -> Cost:
    """Runs a command on so many cores. It must succeed."""
    pinned = on_cores(command, cores)
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as messages:
        process = subprocess.Popen(pinned, stdout=subprocess.DEVNULL, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            messages.seek(0)
            raise RuntimeError(f"{' '.join(command)} ended with {process.returncode}:\n{messages.read()[-1000:]}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def median(command: list[str], runs: int = 5) -> Cost:
    costs = [vars(once(command)).values() for _ in range(runs)]
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def labtwin(line: str) -> list[str]:
    """The command for a line of arguments, which is split at white space."""
    return [LABTWIN, *line.split()]


@contextmanager
def virtual_display() -> Iterator[str]:
    """The name of a new display, which is just as large as the window."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        assert screen.stdout
        try:
            yield f":{screen.stdout.readline().strip()}"
        finally:
            screen.terminate()


def click(display: str, x: int, y: int) -> None:
    subprocess.run(f"xdotool mousemove {x} {y} click 1".split(), env=os.environ | {"DISPLAY": display}, check=True)
