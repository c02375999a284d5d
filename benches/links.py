"""Links on loopback: reply times, what the gateway adds, and the router under a class."""

import os
import re
import selectors
import socket
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from measure import Figure, labtwin

FRAME = bytes.fromhex("68 08 08 68 00 7E 6C 0B 03 1E 00 04 1A 16")
DATAGRAM = bytes.fromhex("01 00 02 00 00 0E") + FRAME
REPLY = bytes.fromhex("68 07 07 68 7E 00 08 00 00 00 00 86 16")
REQUESTS = 2000
STUDENTS, PERIOD, SECONDS = 30, 0.01, 20


@contextmanager
def linked(line: str, links: int = 1) -> Iterator[tuple[subprocess.Popen[str], list[str]]]:
    """A running labtwin, and the port or path of each of its links."""
    with subprocess.Popen(labtwin(line), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        ready = (found[1] for message in process.stderr if (found := re.search(r"ready at \S*:([^:?\s]+)", message)))
        try:
            yield process, [next(ready) for _ in range(links)]
        finally:
            process.terminate()


def percentile(ask: Callable[[], object], pause: float = 0.002) -> float:
    times = []
    for _ in range(REQUESTS):
        start = time.perf_counter()
        ask()
        times.append((time.perf_counter() - start) * 1000)
        time.sleep(pause)
    return statistics.quantiles(times, n=100)[98]


def asker(
    port: str, kind: socket.SocketKind, request: bytes, reply_bytes: int, greeting: bytes = b""
) -> Callable[[], None]:
    client = socket.socket(socket.AF_INET, kind)
    client.settimeout(5)
    client.connect(("127.0.0.1", int(port)))
    if greeting:
        client.send(greeting)
        client.recv(100)

    def ask() -> None:
        client.send(request)
        assert len(client.recv(2048)) == reply_bytes

    return ask


def reply_figures() -> Iterator[Figure]:
    cases = [
        ("EPSNET over TCP", "manipulator --link epsnet=tcp-listen://:0", DATAGRAM, 19),
        (
            "Modbus",
            "manipulator --link plc=modbus-listen://:0",
            bytes.fromhex("00 01 00 00 00 06 01 03 00 00 00 02"),
            13,
        ),
    ]
    for name, line, request, length in cases:
        with linked(f"run {line}") as (_, [port]):
            yield Figure(
                f"reply, {name}, 99th percentile",
                percentile(asker(port, socket.SOCK_STREAM, request, length)),
                "ms",
                at_most=2,
            )
    with linked("run manipulator --link epsnet=pty:") as (_, [path]), open(path, "r+b", buffering=0) as line:
        yield Figure(
            "reply, EPSNET on a pseudo-terminal, 99th percentile",
            percentile(lambda: (line.write(FRAME), line.read(100))),
            "ms",
            at_most=2,
        )
    with ExitStack() as stack:
        scene = Path(stack.enter_context(tempfile.TemporaryDirectory()), "drive.ron")
        scene.write_text('(version: 1, buses: {"can": Can(bit_rate: 1000000)}, devices: {"drive": Icla(node_id: 2)})')
        _, [port] = stack.enter_context(linked(f"run {scene} --link can=slcan-listen://:0"))
        time.sleep(1)
        ask = asker(port, socket.SOCK_STREAM, b"t60284000100000000000\r", 22, greeting=b"O\r")
        yield Figure("reply, an SDO at 1 Mbit/s over slcan, 99th percentile", percentile(ask), "ms", at_most=2)


def gateway_figures() -> Iterator[Figure]:
    """The PLC answers at once and a pseudo-terminal has no wire, so the whole round trip is overhead."""
    with linked("translator gateway --listen udp-listen://:0 --serial pty:", links=2) as (_, [path, port]):
        line = os.open(path, os.O_RDWR | os.O_NOCTTY)

        def answer() -> None:
            for _ in range(REQUESTS):
                assert os.read(line, 100) == FRAME
                os.write(line, REPLY)

        threading.Thread(target=answer, daemon=True).start()
        yield Figure(
            "the gateway adds, 99th percentile",
            percentile(asker(port, socket.SOCK_DGRAM, DATAGRAM, 19)),
            "ms",
            at_most=2,
        )


def router_figures() -> Iterator[Figure]:
    with ExitStack() as stack, selectors.DefaultSelector() as selector:
        gateways, students = (
            [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(STUDENTS)] for _ in range(2)
        )
        for opened in gateways + students:
            opened.bind(("127.0.0.1", 0))
            selector.register(opened, selectors.EVENT_READ, opened in gateways)
        pairs = " ".join(f"--pair 0=127.0.0.1:{gateway.getsockname()[1]}" for gateway in gateways)
        router, ports = stack.enter_context(linked(f"translator route {pairs}", links=STUDENTS))
        rounds, answered, start = round(SECONDS / PERIOD), 0, time.perf_counter()
        for number in range(rounds):
            for student, port in zip(students, ports, strict=True):
                student.sendto(number.to_bytes(2, "little") + DATAGRAM[2:], ("127.0.0.1", int(port)))
            end = start + (number + 1) * PERIOD + (number + 1 == rounds)
            while (ready := selector.select(max(0, end - time.perf_counter()))) or time.perf_counter() < end:
                for key, _ in ready:
                    assert isinstance(key.fileobj, socket.socket)
                    data, sender = key.fileobj.recvfrom(2048)
                    if key.data:
                        key.fileobj.sendto(data[:5] + bytes([len(REPLY)]) + REPLY, sender)
                    answered += not key.data
        yield Figure(
            f"router, {rounds * STUDENTS} requests of {STUDENTS} students, lost",
            rounds * STUDENTS - answered,
            "",
            at_most=0,
        )
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{router.pid}/status").read_text())
        assert peak
        yield Figure("router, peak memory", int(peak[1]) * 1024 / 1e6, "MB", at_most=30)


def figures() -> Iterator[Figure]:
    yield from reply_figures()
    yield from gateway_figures()
    yield from router_figures()
