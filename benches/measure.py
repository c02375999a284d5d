"""Timing a command on one core, and stating a figure. Linux only."""

import os
import statistics
import subprocess
import time
from dataclasses import dataclass

LABTWIN = os.environ["LABTWIN"]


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


def once(command: list[str]) -> Cost:
    """Runs a command on one core. It must succeed."""
    pinned = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0))), *command]
    start = time.perf_counter()
    process = subprocess.Popen(pinned, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def median(command: list[str], runs: int = 5) -> Cost:
    costs = [vars(once(command)).values() for _ in range(runs)]
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def labtwin(line: str) -> list[str]:
    """The command for a line of arguments, which is split at white space."""
    return [LABTWIN, *line.split()]
