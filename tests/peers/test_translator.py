"""EPSNET on TCP and serial lines, and the Translator's router and gateway."""

import os
import select
import socket
import sys
import tempfile
import time
import unittest
from pathlib import Path

from epsnet import IDENTITY, Client, MockPlc, datagram
from labtwin import CLIENT, PATIENT, Lab, Probe, needs_unix, run, until

CONNECT, CONNECTED = "10 00 7E 69 E7 16", "10 7E 00 00 7E 16"
STATUS = "10 00 7E 49 C7 16"
IDENT = "10 00 7E 6E EC 16"
READ_R1000 = "68 08 08 68 00 7E 6C 0B 03 E8 03 01 E4 16"
R1000_IS_42 = "68 04 04 68 7E 00 08 2A B0 16"
PLC = "run manipulator --set plc.%R1000=42 --print arm.online"
GATEWAY = "translator gateway --listen udp-listen://:0"


class Line:
    """The far end of a pseudo-terminal."""

    def __init__(self, test: unittest.TestCase, path: str) -> None:
        self.descriptor = os.open(path, os.O_RDWR | os.O_NOCTTY)
        test.addCleanup(os.close, self.descriptor)

    def send(self, frames: str) -> None:
        os.write(self.descriptor, bytes.fromhex(frames))

    def take(self, count: int) -> str:
        heard = b""
        while len(heard) < count:
            assert select.select([self.descriptor], [], [], 20)[0], heard.hex(" ")
            heard += os.read(self.descriptor, count - len(heard))
        return heard.hex(" ").upper()


@needs_unix
class Links(unittest.TestCase):
    def test_tcp_takes_datagrams_split_and_joined(self) -> None:
        lab = self.enterContext(Lab(f"{PLC} --link epsnet=tcp-listen://:0"))
        requests = datagram(1, bytes.fromhex(CONNECT)) + datagram(2, bytes.fromhex(READ_R1000))
        replies = datagram(1, bytes.fromhex(CONNECTED)) + datagram(2, bytes.fromhex(R1000_IS_42))
        with socket.create_connection(("127.0.0.1", lab.port), timeout=20) as client:
            for piece in [b"\xff\x68\x16", requests[:3], requests[3:15], requests[15:]]:
                client.sendall(piece)
                time.sleep(0.01)
            self.assertEqual(client.makefile("rb").read(len(replies)), replies)
        self.assertEqual(run(f"{CLIENT} read {lab.url} %R1000").stdout, "%R1000=42\n")
        tested = run(f"test-link manipulator epsnet={lab.url}?{PATIENT}")
        self.assertEqual(tested.stdout, "address 0: LABTWIN, firmware 1.0, running\n")

    def test_a_serial_line_finds_frames_after_rubbish(self) -> None:
        lab = self.enterContext(Lab(f"{PLC} --off arm --link epsnet=pty:"))
        line = Line(self, lab.terminal)
        line.send("00 FF 68 09 " + READ_R1000[:-5] + "00 16 " + READ_R1000)
        self.assertEqual(line.take(10), R1000_IS_42)

    def test_the_arm_of_one_labtwin_runs_by_the_plc_of_another(self) -> None:
        for listen, scheme in [("pty:", "serial:"), ("tcp-listen://:0", "tcp:")]:
            with self.subTest(listen), Lab(f"run manipulator --off arm --link epsnet={listen}") as plc:
                link = f"--link epsnet={scheme}{plc.url.split(':', 1)[1]}?{PATIENT} --link arm=modbus-listen://:0"
                with Lab(f"run manipulator --real plc {link} --print arm.online", links=2) as lab:
                    arm = Probe(self, lab, "arm")
                    # The program reaches out, and lowers the arm once the sensor says so.
                    until(lambda arm=arm: arm["reach"] > 99 and arm["drop"] > 10)
                    self.assertEqual(lab.interrupt(), {"arm.online": "TRUE"})

    def test_a_real_mouse_moves_the_twin(self) -> None:
        links = "--link rs232=pty: --link mouse=modbus-listen://:0"
        lab = self.enterContext(Lab(f"run omni-robot --real mouse {links} --print mouse.x,mouse.y", links=2))
        mouse = Probe(self, lab, "mouse")
        Line(self, lab.terminal).send("61 69 05 00 03 00 78 " * 3)
        until(lambda: mouse["x"] >= 15)
        self.assertEqual(lab.interrupt(), {"mouse.x": "15", "mouse.y": "9"})

    def test_a_real_mouse_is_understood_once_the_right_protocol_is_chosen(self) -> None:
        scene = Path(self.enterContext(tempfile.TemporaryDirectory()), "mouse.ron")
        scene.write_text('(version: 1, buses: {"rs232": Rs232()}, devices: {"mouse": Mouse()})')
        options = "--real mouse --link rs232=pty: --link mouse=modbus-listen://:0 --set mouse.protocol=Microsoft@1s"
        lab = self.enterContext(Lab(f"run {scene} {options}", links=2))
        mouse, line = Probe(self, lab, "mouse"), Line(self, lab.terminal)
        until(lambda: line.send("4C 05 3D " * 2) or mouse["x"] >= 5)


