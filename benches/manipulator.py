"""The manipulator: speed, start, memory, the slave's reply time, and an idle window."""

import os
import re
import socket
import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import Figure, click, labtwin, median, virtual_display

READ_R30 = bytes.fromhex("01 00 02 00 00 0E 68 08 08 68 00 7E 6C 0B 03 1E 00 04 1A 16")
REQUESTS = 5000
LISTEN = "--link epsnet=udp-listen://:0"


@contextmanager
def running(command: list[str], display: str = "") -> Iterator[subprocess.Popen[str]]:
    environment = os.environ | {"DISPLAY": display}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def reply_times(lab: subprocess.Popen[str], settle_seconds: float) -> list[float]:
    """Milliseconds, for requests that come 2 ms apart and so find the lab asleep or at work."""
    assert lab.stderr
    port = next(int(ready[1]) for line in lab.stderr if (ready := re.search(r"ready at \S+:(\d+)", line)))
    time.sleep(settle_seconds)
    times = []
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as client:
        client.connect(("127.0.0.1", port))
        client.settimeout(5)
        for _ in range(REQUESTS):
            start = time.perf_counter()
            client.send(READ_R30)
            assert len(client.recv(2048)) == 19
            times.append((time.perf_counter() - start) * 1000)
            time.sleep(0.002)
    return times


def reply_figures(case: str, times: list[float]) -> Iterator[Figure]:
    yield Figure(f"reply {case}, median", statistics.median(times), "ms")
    yield Figure(f"reply {case}, 99th percentile", statistics.quantiles(times, n=100)[98], "ms", at_most=2)


def core_percent(process: subprocess.Popen[str], seconds: float = 5) -> float:
    def used() -> float:
        fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    before = used()
    time.sleep(seconds)
    return (used() - before) / seconds * 100


def figures() -> Iterator[Figure]:
    short, hour = median(labtwin("run manipulator --for 6min")), median(labtwin("run manipulator --for 1h"), runs=3)
    yield Figure("speed over an hour", 3600 / hour.seconds, "× real time", at_least=100)
    yield Figure(
        "start and end", median(labtwin("run manipulator --for 1ms"), runs=21).seconds * 1000, "ms", at_most=100
    )
    yield Figure("peak memory, six minutes", short.peak_megabytes, "MB", at_most=60)
    # Runs of one length differ by a few pages.
    yield Figure("peak memory, an hour", hour.peak_megabytes, "MB", at_most=round(short.peak_megabytes * 1.02, 1))
    with running(labtwin(f"run manipulator {LISTEN}")) as lab:
        yield from reply_figures("with no window", reply_times(lab, 0))

    with virtual_display() as display:
        with running(labtwin(f"manipulator {LISTEN}"), display) as lab:
            yield from reply_figures("while the window draws in software", reply_times(lab, 8))
            yield Figure("load of that window", core_percent(lab), "% of a core")
        with running(labtwin("manipulator"), display) as lab:
            for desk, x in [("paused", 300), ("paused, in the editor", 1230)]:
                time.sleep(6)
                click(display, x, 19)
                time.sleep(4)
                yield Figure(f"load of the window, {desk}", core_percent(lab), "% of a core", at_most=5)
