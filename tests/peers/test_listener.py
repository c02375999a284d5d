"""`udp-listen://`: other programs reach the simulated PLC."""

import tempfile
import unittest
from pathlib import Path

from epsnet import Client, datagram, loopback_socket
from labtwin import CLIENT, Lab, printed, run, until

CONNECT, CONNECTED = "10 00 7E 69 E7 16", "10 7E 00 00 7E 16"
LISTEN = "run manipulator --link epsnet=udp-listen://:0"
QUIET = "--off arm --set plc.running=0"


class Listener(unittest.TestCase):
    def connect(self, lab):
        client = Client(lab.port)
        self.addCleanup(client.socket.close)
        return client

    def test_worked_frames(self):
        presets = "--set plc.%RL30=16#04030201@0s --set plc.%X3=16#82 --set plc.%Y3=16#21"
        with Lab(f"{LISTEN} {QUIET} {presets}") as lab:
            client = self.connect(lab)
            for request, reply in [
                (CONNECT, CONNECTED),
                ("68 0C 0C 68 00 7E 6C 0B 03 1E 00 04 00 03 00 01 1E 16", "68 08 08 68 7E 00 08 01 02 03 04 82 12 16"),
                ("68 0C 0C 68 00 7E 63 0C 03 68 00 04 00 00 2A 42 C8 16", "E5"),
                ("68 0C 0C 68 00 7E 6C 0F 01 03 00 00 01 03 00 01 02 16", "68 05 05 68 7E 00 08 FF 00 85 16"),
                ("68 0C 0C 68 00 7E 63 10 00 03 00 80 00 03 00 01 78 16", "E5"),
                ("68 0B 0B 68 00 7E 63 08 19 0A 11 0E 1E 2D 05 7B 16", "E5"),
                ("68 0D 0D 68 00 7E 6C 0D 01 03 00 01 00 03 00 01 82 82 16", "68 04 04 68 7E 00 08 21 A7 16"),
                ("68 09 09 68 00 7E 6C 82 08 00 00 34 CE 76 16", "10 7E 00 02 80 16"),
                ("68 06 06 68 00 7E 63 09 00 80 6A 16", "E5"),
                ("68 04 04 68 00 7E 6D 0A F5 16", "68 05 05 68 7E 00 08 00 A0 26 16"),
                (" ".join([CONNECT] * 5), " ".join([CONNECTED] * 5)),
            ]:
                self.assertEqual(client.ask(request), reply)
            self.assertIn(b"LABTWIN", bytes.fromhex(client.ask("10 00 7E 6E EC 16")))
            self.assertEqual(run(f"{CLIENT} read {lab.url} %RF104").stdout, "%RF104=42.5\n")

    def test_two_frames_in_a_datagram_with_and_without_padding(self):
        request = bytes.fromhex(
            "02 00 02 00 00 1C 68 08 08 68 00 7E 63 10 00 03 00 80 74 16 68 08 08 68 00 7E 6C 0B 01 03 00 01 FA 16"
        )
        reply = bytes.fromhex("02 00 02 00 00 0B E5 68 04 04 68 7E 00 08 21 A7 16")
        for option, padding in [("", b""), ("?pad=true", b"\x00")]:
            with Lab(f"{LISTEN}{option} {QUIET} --set plc.%Y3=16#21") as lab:
                client = self.connect(lab)
                # The same number twice is served twice.
                self.assertEqual([client.exchange(request), client.exchange(request)], [reply + padding] * 2)

    def test_bad_datagrams_are_counted_and_ctrl_c_writes_the_outputs(self):
        tags = "epsnet_link.short,epsnet_link.damaged,epsnet_link.foreign,epsnet.errors,arm.online"
        with tempfile.TemporaryDirectory() as folder:
            with Lab(f"{LISTEN} --print {tags} --csv {folder}/a.csv --capture epsnet={folder}/a.log") as lab:
                client = self.connect(lab)
                good = datagram(1, bytes.fromhex(CONNECT))
                others = [bytes.fromhex(frame) for frame in ["10 00 7E 69 00 16", "10 05 7E 69 EC 16", CONNECTED]]
                for bad in [b"", good[:-1], good[:2] + b"\x03" + good[3:], good + bytes(1500)]:
                    client.socket.send(bad)
                for frames in [*others, bytes.fromhex(CONNECT) * 6]:
                    client.socket.send(datagram(1, frames))
                read_x4_2 = "68 08 08 68 00 7E 6C 0F 00 04 00 02 FF 16"
                until(lambda: client.ask(read_x4_2) == "68 04 04 68 7E 00 08 FF 85 16")
                self.assertEqual(list(lab.interrupt().values())[:4], ["2", "3", "3", "8"])
            self.assertTrue(Path(folder, "a.csv").read_text().startswith(f"time,{tags}\n0.000,"))
            self.assertIn("no simulated PLC with power has address 5", Path(folder, "a.log").read_text())

    def test_our_client_writes_reads_halts_and_runs(self):
        with Lab(LISTEN) as lab:
            self.assertEqual(run(f"{CLIENT} write {lab.url} %RW2000=-2 %R2002.1=1").returncode, 0)
            self.assertEqual(run(f"{CLIENT} read {lab.url} %R2000 3").stdout, "%R2000=254\n%R2001=255\n%R2002=2\n")
            self.assertEqual(len(run(f"{CLIENT} read {lab.url} %RL3000 500").stdout.splitlines()), 500)
            for action, running in [("halt", "FALSE"), ("run", "TRUE")]:
                run(f"{CLIENT} {action} {lab.url}")
                self.assertEqual(printed(run(f"{CLIENT} status {lab.url}").stdout), {"running": running})
            refused = run(f"{CLIENT} read {lab.url} %X9000")
            self.assertEqual(refused.returncode, 1)
            self.assertIn("outside the memory", refused.stderr)

    def test_a_port_in_use_is_a_plain_message(self):
        with loopback_socket() as taken:
            port = taken.getsockname()[1]
            ran = run(f"run manipulator --for 1s --link epsnet=udp-listen://:{port}")
        self.assertEqual(ran.returncode, 1)
        self.assertIn(f"port {port} is in use", ran.stderr)