@needs_unix
class Chain(unittest.TestCase):
    def test_a_client_reaches_the_plc_through_router_gateway_and_a_pseudo_terminal(self) -> None:
        for arm in ["--off arm", ""]:
            with (
                self.subTest(arm),
                Lab(f"{PLC} {arm} --link epsnet=pty:") as plc,
                Lab(
                    f"{GATEWAY} --timeout 20s --read-interval 10s --serial serial:{plc.terminal}?baud=19200", links=2
                ) as gateway,
                Lab(f"translator route --pair 0=127.0.0.1:{gateway.port} --log decimal") as router,
            ):
                client = Client(router.port)
                self.addCleanup(client.socket.close)
                self.assertEqual(client.ask(CONNECT), CONNECTED)
                self.assertEqual(client.ask(" ".join([READ_R1000] * 5)), " ".join([R1000_IS_42] * 5))
                self.assertEqual(run(f"{CLIENT} read {router.url} %R1000").stdout, "%R1000=42\n")
                router.interrupt()
                gateway.interrupt()
                self.assertIn("> 1 0 2 0 0 6 16 0 126 105 231 22\n", router.output)
                self.assertIn("READN", gateway.output)
                self.assertIn("loopback only", router.messages)


@needs_unix
class Gateway(unittest.TestCase):
    def start(self, options: str = "--timeout 20s") -> tuple[Lab, Line]:
        gateway = self.enterContext(Lab(f"{GATEWAY} --serial pty: {options}", links=2))
        return gateway, Line(self, gateway.terminal)

    def client(self, gateway: Lab) -> Client:
        client = Client(gateway.port)
        self.addCleanup(client.socket.close)
        return client

    def test_an_unknown_service_passes_untouched_and_a_split_reply_comes_whole(self) -> None:
        gateway, line = self.start("--timeout 20s --read-interval 10s")
        client, unknown = self.client(gateway), "68 05 05 68 00 7E 6C 77 01 62 16"
        client.socket.send(datagram(0x1234, bytes.fromhex(unknown), padded=True))
        self.assertEqual(line.take(11), unknown)
        for piece in [IDENTITY[:2], IDENTITY[2:9], IDENTITY[9:]]:
            line.send(piece.hex())
            time.sleep(0.02)
        self.assertEqual(client.socket.recv(2048), datagram(0x1234, IDENTITY))

    def test_clients_take_turns(self) -> None:
        gateway, line = self.start()
        greedy, modest = self.client(gateway), self.client(gateway)
        for number in range(4):
            greedy.socket.send(datagram(number, bytes.fromhex(CONNECT)))
        modest.socket.send(datagram(0, bytes.fromhex(IDENT)))
        # Once this is dropped, all before it are waiting.
        modest.socket.send(datagram(1, bytes.fromhex(CONNECTED)))
        until(lambda: "not a request" in gateway.output)
        order = []
        for _ in range(5):
            order.append(line.take(6))
            line.send(CONNECTED if order[-1] == CONNECT else IDENTITY.hex())
        self.assertEqual(order, [CONNECT, IDENT, CONNECT, CONNECT, CONNECT])
        self.assertEqual(modest.socket.recv(2048), datagram(0, IDENTITY))

    def test_a_late_reply_never_goes_to_the_next_request(self) -> None:
        gateway, line = self.start("--timeout 3s")
        client = self.client(gateway)
        client.socket.send(datagram(1, bytes.fromhex(READ_R1000)))
        self.assertEqual(line.take(14), READ_R1000)
        until(lambda: "has not answered" in gateway.output)
        client.socket.send(datagram(2, bytes.fromhex(READ_R1000)))
        # It first asks what has only one possible answer, and so knows what is stale.
        self.assertEqual(line.take(6), STATUS)
        line.send("68 04 04 68 7E 00 08 01 87 16 " + CONNECTED)
        self.assertEqual(line.take(14), READ_R1000)
        line.send(R1000_IS_42)
        self.assertEqual(client.socket.recv(2048), datagram(2, bytes.fromhex(R1000_IS_42)))

    def test_a_setting_that_the_port_lacks_is_refused_by_name(self) -> None:
        near, far = os.openpty()
        for end in [near, far]:
            self.addCleanup(os.close, end)
        # No port has the first two. Linux keeps a pseudo-terminal at eight bits with no parity.
        for setting in ["parity=mark", "stop=1.5"] + ["data=7", "parity=even"] * (sys.platform == "linux"):
            refused = run(f"{GATEWAY} --serial serial:{os.ttyname(far)}?{setting}")
            self.assertNotEqual(refused.returncode, 0)
            self.assertIn(setting, refused.stderr)


