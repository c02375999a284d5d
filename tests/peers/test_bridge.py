"""`udp://`: the arm and our client talk to a PLC outside."""

import unittest

from epsnet import MockPlc, R, X, Y, loopback_socket
from labtwin import CLIENT, PATIENT, Lab, Probe, printed, run, until


def lower_once_seen_at_the_top(memory):
    """Turns left and goes down. No sensor has to be caught in passing, which a busy machine could miss."""
    memory[R][0] |= memory[X][3] >> 6 & 1
    memory[Y][3] = 0x21 if memory[R][0] else 0


def arm_on(url, tags):
    return Lab(f"run manipulator --link epsnet={url} --real plc --link arm=modbus-listen://:0 --print {tags}", links=2)


class Bridge(unittest.TestCase):
    def test_a_plc_outside_moves_the_arm_and_the_twin_follows_it(self):
        plc = self.enterContext(MockPlc(lower_once_seen_at_the_top))
        lab = self.enterContext(arm_on(f"{plc.url}?{PATIENT}", "arm.online,plc.%Y3,epsnet.errors"))
        arm = Probe(self, lab, "arm")
        until(lambda: arm["angle"] > 10 and arm["drop"] > 10 and plc.memory[X][3] & 0x50 == 0x10)
        self.assertEqual(lab.interrupt(), {"arm.online": "TRUE", "plc.%Y3": "33", "epsnet.errors": "0"})
        self.assertEqual(plc.requests[0], bytes.fromhex("01 00 02 00 00 06 10 00 7E 69 E7 16"))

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
        with Unruly() as plc, arm_on(f"{plc.url}?latency_ms=3000", tags) as lab:
            until(lambda: len(plc.requests) > 12)
            self.assertEqual(list(lab.interrupt().values()), ["TRUE", "5", "1", "1", "1", "1", "1"])

    def test_the_arm_stops_says_so_and_reconnects(self):
        class Napping(MockPlc):
            is_asleep = False

            def send(self, reply, peer):
                if not self.is_asleep:
                    super().send(reply, peer)

        with Napping() as plc, arm_on(f"{plc.url}?latency_ms=2000", "arm.online") as lab:
            until(lambda: len(plc.requests) > 12)
            plc.is_asleep = True
            until(lambda: "the arm has stopped" in lab.messages)
            plc.is_asleep = False
            until(lambda: "the PLC answers again" in lab.messages)
            self.assertEqual(lab.interrupt(), {"arm.online": "TRUE"})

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
            identity = printed(run(f"{CLIENT} ident {plc.url}").stdout)
            run(f"{CLIENT} write {plc.url} %RF104=42.5 %X3.0=1")
            self.assertEqual(run(f"{CLIENT} read {plc.url} %RW30 2").stdout, "%RW30=513\n%RW32=1027\n")
            self.assertEqual(
                run(f"{CLIENT} read {plc.url} r30.7 3").stdout, "%R30.7=FALSE\n%R31.0=FALSE\n%R31.1=TRUE\n"
            )
        self.assertEqual(identity, {"cpu": "CP201MK", "protocol": "B", "structure": "2.7", "firmware": "7.2"})
        self.assertEqual(
            [request.hex(" ").upper() for request in plc.requests[:3]],
            [
                "01 00 02 00 00 06 10 00 7E 6E EC 16",
                "01 00 02 00 00 12 68 0C 0C 68 00 7E 63 0C 03 68 00 04 00 00 2A 42 C8 16",
                "02 00 02 00 00 0E 68 08 08 68 00 7E 63 10 00 03 00 80 74 16",
            ],
        )
