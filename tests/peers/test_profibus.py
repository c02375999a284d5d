"""Profibus over a pseudo-terminal: pyprofibus as our slave's master, and labtwin against itself."""

import io
import re
import tempfile
import time
import unittest
from pathlib import Path

import pyprofibus
import serial
from labtwin import Lab, needs_unix, run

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
watchdog_ms=5000
module_0={module}
input_size=2
output_size=2
"""


@needs_unix
class Profibus(unittest.TestCase):
    def test_pyprofibus_exchanges_data_with_io_from_our_gsd(self):
        with (
            tempfile.TemporaryDirectory() as folder,
            Lab("run profibus-dp --link dp=pty: --real master --print io.state,io.outputs,master.%Y0") as lab,
        ):
            gsd = Path(folder, "io.gsd")
            run(f"export profibus-dp io {gsd}").check_returncode()
            module = re.search(r'^Module\s*=\s*"(.*)"', gsd.read_text(), re.MULTILINE)[1]
            configuration = pyprofibus.PbConf(
                io.StringIO(CONFIGURATION.format(terminal=lab.terminal, gsd=gsd, module=module))
            )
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
        for permit, is_set in [("", False), ("--allow-motion", True)]:
            with tempfile.TemporaryDirectory() as folder:
                table = Path(folder, "io.csv")
                with Lab(
                    f"run profibus-dp --link dp=pty: --real master --print io.outputs,io.exchanges --csv {table}"
                ) as slave:
                    link = f"dp=serial:{slave.terminal}?parity=none&latency_ms=500"
                    master = run(f"run profibus-dp --link {link} --real io --for 4s {permit} --print master.dp_online")
                    self.assertEqual(master.stdout, "master.dp_online=1\n", master.stderr)
                    self.assertEqual(slave.interrupt()["io.outputs"], "0")
                outputs = {line.split(",")[1] for line in table.read_text().splitlines()[1:]}
                self.assertEqual(len(outputs) > 1, is_set, outputs)

    def test_a_listener_follows_the_traffic_and_sends_nothing(self):
        with Lab(
            "run profibus-dp --link dp=pty: --real master --real io --for 2s --print io.outputs,master.%X0"
        ) as lab:
            with serial.Serial(lab.terminal, 19200, timeout=0) as line:
                line.write(bytes.fromhex("FF 68 05 05 68 08 02 7D 12 34 CD 16 68 05 05 68 02 08 08 ED CB CA 16"))
                time.sleep(0.5)
                self.assertEqual(line.read(100), b"")
            self.assertEqual(lab.wait(), {"io.outputs": str(0x1234), "master.%X0": str(0xED)})

    def test_the_scan_finds_the_slave(self):
        with Lab("run profibus-dp --link dp=pty: --real master") as lab:
            found = run(f"test-link profibus-dp dp=serial:{lab.terminal}?parity=none")
            self.assertRegex(found.stdout, r"(?i)slave 8.*4C54", found.stderr)