@needs_unix
class Router(unittest.TestCase):
    def client(self, port: int) -> Client:
        client = Client(port)
        self.addCleanup(client.socket.close)
        return client

    def test_pairs_change_while_it_runs_and_stay_in_the_file(self) -> None:
        first, second = self.enterContext(MockPlc()), self.enterContext(MockPlc())
        config = Path(self.enterContext(tempfile.TemporaryDirectory())) / "room.ron"
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        config.write_text(f"\ufeff// Učebna 2\r\n(version: 1, pairs: [(port: {port})])", encoding="utf-8")
        router = self.enterContext(Lab(f"translator route --config {config}"))
        client = self.client(port)

        def pair(ends: str) -> None:
            changes = router.messages.count("has changed")
            self.assertEqual(run(f"translator pair --config {config} {port}={ends}").returncode, 0)
            until(lambda: router.messages.count("has changed") > changes)

        def is_dropped(why: str) -> None:
            client.socket.send(datagram(99, bytes.fromhex(CONNECT)))
            until(lambda: why in router.output)

        is_dropped("no gateway")
        for plc in [first, second]:
            pair(plc.url)
            self.assertEqual(client.ask(CONNECT), CONNECTED)
        pair(f"{second.url},127.0.0.2")
        is_dropped("is for 127.0.0.2")
        self.assertEqual([len(first.requests), len(second.requests)], [1, 1])
        self.assertIn("// Učebna 2", config.read_text(encoding="utf-8"))
        self.assertIn('student: "127.0.0.2"', config.read_text(encoding="utf-8"))
        config.write_text("(version: 1, pairs: [(prot: 1)])")
        until(lambda: "room.ron:1:23" in router.messages and "goes on" in router.messages)

    def test_two_students_with_one_number_get_only_their_own_replies(self) -> None:
        plc = self.enterContext(MockPlc())
        router = self.enterContext(Lab(f"translator route --pair 0={plc.url}"))
        first, second = self.client(router.port), self.client(router.port)
        first.socket.send(datagram(1, bytes.fromhex(CONNECT)))
        second.socket.send(datagram(1, bytes.fromhex(IDENT)))
        self.assertEqual(second.socket.recv(2048), datagram(1, IDENTITY))
        self.assertEqual(first.socket.recv(2048), datagram(1, bytes.fromhex(CONNECTED)))
