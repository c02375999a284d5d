"""Reply times beside pymodbus's server and python-canopen's, on loopback.

One client asks both servers in turn, so that a change in the machine's load meets both. It is a bare socket, which
adds less than a library's client would. Run with a peer's name, this file is that peer's server.
"""

import asyncio
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from links import linked
from measure import Figure, labtwin

REQUESTS, PAUSE = 3000, 0.002
# Two holding registers from 500 on, which are %RL1000 in a Tecomat.
READ_REGISTERS = bytes.fromhex("00 01 00 00 00 06 01 03 01 F4 00 02")
REGISTERS = bytes.fromhex("00 01 00 00 00 07 01 03 04 56 78 12 34")
# An upload of node 2's profile velocity, 248 Inc/s, as slcan writes it.
UPLOAD, UPLOADED = b"t60284081600000000000\r", b"t582843816000F8000000\r"
DRIVE = '(version: 1, buses: {"can": Can(bit_rate: 1000000)}, devices: {"drive": Icla(node_id: 2)})'


async def serve_pymodbus() -> None:
    from pymodbus.server import ModbusTcpServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    registers = SimData(500, values=[0x5678, 0x1234], datatype=DataType.REGISTERS)
    server = ModbusTcpServer(SimDevice(1, [registers]), address=("127.0.0.1", 0))
    await server.serve_forever(background=True)
    print(server.transport.sockets[0].getsockname()[1], flush=True)
    await server.serving


def serve_canopen(eds: str) -> None:
    """A LocalNode straight on the socket. python-can's slcan reads byte by byte, which is not the node's fault."""
    import canopen

    with socket.create_server(("127.0.0.1", 0)) as listener:
        print(listener.getsockname()[1], flush=True)
        connection, _ = listener.accept()

    class Slcan(canopen.Network):
        def send_message(self, can_id: int, data: bytes, remote: bool = False) -> None:
            connection.sendall(f"t{can_id:03X}{len(data)}{data.hex().upper()}\r".encode())

    network = Slcan()
    network.add_node(canopen.LocalNode(2, eds))
    while line := connection.recv(100).decode():
        network.notify(int(line[1:4], 16), bytearray.fromhex(line[5:]), time.time())


@contextmanager
def peer(*arguments: str) -> Iterator[str]:
    """The port of a peer's server. It has a process of its own, as labtwin has."""
    with subprocess.Popen([sys.executable, "-B", __file__, *arguments], stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            yield server.stdout.readline()
        finally:
            server.terminate()


def connect(port: str) -> socket.socket:
    client = socket.create_connection(("127.0.0.1", int(port)), timeout=5)
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return client


def milliseconds(client: socket.socket, request: bytes, reply: bytes) -> float:
    time.sleep(PAUSE)
    start = time.perf_counter()
    client.sendall(request)
    found = client.recv(100)
    spent = time.perf_counter() - start
    if found != reply:
        raise ValueError(f"{request!r} was answered with {found!r}, not {reply!r}")
    return spent * 1000


def compare(case: str, peer_name: str, clients: list[socket.socket], request: bytes, reply: bytes) -> Iterator[Figure]:
    rounds = [[milliseconds(client, request, reply) for client in clients] for _ in range(REQUESTS)]
    ours, theirs = (statistics.quantiles(times, n=100) for times in zip(*rounds, strict=True))
    for name, place, most in [("median", 49, None), ("99th percentile", 98, 2)]:
        yield Figure(f"{case}, {name}", ours[place], "ms", at_most=most)
        yield Figure(f"the same from {peer_name}", theirs[place], "ms")
        yield Figure("the one by the other", ours[place] / theirs[place], "×")


def modbus_figures() -> Iterator[Figure]:
    line = "run manipulator --link plc=modbus-listen://:0 --set plc.%RL1000=16#12345678"
    with linked(line) as (_, [port]), peer("pymodbus") as peer_port, ExitStack() as stack:
        clients = [stack.enter_context(connect(each)) for each in (port, peer_port)]
        yield from compare("Modbus read from the running PLC", "pymodbus", clients, READ_REGISTERS, REGISTERS)


def canopen_figures() -> Iterator[Figure]:
    """Our frames take their time on a simulated wire, 0.24 ms for the two. The peer has no wire."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        scene, eds = folder / "drive.ron", folder / "drive.eds"
        scene.write_text(DRIVE)
        subprocess.run(labtwin(f"export {scene} drive {eds}"), check=True, capture_output=True)
        _, [port] = stack.enter_context(linked(f"run {scene} --link can=slcan-listen://:0"))
        peer_port = stack.enter_context(peer("canopen", str(eds)))
        clients = [stack.enter_context(connect(each)) for each in (port, peer_port)]
        # The drive boots, and then slcan's channel is opened.
        time.sleep(1)
        milliseconds(clients[0], b"O\r", b"\r")
        yield from compare("SDO upload at 1 Mbit/s over slcan", "python-canopen", clients, UPLOAD, UPLOADED)


def figures() -> Iterator[Figure]:
    yield from modbus_figures()
    yield from canopen_figures()


if __name__ == "__main__":
    if sys.argv[1] == "pymodbus":
        asyncio.run(serve_pymodbus())
    else:
        serve_canopen(sys.argv[2])
