"""python-canopen and python-can use the simulated drive, and play a real one."""

import logging
import math
import re
import socket
import subprocess
import sys
import tempfile
import time
import unittest
from contextlib import suppress
from pathlib import Path

import can
import canopen
from labtwin import PATIENT, Lab, Probe, needs_unix, run, until

DRIVE_ALONE = "run canopen-drive --off master --print drive.position,drive.state"
logging.disable(logging.CRITICAL)


def socketcand(port: int) -> can.BusABC:
    return can.Bus(
        interface="socketcand", host="127.0.0.1", port=port, channel="can0", tcp_tune=sys.platform == "linux"
    )


def slcan(channel: str) -> can.BusABC:
    return can.Bus(interface="slcan", channel=channel, bitrate=20000, sleep_after_open=0)


def wait_for_boot(bus: can.BusABC) -> None:
    """The link is up before the drive, which hears nothing until its boot-up message."""

    def has_spoken() -> bool:
        bus.send(can.Message(arbitration_id=0x702, is_extended_id=False, is_remote_frame=True, dlc=1))
        return any(not frame.is_remote_frame for frame in iter(lambda: bus.recv(0.1), None))

    until(has_spoken)


def leave(network: canopen.Network) -> None:
    """The lab may have ended first."""
    with suppress(can.CanOperationError):
        network.disconnect()


