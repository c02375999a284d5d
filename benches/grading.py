"""Grading a class on `manipulator`, whose checks take 60 simulated seconds."""

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Cost, Figure, labtwin, once

SOLUTION = Path(__file__).parents[1] / "scenes/manipulator/solution/main.st"
LARGE, SMALL = 100, 25


def submission(number: int) -> str:
    """Each waits for the gripper for a time of its own. Every fourth mixes up the pallets, which shows only at the end."""
    program = SOLUTION.read_text().replace("T#300ms", f"T#{300 + number}ms")
    return program.replace("at_90, at_180)", "at_180, at_90)") if number % 4 == 3 else program


def grade(students: int, cores: int) -> tuple[Cost, list[list[str]]]:
    """With a page for each student. Gives the rows of the marks too."""
    with tempfile.TemporaryDirectory() as name:
        folder, marks, report = Path(name, "class"), Path(name, "marks.csv"), Path(name, "report")
        folder.mkdir()
        programs = [submission(number) for number in range(students)]
        assert len(set(programs)) == students
        for number, program in enumerate(programs):
            (folder / f"student {number:03}.st").write_text(program)
        cost = once(labtwin(f"grade manipulator {folder} --csv {marks} --report {report} --lang en"), cores)
        return cost, list(csv.reader(marks.read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))


def figures() -> Iterator[Figure]:
    (small, _), (large, marks) = grade(SMALL, cores=2), grade(LARGE, cores=2)
    totals = [float(row[marks[0].index("total")]) for row in marks[1:]]
    # A program that is refused costs next to nothing.
    if totals != [2 if number % 4 == 3 else 6 for number in range(LARGE)]:
        raise ValueError(f"the marks are not those of these programs: {totals}")
    yield Figure(f"{LARGE} submissions on two cores, with reports", large.seconds, "s", at_most=60)
    yield Figure(f"peak memory, {LARGE} submissions", large.peak_megabytes, "MB", at_most=500)
    yield Figure(f"peak memory, {SMALL} submissions", small.peak_megabytes, "MB")
    # The peak depends a little on what the two workers happen to do at once.
    yield Figure("the one by the other", large.peak_megabytes / small.peak_megabytes, "×", at_most=1.1)
    _, alone = grade(SMALL, cores=1)
    differing = sum(one != many for one, many in zip(alone, marks[: SMALL + 1], strict=True))
    yield Figure(f"marks of {SMALL} that differ on one core", differing, "", at_most=0)
