"""An EPSNET client and a mock PLC, written from the protocol's literal frames."""

import socket
import threading
from collections.abc import Callable
from typing import Self

Address = tuple[str, int]
X, Y, S, R = range(4)
IDENTITY = bytes.fromhex("68 17 17 68 7E 00 00 09 01 03 03 43 50 32 30 31 4D 4B 20 20 42 32 2E 37 37 2E 32 FC 16")


def datagram(number: int, frames: bytes, padded: bool = False) -> bytes:
    header = number.to_bytes(2, "little") + b"\x02\x00" + len(frames).to_bytes(2, "big")
    return header + frames + (b"\x00" if padded and len(frames) % 2 else b"")


def data_frame(body: bytes) -> bytes:
    """The frame around DA, SA, FC and the data."""
    return bytes([0x68, len(body), len(body), 0x68, *body, sum(body) % 256, 0x16])


def loopback_socket() -> socket.socket:
    opened = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    opened.bind(("127.0.0.1", 0))
    return opened


class Client:
    def __init__(self, port: int) -> None:
        self.socket = loopback_socket()
        self.socket.connect(("127.0.0.1", port))
        self.socket.settimeout(20)
        self.number = 0

    def exchange(self, request: bytes) -> bytes:
        self.socket.send(request)
        return self.socket.recv(2048)

    def ask(self, frames: str) -> str:
        """Sends frames in hexadecimal, and gives the reply's frames the same way."""
        self.number += 1
        reply = self.exchange(datagram(self.number, bytes.fromhex(frames), padded=True))
        assert reply == datagram(self.number, reply[6:]), reply.hex(" ")
        return reply[6:].hex(" ").upper()


class MockPlc:
    """Serves CONNECT, IDENT, READN, WRITEN, READB and WRITEB, and runs `program` after each."""

    def __init__(self, program: Callable[[list[bytearray]], None] = lambda memory: None) -> None:
        self.memory = [bytearray(1024) for _ in range(4)]
        self.program = program
        self.requests: list[bytes] = []
        self.socket = loopback_socket()
        self.socket.settimeout(0.05)
        self.url = f"udp://127.0.0.1:{self.socket.getsockname()[1]}"
        self.running = True
        self.thread = threading.Thread(target=self.serve)

    def __enter__(self) -> Self:
        self.thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.running = False
        self.thread.join()
        self.socket.close()

    def serve(self) -> None:
        while self.running:
            try:
                request, peer = self.socket.recvfrom(2048)
            except (TimeoutError, ConnectionResetError):
                continue
            self.requests.append(request)
            frame = request[6 : 6 + int.from_bytes(request[4:6], "big")]
            reply = self.answer(frame)
            self.program(self.memory)
            self.send(datagram(int.from_bytes(request[:2], "little"), reply), peer)

    def send(self, reply: bytes, peer: Address) -> None:
        self.socket.sendto(reply, peer)

    def answer(self, frame: bytes) -> bytes:
        if frame == bytes.fromhex("10 00 7E 69 E7 16"):
            return bytes.fromhex("10 7E 00 00 7E 16")
        if frame == bytes.fromhex("10 00 7E 6E EC 16"):
            return IDENTITY
        assert frame == data_frame(b"\x00\x7e" + frame[6:-2]), frame.hex(" ")
        service, items = frame[6:8].hex(), frame[8:-2]
        read = bytearray()
        while items:
            area, index, last = self.memory[items[0]], int.from_bytes(items[1:3], "little"), items[3]
            items = items[4:]
            if service == "6c0b":
                read += area[index : index + last]
            elif service == "630c":
                area[index : index + last], items = items[:last], items[last:]
            elif service == "6c0f":
                read.append(0xFF if area[index] >> last & 1 else 0)
            elif service == "6310":
                area[index] = area[index] & ~(1 << (last & 7)) | (last >> 7) << (last & 7)
            else:
                return bytes.fromhex("10 7E 00 02 80 16")
        return data_frame(b"\x7e\x00\x08" + read) if service.startswith("6c") else b"\xe5"