class WithDrive(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.eds = str(self.folder / "drive.eds")
        self.assertEqual(run(f"export canopen-drive drive {self.eds}").returncode, 0)

    def connect(self, bus: can.BusABC, node: canopen.LocalNode | canopen.RemoteNode) -> canopen.Network:
        network = canopen.Network(bus)
        network.add_node(node)
        network.connect()
        self.addCleanup(leave, network)
        return network


@needs_unix
class Master(WithDrive):
    def enable_home_and_position(self, lab: Lab, bus: can.BusABC) -> None:
        wait_for_boot(bus)
        node = canopen.BaseNode402(2, self.eds)
        self.connect(bus, node)
        # The library's own patience is too short for a busy machine.
        node.sdo.RESPONSE_TIMEOUT = node.TIMEOUT_SWITCH_STATE_SINGLE = node.TIMEOUT_SWITCH_OP_MODE = 10
        node.TIMEOUT_SWITCH_STATE_FINAL = node.TIMEOUT_CHECK_TPDO = 20
        node.nmt.state = "OPERATIONAL"
        node.state = "OPERATION ENABLED"
        node.sdo["Homing method"].raw = 35
        self.assertTrue(node.homing())
        self.assertEqual(node.sdo[0x6064].raw, 0)
        node.op_mode = "PROFILED POSITION"
        node.sdo["Target position"].raw = 500
        for word in (0x0F, 0x1F, 0x0F):
            node.controlword = word
        until(lambda: node.sdo[0x6064].raw == 500)
        self.assertEqual(node.state, "OPERATION ENABLED")
        node.network.disconnect()
        self.assertEqual(lab.interrupt(), {"drive.position": "500", "drive.state": "OperationEnabled"})

    def test_over_socketcand(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=socketcand-listen://:0"))
        self.enable_home_and_position(lab, socketcand(lab.port))

    def test_over_slcan_on_tcp(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=slcan-listen://:0"))
        self.enable_home_and_position(lab, slcan(f"socket://127.0.0.1:{lab.port}"))

    def test_over_slcan_on_a_pseudo_terminal(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=pty:"))
        self.enable_home_and_position(lab, slcan(lab.terminal))

    @unittest.skipUnless(Path("/sys/class/net/vcan0").exists(), "this kernel has no vcan0")
    def test_over_socketcan(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=socketcan:vcan0"))
        self.enable_home_and_position(lab, can.Bus(interface="socketcan", channel="vcan0"))

    def test_through_python_cans_bridge(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=slcan-listen://:0"))
        other = self.enterContext(Lab("run canopen-drive --off master --off drive --link can=socketcand-listen://:0"))
        first = f"--bus1-interface slcan --bus1-channel socket://127.0.0.1:{lab.port}"
        second = f"--bus2-interface socketcand --bus2-channel can0 --bus2-bus-kwargs host=127.0.0.1 port={other.port}"
        bridge = subprocess.Popen(
            [sys.executable, "-m", "can.bridge", *f"{first} {second}".split()], stdout=subprocess.DEVNULL
        )
        self.addCleanup(bridge.wait)
        self.addCleanup(bridge.kill)
        until(
            lambda: (
                "node 2: a drive" in run(f"test-link canopen-drive can=socketcand://127.0.0.1:{other.port}/can0").stdout
            )
        )

    def test_the_scan_names_the_drive_and_changes_nothing(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=socketcand-listen://:0 --link can=pty:", links=2))
        with socketcand(lab.port) as bus:
            wait_for_boot(bus)
        for url in [f"socketcand://127.0.0.1:{lab.port}/can0", f"slcan:{lab.terminal}"]:
            scan = run(f"test-link canopen-drive can={url}?latency_ms=2000")
            self.assertRegex(
                scan.stdout, r"\Anode 2: a drive in Switch on disabled, vendor \w+, product \w+\n\Z", scan.stderr
            )
        self.assertEqual(lab.interrupt()["drive.state"], "SwitchOnDisabled")

    def test_rubbish_and_a_client_that_never_reads_leave_the_others_alone(self) -> None:
        lab = self.enterContext(Lab(f"{DRIVE_ALONE} --link can=slcan-listen://:0"))
        with slcan(f"socket://127.0.0.1:{lab.port}") as bus:
            wait_for_boot(bus)
        stalled = self.enterContext(socket.create_connection(("127.0.0.1", lab.port)))
        stalled.sendall(b"O\r" + bytes(range(256)) * 200 + b"\r")
        client = self.enterContext(socket.create_connection(("127.0.0.1", lab.port), timeout=20))
        for piece in [b"O\rt6", b"02\rt60284", b"000100000000000", b"\r"]:
            client.sendall(piece)
            time.sleep(0.01)
        heard = b""
        while b"t58284300100092010200\r" not in heard:
            heard += client.recv(4096)


@needs_unix
class RealDrive(WithDrive):
    """The drive outside is python-canopen's own SDO server, which only keeps what it is told."""

    def start(self, options: str, lacks: tuple[int, ...] = (), scene: str = "canopen-drive") -> Lab:
        lab = self.enterContext(Lab(f"run {scene} --real drive --link can=slcan-listen://:0?{PATIENT} {options}"))
        dictionary = canopen.import_od(self.eds, 2)
        for index in lacks:
            del dictionary[index]
        self.writes: list[tuple[int, int, int]] = []
        self.frames: list[can.Message] = []
        self.drive = canopen.LocalNode(2, dictionary)
        self.drive.add_write_callback(
            lambda index, subindex, od, data: self.writes.append(
                (index, subindex, int.from_bytes(data, "little", signed=True))
            )
        )
        self.network = self.connect(slcan(f"socket://127.0.0.1:{lab.port}"), self.drive)
        self.network.notifier.add_listener(self.frames.append)
        return lab

    def orders(self, *orders: str) -> str:
        """Options that repeat each order of the scene's tool, so that one comes after the drive has joined."""
        times = [(second * 1000 + step * 200, order) for second in range(1, 60) for step, order in enumerate(orders)]
        return "--off master " + " ".join(f"--set tool.send={order}@{millis}ms" for millis, order in times)

    def test_without_the_permit_it_is_only_read(self) -> None:
        lab = self.start(self.orders("602#2B4060000F000000", "602#4041600000000000"))
        until(lambda: sum(frame.arbitration_id == 0x602 for frame in self.frames) >= 2)
        lab.interrupt()
        self.assertEqual(self.writes, [])
        self.assertIn("--allow-motion", lab.messages)

    def test_its_watch_and_limits_come_before_the_first_write_and_quitting_stops_it(self) -> None:
        scene = self.folder / "scene.ron"
        scene.write_text(
            '(version: 1, buses: {"can": Can()}, devices: {"master": X20(), "tool": CanTool(),'
            ' "drive": Icla(node_id: 2, limits: (-100, 900), max_speed: 50)})'
        )
        lab = self.start("--allow-motion " + self.orders("602#2B4060000F000000"), scene=str(scene))
        until(lambda: (0x6040, 0, 0x0F) in self.writes)
        until(lambda: sum(frame.arbitration_id == 0x77E for frame in self.frames) >= 3)
        lab.interrupt()
        index, _, watch = self.writes[0]
        self.assertEqual((index, watch), (0x1016, 126 << 16 | 500))
        self.assertEqual(self.writes[1:5], [(0x607D, 1, -100), (0x607D, 2, 900), (0x607F, 0, 50), (0x6040, 0, 0x0F)])
        self.assertEqual(self.writes[-1], (0x6040, 0, 0x02))

    def test_remapping_one_rpdo_leaves_the_quick_stop_in_another(self) -> None:
        lab = self.start("--allow-motion " + self.orders("602#2F03160000000000", "402#0F00F4010000"))
        until(lambda: (0x1603, 0, 0) in self.writes)
        self.frames.clear()
        until(lambda: any(frame.arbitration_id == 0x402 for frame in self.frames))
        lab.interrupt()
        last = [frame.data for frame in self.frames if frame.arbitration_id == 0x402][-1]
        self.assertEqual(last, bytes.fromhex("0200F4010000"))

    def test_a_drive_that_can_watch_nothing_is_warned_of(self) -> None:
        lab = self.start("--allow-motion " + self.orders("602#2B4060000F000000"), lacks=(0x1016, 0x100C))
        until(lambda: "will NOT stop" in lab.messages)

    def test_the_twin_follows_what_it_only_hears(self) -> None:
        line = "run canopen-drive --real drive --real master --print drive.position,drive.state,can.frames"
        links = "--link can=slcan-listen://:0?listen_only --link drive=modbus-listen://:0"
        lab = self.enterContext(Lab(f"{line} {links}", links=2))
        drive = Probe(self, lab, "drive")
        with socket.create_connection(("127.0.0.1", lab.port), timeout=20) as bus:
            bus.sendall(b"O\rt70210\x30\rt00020102\rt28263706D2040000\r")
            until(lambda: drive["position"] == 1234)
            bus.sendall(b"V\r")
            heard = b""
            while b"V" not in heard:
                heard += bus.recv(100)
        self.assertNotIn(b"t", heard)
        shown = lab.interrupt()
        self.assertEqual((shown["drive.position"], shown["drive.state"]), ("1234", "OperationEnabled"))


@needs_unix
class TwoLabs(unittest.TestCase):
    DRIVES = ("drive2", "drive3", "drive4")

    def start(self, options: str) -> tuple[Lab, Lab, Probe]:
        """The lab of the drives, that of the PLC, and the robot in the first."""
        listen = "--link can=socketcand-listen://:0 --link robot=modbus-listen://:0"
        machine = self.enterContext(Lab(f"run omni-robot --real plc {listen} {options}", links=2))
        robot = Probe(self, machine, "robot")
        real = " ".join(f"--real {drive}" for drive in self.DRIVES)
        link = f"--link can=socketcand://127.0.0.1:{machine.port}/can0?{PATIENT}"
        return machine, self.enterContext(Lab(f"run omni-robot {real} {link} --allow-motion")), robot

    def test_they_drive_the_square(self) -> None:
        table = Path(self.enterContext(tempfile.TemporaryDirectory()), "path.csv")
        machine, plc, robot = self.start(f"--print robot.x,robot.y --csv {table}")
        until(lambda: robot["y"] < -0.2)
        until(lambda: math.hypot(robot["x"], robot["y"]) < 0.02)
        plc.interrupt()
        machine.interrupt()
        path = (tuple(map(float, row.split(",")[1:])) for row in table.read_text().splitlines()[1:])
        for corner in [(1.882, 0), (1.882, -1.882), (0, -1.882), (0, 0)]:
            self.assertTrue(any(math.dist(place, corner) < 0.03 for place in path), corner)

    def test_the_drives_stop_by_themselves_when_the_plc_is_killed(self) -> None:
        tags = ",".join(f"{drive}.state,{drive}.velocity" for drive in self.DRIVES)
        probes = " ".join(f"--link {drive}=modbus-listen://:0" for drive in self.DRIVES)
        machine, plc, robot = self.start(f"{probes} --print {tags}")
        drives = [Probe(self, machine, drive) for drive in self.DRIVES]
        until(lambda: robot["x"] > 0.2)
        self.assertNotRegex(machine.messages, "heartbeat")
        plc.process.kill()
        until(lambda: len(set(re.findall(r"(drive\d): .*heartbeat", machine.messages))) == 3)
        until(lambda: all(drive["velocity"] == 0 for drive in drives))
        shown = machine.interrupt()
        for drive in self.DRIVES:
            self.assertNotEqual(shown[f"{drive}.state"], "OperationEnabled")
            self.assertEqual(float(shown[f"{drive}.velocity"]), 0)
