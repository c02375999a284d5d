"""pymodbus as labtwin's client, and a server of literal frames for labtwin's own client."""

import contextlib
import socket
import socketserver
import struct
import threading
import time
import unittest

from labtwin import CLIENT, Lab, needs_unix, run, until
from pymodbus.client import ModbusTcpClient


@needs_unix
class Server(unittest.TestCase):
    def client(self, lab: Lab) -> ModbusTcpClient:
        return self.enterContext(ModbusTcpClient("127.0.0.1", port=lab.port, timeout=20))

    def test_it_reads_and_writes_the_tecomat_by_tecos_map(self) -> None:
        links = "--link plc=modbus-listen://:0 --link epsnet=udp-listen://:0"
        lab = self.enterContext(
            Lab(f"run manipulator --off arm {links} --set plc.%RL1000=16#12345678 --set plc.%X9=5", links=2)
        )
        client = self.client(lab)
        self.assertEqual(client.read_holding_registers(500, count=2).registers, [0x5678, 0x1234])
        self.assertEqual(client.read_discrete_inputs(72, count=3).bits[:3], [True, False, True])
        self.assertEqual(client.read_input_registers(4).registers, [0x0500])
        client.write_registers(600, [0xBEEF, 7])
        client.write_coil(81, True)
        epsnet = f"udp://127.0.0.1:{lab.ports[1]}"
        self.assertEqual(
            run(f"{CLIENT} read {epsnet} %R1200 3").stdout.split(), ["%R1200=239", "%R1201=190", "%R1202=7"]
        )
        self.assertEqual(run(f"{CLIENT} read {epsnet} %Y10").stdout, "%Y10=2\n")
        self.assertEqual(client.read_holding_registers(32767, count=2).exception_code, 2)

    def test_it_drives_the_arm_with_no_plc(self) -> None:
        lab = self.enterContext(
            Lab("run manipulator --off plc --link arm=modbus-listen://:0 --print arm.reach,arm.drop")
        )
        client = self.client(lab)
        for motor, sensor in [(2, 5), (5, 7)]:
            client.write_coil(motor, True)
            until(lambda sensor=sensor: client.read_discrete_inputs(sensor).bits[0])
        until(lambda: client.read_input_registers(0, count=3).registers == [0, 1000, 1000])
        # The register is rounded, and shows the end one tick before the arm is there.
        time.sleep(0.1)
        client.write_coils(0, [False] * 7)
        self.assertEqual(client.write_coil(7, True).exception_code, 2)
        self.assertEqual(client.write_register(0, 1).exception_code, 2)
        self.assertEqual(lab.interrupt(), {"arm.reach": "100.0", "arm.drop": "100.0"})

    def test_a_request_may_come_in_pieces_and_rubbish_ends_only_its_connection(self) -> None:
        lab = self.enterContext(Lab("run manipulator --off plc --link arm=modbus-listen://:0"))
        good, bad = (self.enterContext(socket.create_connection(("127.0.0.1", lab.port), timeout=20)) for _ in range(2))
        bad.sendall(b"GET / HTTP/1.1\r\n\r\n")
        self.assertEqual(bad.recv(100), b"")
        for byte in bytes.fromhex("00 07 00 00 00 06 01 02 00 00 00 08"):
            good.sendall(bytes([byte]))
        self.assertEqual(good.recv(100).hex(" "), "00 07 00 00 00 04 01 02 01 52")


class MockServer(socketserver.ThreadingTCPServer):
    """Functions 1 to 4, 15 and 16, from the standard's tables."""

    daemon_threads = True

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), MockConnection)
        self.coils, self.discretes, self.holding, self.inputs = ([0] * 200 for _ in range(4))
        self.url = f"modbus://127.0.0.1:{self.server_address[1]}"
        self.requests = 0
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *exception: object) -> None:
        self.shutdown()
        self.server_close()

    def answer(self, request: bytes) -> bytes:
        self.requests += 1
        function, first, count = struct.unpack_from(">BHH", request)
        if function == 15:
            self.coils[first : first + count] = [request[6 + bit // 8] >> bit % 8 & 1 for bit in range(count)]
        elif function == 16:
            self.holding[first : first + count] = struct.unpack_from(f">{count}H", request, 6)
        else:
            values = [self.coils, self.discretes, self.holding, self.inputs][function - 1][first : first + count]
            bits = sum(bit << place for place, bit in enumerate(values))
            data = bits.to_bytes((count + 7) // 8, "little") if function < 3 else struct.pack(f">{count}H", *values)
            return bytes([function, len(data)]) + data
        return request[:5]


class MockConnection(socketserver.StreamRequestHandler):
    server: MockServer

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):
            while header := self.rfile.read(7):
                reply = self.server.answer(self.rfile.read(header[5] - 1))
                self.wfile.write(header[:5] + bytes([len(reply) + 1, header[6]]) + reply)


@needs_unix
class Poller(unittest.TestCase):
    def test_a_server_such_as_openplc_drives_the_arm(self) -> None:
        server = self.enterContext(MockServer())
        self.enterContext(Lab(f"run manipulator --off plc --link arm={server.url}"))
        until(lambda: server.coils[100:108] == [0, 1, 0, 0, 1, 0, 1, 0])
        server.coils[2] = 1
        until(lambda: server.holding[101] == 1000 and server.coils[105])
        self.assertEqual(run(f"test-link manipulator arm={server.url}").stdout, "a Modbus server answers as unit 1\n")

    def test_a_plc_sets_real_outputs_only_with_the_permit_and_clears_them_at_the_end(self) -> None:
        server = self.enterContext(MockServer())
        server.discretes[1] = 1
        line = f"run manipulator --link plc={server.url} --force plc.%Y0.2=1 --print plc.%X0"
        with Lab(line) as lab:
            until(lambda: server.requests > 3)
            self.assertEqual(lab.interrupt(), {"plc.%X0": "2"})
            self.assertEqual(server.coils[2], 0)
        with Lab(f"{line} --allow-motion") as lab:
            until(lambda: server.coils[2])
            lab.interrupt()
            until(lambda: not server.coils[2])
