"""Time and memory at ten times the devices, the program's size and the run's length.

Times are CPU times. The start is measured by itself and taken off the run, where it would flatter the ratio.
"""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import Figure, labtwin, once
from structured_text import one_program, run

# Ten times the work, and a fifth more for caches that no longer hold it and for the machine's noise.
IN_STEP = 12
ROUNDS = 3

# For a size of 1 or 10, a command that only starts, and one that runs too.
Commands = Callable[[int], tuple[list[str], list[str]]]


def ratio(name: str, small: float, large: float, unit: str, most: float) -> Iterator[Figure]:
    yield Figure(f"{name}, 1×", small, unit)
    yield Figure(f"{name}, 10×", large, unit)
    yield Figure("the second by the first", large / small, "×", at_most=most)


def growth(name: str, commands: Commands, is_only_longer: bool = False) -> Iterator[Figure]:
    """The commands take turns, so that a change in the machine's load meets them all. The best of each counts."""
    lines = [*commands(1), *commands(10)]
    costs = list(zip(*([once(line) for line in lines] for _ in range(ROUNDS)), strict=True))
    small_start, small, large_start, large = (min(cost.cpu_seconds for cost in each) for each in costs)
    _, small_peak, _, large_peak = (min(cost.peak_megabytes for cost in each) for each in costs)
    if not is_only_longer:
        yield from ratio(f"{name}: start", small_start, large_start, "s", IN_STEP)
    yield from ratio(f"{name}: run", small - small_start, large - large_start, "s", IN_STEP)
    yield from ratio(f"{name}: peak memory", small_peak, large_peak, "MB", 1.05 if is_only_longer else 10)


def stations(folder: Path, scene: str, count: int, seconds: int) -> Commands:
    def commands(size: int) -> tuple[list[str], list[str]]:
        file = folder / f"{scene}-{size}.ron"
        copies = "".join(f'"s{number}": (scene: "{scene}", at: (x: {3 * number})),' for number in range(count * size))
        file.write_text(f"(version: 1, include: {{{copies}}})")
        return labtwin(f"run {file} --for 1ms"), labtwin(f"run {file} --for {seconds}s")

    return commands


def program(folder: Path, lines: int, scans: int) -> Commands:
    def commands(size: int) -> tuple[list[str], list[str]]:
        file = folder / f"main-{size}.st"
        file.write_text(one_program(lines * size))
        return run(file, 1), run(file, scans)

    return commands


def length(scene: str, seconds: int) -> Commands:
    return lambda size: (labtwin(f"run {scene} --for 1ms"), labtwin(f"run {scene} --for {seconds * size}s"))


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from growth("2 manipulators with their PLCs for 60 s", stations(folder, "manipulator", 2, 60))
        # It has driven its square by then.
        yield from growth("1 robot with its PLC and drives for 18 s", stations(folder, "omni-robot", 1, 18))
        yield from growth("1,000 lines for 50,000 scans", program(folder, 1000, 50_000))
    # It never rests. The whole lab's robot does, which would flatter the longer run.
    yield from growth("manipulator for 180 s", length("manipulator", 180), is_only_longer=True)
