"""TG Motion: the scene at its shortest cycle, and a module's arithmetic against gcc -O2."""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Figure, labtwin, median
from structured_text import PROGRAMS, checksum


def figures() -> Iterator[Figure]:
    scene = median(labtwin("run tg-motion --for 60s --set tg.cycle_us=250"), 3)
    yield Figure("speed of tg-motion at a cycle of 250 µs", 60 / scene.cpu_seconds, "× real time", at_least=20)
    yield Figure("its peak memory", scene.peak_megabytes, "MB", at_most=100)
    with tempfile.TemporaryDirectory() as folder:
        source, native, module = PROGRAMS / "arithmetic.c", Path(folder, "native"), Path(folder, "a.tgm")
        subprocess.run(["gcc", "-O2", str(source), "-o", str(native)], check=True)
        subprocess.run(labtwin(f"plc build {source} -o {module}"), check=True, capture_output=True)
        ours = labtwin(f"run tg-motion --program tg={module} --for 15s --print tg.data.u32[0]")
        if checksum(ours) != checksum([str(native)]):
            raise ValueError("the module and the native program compute different things")
        # With its count of calls already full, the same module does no work.
        idle = median([*ours, "--set", "tg.data.u32[4]=100"]).cpu_seconds
        seconds, native_seconds = median(ours).cpu_seconds - idle, median([str(native)]).cpu_seconds
    yield Figure("arithmetic in Program_01, interrupted in every slot", seconds, "s")
    yield Figure("the same at gcc -O2", native_seconds, "s")
    yield Figure("ratio", seconds / native_seconds, "times", at_most=1.5)
