"""Starting the labtwin under test, which the LABTWIN environment variable names."""

import os
import re
import signal
import struct
import subprocess
import threading
import time
import unittest
from collections.abc import Callable
from typing import IO, Self

from pymodbus.client import ModbusTcpClient

BINARY = os.environ["LABTWIN"]
needs_unix = unittest.skipIf(os.name == "nt", "Windows has no pseudo-terminals")
# A link and a client that wait for a peer on a busy machine.
PATIENT = "latency_ms=10000"
CLIENT = "epsnet --timeout 20s"


def run(line: str) -> subprocess.CompletedProcess[str]:
    """Runs one command to its end. The line is split at white space."""
    return subprocess.run([BINARY, *line.split()], check=False, capture_output=True, encoding="utf-8", timeout=120)


def printed(output: str) -> dict[str, str]:
    return dict(line.split("=", 1) for line in output.splitlines() if "=" in line)


def until(is_done: Callable[[], object], pause: float = 0.02) -> None:
    """Waits for something that must come. The limit only ends a test that has failed."""
    limit = time.monotonic() + 90
    while not is_done():
        assert time.monotonic() < limit, "it never came"
        time.sleep(pause)


class Lab:
    """A labtwin that runs in the background, from the moment when its links are up."""

    def __init__(self, line: str, links: int = 1) -> None:
        self.arguments = line.split()
        self.process = subprocess.Popen(
            [BINARY, *self.arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            creationflags=subprocess.CREATE_NEW_PROCESS_GROUP if os.name == "nt" else 0,
        )
        self.output = self.messages = ""
        streams = [("output", self.process.stdout), ("messages", self.process.stderr)]
        self.readers = [threading.Thread(target=self.read, args=stream, daemon=True) for stream in streams]
        for reader in self.readers:
            reader.start()
        until(lambda: len(self.urls) >= links or not self.readers[1].is_alive())
        assert len(self.urls) >= links, f"labtwin {line} opened no link:\n{self.messages}"

    def read(self, name: str, stream: IO[str]) -> None:
        with stream:
            for line in stream:
                setattr(self, name, getattr(self, name) + line)

    @property
    def urls(self) -> list[str]:
        return re.findall(r"^link \w+ ready at (\S+)$", self.messages, re.MULTILINE)

    @property
    def url(self) -> str:
        return self.urls[0]

    @property
    def ports(self) -> list[int]:
        return [int(port) for url in self.urls for port in re.findall(r"://127\.0\.0\.1:(\d+)", url)]

    @property
    def port(self) -> int:
        return self.ports[0]

    @property
    def terminal(self) -> str:
        """The path of its pseudo-terminal."""
        return next(url[4:].split("?")[0] for url in self.urls if url.startswith("pty:"))

    def interrupt(self, status: int = 0) -> dict[str, str]:
        """Ends it as Ctrl-C does. On Windows only Ctrl-Break can be sent to one process."""
        self.process.send_signal(signal.CTRL_BREAK_EVENT if os.name == "nt" else signal.SIGINT)
        return self.wait(status)

    def wait(self, status: int = 0) -> dict[str, str]:
        """What it printed, once it has ended."""
        self.process.wait(timeout=120)
        for reader in self.readers:
            reader.join()
        assert self.process.returncode == status, self.messages
        return printed(self.output)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self.process.returncode is None:
            self.process.kill()
            self.process.wait()


class Probe:
    """Reads the numbers of a device in a running lab, which has `--link DEVICE=modbus-listen://:0`."""

    def __init__(self, test: unittest.TestCase, lab: Lab, device: str) -> None:
        rows = (row.split() for row in run(f"tags {lab.arguments[1]}").stdout.splitlines())
        self.rows = {row[0].removeprefix(f"{device}."): row for row in rows if row[0].startswith(f"{device}.")}
        port = re.search(rf"link {device} ready at modbus-listen://\S+:(\d+)", lab.messages)[1]
        self.client = test.enterContext(ModbusTcpClient("127.0.0.1", port=int(port), timeout=60))

    def __getitem__(self, tag: str) -> float:
        _, kind, _, _, place, *_ = self.rows[tag]
        table, first, last, scale = re.fullmatch(r"(input|holding):(\d+)(-\d+)?(?:\*(\S+))?", place).groups()
        read = self.client.read_input_registers if table == "input" else self.client.read_holding_registers
        words = read(int(first), count=2 if last else 1).registers
        form = ("f" if "REAL" in kind else "i") if last else ("h" if scale else "H")
        return struct.unpack(f"<{form}", struct.pack(f"<{len(words)}H", *words))[0] / float(scale or 1)
