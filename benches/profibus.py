"""Profibus: the tank's scene, and the largest and fastest line that there can be."""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Figure, labtwin, median


def full_line(slaves: int) -> str:
    devices = "".join(f'"s{address}": DpSlave(address: {address}),' for address in range(1, slaves + 1))
    bus = '"dp": Profibus(baud: 12000000, highest_address: 0)'
    return f'(version: 1, buses: {{{bus}}}, devices: {{"master": DpMaster(address: 0), {devices}}})'


def figures() -> Iterator[Figure]:
    tank = median(labtwin("run profibus-pa --for 600s --set tool.connect=10"), 3)
    yield Figure("speed of profibus-pa, with a class 2 connection", 600 / tank.cpu_seconds, "× real time", at_least=50)
    yield Figure("its peak memory", tank.peak_megabytes, "MB")
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "line.ron")
        scene.write_text(full_line(125))
        command = labtwin(f"run {scene} --for 60s --print master.dp_online")
        online = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split("=")[1]
        line = median(command, 3)
    yield Figure("slaves in data exchange at 12 Mbit/s", int(online), "", at_least=125)
    yield Figure("speed of that line", 60 / line.cpu_seconds, "× real time", at_least=10)
    yield Figure("its peak memory", line.peak_megabytes, "MB", at_most=150)
