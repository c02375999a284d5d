"""Structured Text: a scan against gcc -O2, an empty scan, and the time from text to running."""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import LABTWIN, Figure, median

PROGRAMS = Path(__file__).parent / "programs"
SCANS = 50_000
EMPTY_SCANS = 5_000_000

# Twenty lines, with {n} in every name so that no two stretches share anything.
VARIABLES = "t{n} : TON; step{n}, i{n} : INT; x{n} : LREAL; on{n} : BOOL; list{n} : ARRAY[0..9] OF LREAL;"
STATEMENTS = """t{n}(IN := step{n} = 1, PT := T#{n}ms);
CASE step{n} OF
0: IF %IX0.0 AND NOT on{n} THEN step{n} := 1; END_IF;
1: IF t{n}.Q THEN step{n} := 2; END_IF;
ELSE step{n} := 0;
END_CASE;
x{n} := 0.0;
FOR i{n} := 0 TO 9 DO
    list{n}[i{n}] := list{n}[i{n}] * 0.9 + INT_TO_LREAL(step{n});
    x{n} := x{n} + list{n}[i{n}];
END_FOR;
IF x{n} > {n}.5 THEN
    on{n} := TRUE;
ELSIF x{n} < 0.5 OR %IX0.1 THEN
    on{n} := FALSE;
END_IF;
list{n}[step{n}] := LIMIT(0.0, x{n} / 10.0, 5.0);
total := total + BOOL_TO_DINT(on{n});
total := total MOD 1000;"""


def one_program(lines: int) -> str:
    numbers = range(lines // 20)
    variables, statements = ("\n".join(part.format(n=n) for n in numbers) for part in (VARIABLES, STATEMENTS))
    return f"PROGRAM Main VAR total : DINT;\n{variables} END_VAR\n{statements} END_PROGRAM\n"


def run(file: Path, scans: int) -> list[str]:
    return [LABTWIN, "plc", "run", str(file), "--scans", str(scans)]


def checksum(command: list[str]) -> float:
    return float(subprocess.run(command, check=True, capture_output=True, text=True).stdout.split("=")[1])


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        native = [str(folder / "scan"), str(SCANS)]
        subprocess.run(["gcc", "-O2", str(PROGRAMS / "scan.c"), "-o", native[0]], check=True)
        ours = [*run(PROGRAMS / "scan.st", SCANS), "--print", "checksum"]
        if checksum(ours) != checksum(native):
            raise ValueError("scan.st and scan.c compute different things")
        seconds, native_seconds = median(ours).cpu_seconds, median(native).cpu_seconds
        yield Figure("a scan of loops, arrays, branches and LREAL", seconds / SCANS * 1e6, "µs")
        yield Figure("the same at gcc -O2", native_seconds / SCANS * 1e6, "µs")
        yield Figure("ratio", seconds / native_seconds, "times", at_most=1.5)

        file = folder / "main.st"
        file.write_text("PROGRAM Main VAR n : DINT; END_VAR n := n + 1; END_PROGRAM")
        yield Figure("a scan of one statement", median(run(file, EMPTY_SCANS)).cpu_seconds / EMPTY_SCANS * 1e6, "µs")
        for lines, most in [(1000, 100), (10_000, 1000)]:
            file.write_text(one_program(lines))
            milliseconds = median(run(file, 1)).cpu_seconds * 1000
            yield Figure(f"{lines} lines in one PROGRAM, from text to running", milliseconds, "ms", at_most=most)
