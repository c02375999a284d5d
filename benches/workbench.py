"""The workbench: jumps in time, the whole lab, the window's own work, and the size of a recording."""

import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from grading import SOLUTION
from measure import Figure, click, labtwin, median, on_cores, once, virtual_display
from omni_robot import output, squares

# The monitor holds 50,000 frames, and the scope 240,000 samples of 32 channels. This arm fills both in 240 s, and
# the rest is for the window to open.
FULL_SECONDS, CHANNELS = 400, 32
FRAMES = 100
SCENE = """(version: 1, buses: {"epsnet": Epsnet(baud: 230400)}, devices: {"arm": Manipulator(), "plc": Tecomat()},
    scope: [%s])"""
# A layout is kept under the names of all its panels.
PANELS = "Tree View Scope Monitor Memory Faults Links Translator Inspector Watch Controls"
SETTINGS = """(version: 1, layouts: {"Machine %s": Row([
    (Column([(Panel("View"), 0.3), (Panel("Monitor"), 0.7)]), 0.45), (Panel("Scope"), 0.4), (Tabs([%s], 0), 0.15),
])})"""
# Clicks in that layout.
SPAN_OF_A_MINUTE = [(693, 82), (693, 271)]
EVERY_FRAME = [(170, 293)]
REAL_TIME = [(600, 19), (600, 130)]

Finder = Callable[[str, int], list[str]]


@contextmanager
def window(line: str, display: str, folder: Path) -> Iterator[Finder]:
    """Gives a function that waits until a pattern is in so many of its messages, and gives all that it matches."""
    log = folder / "messages.txt"
    environment = os.environ | {"DISPLAY": display, "XDG_DATA_HOME": str(folder), "LABTWIN_FRAME_TIMES": "1"}
    with log.open("w") as messages, subprocess.Popen(labtwin(line), env=environment, stderr=messages) as process:

        def find(pattern: str, count: int) -> list[str]:
            limit = time.monotonic() + 180
            while len(found := re.findall(pattern, log.read_text())) < count:
                if process.poll() is not None or time.monotonic() > limit:
                    raise RuntimeError(f"no `{pattern}` after:\n{log.read_text()[-1000:]}")
                time.sleep(0.05)
            return found

        try:
            yield find
        finally:
            process.terminate()


def jump_figures() -> Iterator[Figure]:
    """Each jump goes back, so it starts from a checkpoint. They end just short of each tenth second: the longest way."""
    goals = [*range(599_999, 0, -10_000), 600_000]
    command = on_cores(labtwin(squares(600) + "".join(f" --rewind {goal}ms" for goal in goals)))
    environment = os.environ | {"LABTWIN_FRAME_TIMES": "1"}
    messages = subprocess.run(command, env=environment, check=True, stderr=subprocess.PIPE, text=True).stderr
    jumps = re.findall(r"jump to (\d+) ms in (\d+) us", messages)
    if [int(goal) for goal, _ in jumps] != goals:
        raise ValueError(f"the lab went elsewhere:\n{messages}")
    seconds = [int(micros) / 1e6 for _, micros in jumps]
    yield Figure(f"{len(goals)} jumps in ten minutes of the robot, median", statistics.median(seconds), "s")
    yield Figure("the longest of them", max(seconds), "s", at_most=2)


def frame_figures(folder: Path) -> Iterator[Figure]:
    scene, settings = folder / "scene.ron", folder / "labtwin/settings.ron"
    scene.write_text(SCENE % "")
    rows = output(labtwin(f"tags {scene}")).splitlines()
    channels = [f'"{row.split()[0]}"' for row in rows if row.startswith("arm.")][:CHANNELS]
    assert len(channels) == CHANNELS
    scene.write_text(SCENE % ", ".join(channels))
    others = (f'Panel("{panel}")' for panel in PANELS.split() if panel not in ("View", "Monitor", "Scope"))
    settings.parent.mkdir()
    settings.write_text(SETTINGS % (PANELS, ", ".join(others)))
    # The arm reports a short cut of its cable, and so tells when both are full.
    cut = f"--set epsnet.cut=1@{FULL_SECONDS}s --set epsnet.cut=0@{FULL_SECONDS + 2}s"
    line = f"{scene} --program plc={SOLUTION} --speed 20 {cut} --lang en"
    times: dict[str, list[float]] = {}
    with virtual_display() as display, window(line, display, folder) as find:
        frames = r"frame (\d+) us"
        find("the PLC answers again", 1)
        for span, clicks in [("10 s", REAL_TIME + EVERY_FRAME), ("60 s", SPAN_OF_A_MINUTE)]:
            for place in clicks:
                click(display, *place)
                find(frames, len(find(frames, 0)) + 5)
            first = len(find(frames, 0))
            times[span] = [int(micros) / 1000 for micros in find(frames, first + FRAMES)[first:]]
    # The window writes a layout that it has used in its own form.
    if 'Tabs([Panel("Scope")' not in "".join(settings.read_text().split()):
        raise ValueError("the window did not take the layout, so PANELS is out of date")
    for span, millis in times.items():
        yield Figure(f"a frame, full monitor and scope of {span}, median", statistics.median(millis), "ms", at_most=4)
        yield Figure("its 95th percentile", statistics.quantiles(millis, n=20)[18], "ms")


def figures() -> Iterator[Figure]:
    yield from jump_figures()
    whole = median(labtwin("run whole-lab --for 60s"), runs=3)
    yield Figure("speed of whole-lab, with its start", 60 / whole.seconds, "× real time", at_least=10)
    yield Figure("its peak memory", whole.peak_megabytes, "MB")
    with tempfile.TemporaryDirectory() as folder:
        yield from frame_figures(Path(folder))
        recording = Path(folder, "hour.ltrec")
        once(labtwin(f"{squares(3600)} --record {recording}"))
        yield Figure("recording of an hour of the robot's squares", recording.stat().st_size / 1e6, "MB", at_most=50)
