"""The omni robot: the whole moving scene against MuJoCo's physics alone."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Figure, labtwin, median, once

SECONDS = 600
# The lab's script is not part of the repository. Ours has the same robot, and stands in where that one is absent.
LABS_BASELINE = Path(__file__).resolve().parents[2] / "shared/baseline/omni_mujoco.py"
OWN_BASELINE = Path(__file__).with_name("mujoco_robot.py")


def squares(seconds: int) -> str:
    """The square's switch goes off and on more often than a square takes, so the robot never waits."""
    switching = " ".join(f"--set plc.input2=0@{at}s --set plc.input2=1@{at + 1}s" for at in range(6, seconds, 6))
    return f"run omni-robot --for {seconds}s --set plc.correction=1 {switching}"


RUN = squares(SECONDS)


def output(command: list[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def figures() -> Iterator[Figure]:
    corners = int(output(labtwin(f"{RUN} --print plc.corners")).split("=")[1])
    # A leg takes 3.0 s, and the bus some more.
    yield Figure("corners reached in ten minutes", corners, "", at_least=SECONDS // 4)
    # The two take turns, so that a change in the machine's load meets both. The best of each counts.
    baseline = LABS_BASELINE if LABS_BASELINE.exists() else OWN_BASELINE
    rounds = [(once(labtwin(RUN)), float(output([sys.executable, "-B", str(baseline)]).split()[0])) for _ in range(3)]
    whole = min((cost for cost, _ in rounds), key=lambda cost: cost.cpu_seconds)
    ours, theirs = SECONDS / whole.cpu_seconds, max(speed for _, speed in rounds)
    yield Figure("speed of the whole scene, with its start", ours, "× real time", at_least=100)
    yield Figure(f"speed of MuJoCo's stepping, by {baseline.name}", theirs, "× real time")
    yield Figure("the one by the other", ours / theirs, "×", at_least=3)
    yield Figure("peak memory", whole.peak_megabytes, "MB", at_most=100)
    yield Figure("start and end", median(labtwin("run omni-robot --for 1ms")).seconds * 1000, "ms")
