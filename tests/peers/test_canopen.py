"""python-canopen and python-can read what labtwin exports and captures."""

import tempfile
import unittest
from pathlib import Path

import can
import canopen
from labtwin import printed, run


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.eds = self.folder / "drive.eds"
        self.assertEqual(run(f"export canopen-drive drive {self.eds}").returncode, 0)

    def test_the_exported_eds_loads_with_types_defaults_and_the_node_id(self) -> None:
        with self.assertNoLogs("canopen", "WARNING"):
            dictionary = canopen.import_od(str(self.eds), 5)
        objects = [index for index in dictionary if index >= 0x1000]
        self.assertIn(f"objects={len(objects)}", run(f"validate {self.eds}").stdout.splitlines())
        self.assertEqual(dictionary["Target position"].data_type, canopen.objectdictionary.INTEGER32)
        self.assertEqual(dictionary[0x1000].default, 0x00020192)
        self.assertEqual(dictionary[0x1801][1].default, 0x285)
        self.assertEqual(dictionary[0x607D][1].default, -(2**31))
        self.assertEqual(dictionary.device_information.nr_of_TXPDO, 4)

    def test_a_capture_read_by_the_eds_gives_the_drives_state_and_position(self) -> None:
        log = self.folder / "can.log"
        line = f"run canopen-drive --for 4s --set master.input1=1@1s --capture can={log} --print drive.position"
        self.assertEqual(printed(run(line).stdout), {"drive.position": "640"})

        network = canopen.Network()
        node = network.add_node(canopen.BaseNode402(2, str(self.eds)))
        node.tpdo.read(from_od=True)
        node.setup_pdos(upload=False)
        states: list[str] = []
        with can.LogReader(log) as frames:
            for frame in frames:
                network.notify(frame.arbitration_id, frame.data, frame.timestamp)
                if frame.arbitration_id == 0x182 and node.state not in states:
                    states.append(node.state)
        self.assertEqual(states, ["SWITCH ON DISABLED", "READY TO SWITCH ON", "SWITCHED ON", "OPERATION ENABLED"])
        self.assertEqual(node.tpdo[2]["Position actual value"].raw, 640)
