"""Profibus over a pseudo-terminal: pyprofibus as our slave's master, and labtwin against itself."""

import io
import re
import tempfile
import time
import unittest
from pathlib import Path

import pyprofibus
import serial
from labtwin import Lab, Probe, needs_unix, run, until

SLAVE = "run profibus-dp --link dp=pty: --real master"
# The watchdog outlasts the test, so only the master can clear the outputs.
PATIENT_LINE = """(version: 1, buses: {"dp": Profibus(baud: 19200, highest_address: 2)}, devices: {
    "master": DpMaster(address: 2, slaves: [(address: 8, outputs: "%Y0", watchdog_ms: 600000)]), "io": DpSlave(),
})"""
CONFIGURATION = """
[PHY]
type=serial
dev={terminal}
baud=19200
[DP]
master_class=1
master_addr=2
[SLAVE_0]
addr=8
gsd={gsd}
watchdog_ms=60000
input_size=2
output_size=2
"""


@needs_unix
class Profibus(unittest.TestCase):
    def test_pyprofibus_exchanges_data_with_io_from_our_gsd(self):
        with (
            tempfile.TemporaryDirectory() as folder,
            Lab(f"{SLAVE} --print io.state,io.outputs,master.%Y0") as lab,
        ):
            gsd = Path(folder, "io.gsd")
            run(f"export profibus-dp io {gsd}").check_returncode()
            configuration = pyprofibus.PbConf(io.StringIO(CONFIGURATION.format(terminal=lab.terminal, gsd=gsd)))
            master, slave = configuration.makeDPM(), configuration.slaveConfs[0].makeDpSlaveDesc()
            master.addSlave(slave)
            master.initialize()
            for value in range(1, 21):
                outputs, limit = bytearray([value, 0x34]), time.monotonic() + 60
                while slave.getMasterInData() != outputs:
                    self.assertLess(time.monotonic(), limit, lab.messages)
                    slave.setMasterOutData(outputs)
                    master.run()
            self.assertEqual(
                lab.interrupt(), {"io.state": "DataExchange", "io.outputs": str(0x1434), "master.%Y0": "20"}
            )
            master.destroy()

    def test_our_master_sets_a_real_slaves_outputs_only_with_the_permit_and_clears_them(self):
        scene = Path(self.enterContext(tempfile.TemporaryDirectory()), "line.ron")
        scene.write_text(PATIENT_LINE)
        links = "--link dp=pty: --link io=modbus-listen://:0"
        slave = self.enterContext(Lab(f"run {scene} {links} --real master", links=2))
        device = Probe(self, slave, "io")
        line = f"run {scene} --link dp=serial:{slave.terminal}?parity=none&latency_ms=200 --real io --set master.%Y0=85"
        with Lab(line) as master:
            until(lambda: device["exchanges"] >= 3)
            self.assertEqual(device["out0"], 0)
            master.interrupt()
        with Lab(f"{line} --allow-motion") as master:
            until(lambda: device["out0"] == 85)
            master.interrupt()
        until(lambda: device["out0"] == 0)

    def test_a_real_slave_gets_no_new_address_without_the_permit(self):
        line = "run profibus-pa --for 200ms --link dp=pty: --set tool.set_address=8:9@100ms --print tool.result"
        self.assertIn("needs Allow motion", run(line).stdout)

    def test_a_listener_follows_the_traffic_and_sends_nothing(self):
        options = "--real io --link io=modbus-listen://:0 --print io.outputs,master.%X0,dp_link.sent"
        with Lab(f"{SLAVE} {options}", links=2) as lab, serial.Serial(lab.terminal, 19200, timeout=0) as line:
            device = Probe(self, lab, "io")
            line.write(bytes.fromhex("FF 68 05 05 68 08 02 7D 12 34 CD 16 68 05 05 68 02 08 08 ED CB CA 16"))
            until(lambda: device["inputs"] == 0xEDCB)
            self.assertEqual(line.read(100), b"")
            self.assertEqual(lab.interrupt(), {"io.outputs": str(0x1234), "master.%X0": str(0xED), "dp_link.sent": "0"})

    def test_the_scan_finds_the_slave(self):
        with Lab(SLAVE) as lab:
            # A scan gives each address only 40 ms.
            scan = f"test-link profibus-dp dp=serial:{lab.terminal}?parity=none"
            until(lambda: re.search(r"slave 8.*4C54", run(scan).stdout))
