"""`udp://`: the arm and our client talk to a PLC outside."""

import unittest

from epsnet import MockPlc, R, X, Y, loopback_socket
from labtwin import Lab, printed, run


def lower_once_seen_at_the_top(memory):
    """Turns left and goes down. No sensor has to be caught in passing, which a busy machine could miss."""
    memory[R][0] |= memory[X][3] >> 6 & 1
    memory[Y][3] = 0x21 if memory[R][0] else 0


def arm_on(plc, options):
    return Lab(f"run manipulator --link epsnet={plc.url} --real plc {options}")


class Bridge(unittest.TestCase):
    def test_a_plc_outside_moves_the_arm_and_the_twin_follows_it(self):
        with MockPlc(lower_once_seen_at_the_top) as plc:
            options = "--for 3s --print arm.angle,arm.drop,arm.online,plc.%Y3,epsnet.errors"
            with arm_on(plc, options) as lab:
                tags = lab.wait()
        self.assertGreater(float(tags["arm.angle"]), 10)
        self.assertGreater(float(tags["arm.drop"]), 10)
        self.assertEqual([tags["arm.online"], tags["plc.%Y3"], tags["epsnet.errors"]], ["TRUE", "33", "0"])
        self.assertEqual(plc.requests[0], bytes.fromhex("01 00 02 00 00 06 10 00 7E 69 E7 16"))
        self.assertEqual(plc.memory[X][3] & 0x50, 0x10)

    def test_damaged_short_late_repeated_and_foreign_replies_are_counted_and_ignored(self):
        class Unruly(MockPlc):
            def send(self, reply, peer):
                number = len(self.requests)
                if number == 1:
                    self.late = reply
                    return
                if number == 2:
                    with loopback_socket() as stranger:
                        stranger.sendto(reply, peer)
                    for bad in [self.late, reply[:-1], reply[:-2] + b"\x00\x16"]:
                        super().send(bad, peer)
                    super().send(reply, peer)
                super().send(reply, peer)

        kinds = ["damaged", "short", "late", "repeated", "foreign"]
        tags = ",".join(["arm.online", "epsnet.errors", *(f"epsnet_link.{kind}" for kind in kinds)])
        with Unruly() as plc, arm_on(plc, f"--for 2s --print {tags}") as lab:
            self.assertEqual(list(lab.wait().values()), ["TRUE", "5", "1", "1", "1", "1", "1"])

    def test_the_arm_stops_says_so_and_reconnects(self):
        class Napping(MockPlc):
            def send(self, reply, peer):
                if not 4 <= len(self.requests) <= 6:
                    super().send(reply, peer)

        with Napping() as plc, arm_on(plc, "--for 3s --print arm.online") as lab:
            self.assertEqual(lab.wait(), {"arm.online": "TRUE"})
        self.assertRegex(lab.messages, r"(?s)the arm has stopped.*the PLC answers again")

    def test_an_absent_plc_is_a_plain_message(self):
        with loopback_socket() as silent:
            url = f"udp://127.0.0.1:{silent.getsockname()[1]}"
            ran = run(f"run manipulator --link epsnet={url} --real plc --set arm.timeout_ms=50 --for 1s")
            asked = run(f"epsnet ident {url} --timeout 50ms")
        self.assertIn("did not answer", ran.stderr)
        self.assertEqual((ran.returncode, f"nothing answers at {url}" in ran.stderr), (1, True))
        self.assertEqual(asked.returncode, 1)
        self.assertIn(f"no PLC answers at {url}", asked.stderr)

    def test_our_client_sends_the_worked_frames(self):
        with MockPlc() as plc:
            plc.memory[R][30:34] = [1, 2, 3, 4]
            identity = printed(run(f"epsnet ident {plc.url}").stdout)
            run(f"epsnet write {plc.url} %RF104=42.5 %X3.0=1")
            self.assertEqual(run(f"epsnet read {plc.url} %RW30 2").stdout, "%RW30=513\n%RW32=1027\n")
            self.assertEqual(run(f"epsnet read {plc.url} r30.7 3").stdout, "%R30.7=FALSE\n%R31.0=FALSE\n%R31.1=TRUE\n")
        self.assertEqual(identity, {"cpu": "CP201MK", "protocol": "B", "structure": "2.7", "firmware": "7.2"})
        self.assertEqual(
            [request.hex(" ").upper() for request in plc.requests[:3]],
            [
                "01 00 02 00 00 06 10 00 7E 6E EC 16",
                "01 00 02 00 00 12 68 0C 0C 68 00 7E 63 0C 03 68 00 04 00 00 2A 42 C8 16",
                "02 00 02 00 00 0E 68 08 08 68 00 7E 63 10 00 03 00 80 74 16",
            ],
        )
