"""The yardstick: MuJoCo stepping an omni robot of three wheels, with twelve free rollers on each.

Prints how many times real time it reaches. Only the stepping is timed, and the best of three counts.
"""

import math
import time
from xml.etree.ElementTree import Element, SubElement, tostring

import mujoco

SIMULATED_SECONDS = 16
WHEEL_ANGLES = (270, 150, 30)
ROLLERS = 12
SOLVER = {"timestep": "0.001", "integrator": "Euler", "solver": "PGS", "cone": "elliptic"}


def vector(*parts: float) -> str:
    return " ".join(map(str, parts))


def add_wheel(chassis: Element, name: str, degrees: float) -> None:
    x, y = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    wheel = SubElement(chassis, "body", pos=vector(0.25 * x, 0.25 * y, 0), euler=vector(0, 0, degrees))
    SubElement(wheel, "joint", name=name, axis="-1 0 0", armature="0.02")
    SubElement(wheel, "geom", size="0.03", mass="0.4")
    for number in range(ROLLERS):
        across, up = math.cos(number * math.tau / ROLLERS), math.sin(number * math.tau / ROLLERS)
        roller = SubElement(wheel, "body", pos=vector(-0.012 if number % 2 else 0.012, 0.04 * across, 0.04 * up))
        SubElement(roller, "joint", axis=vector(0, -up, across))
        # Only rollers touch, and only the floor.
        SubElement(roller, "geom", size="0.02", mass="0.05", contype="1")


def build() -> mujoco.MjModel:
    root = Element("mujoco")
    SubElement(root, "option", SOLVER)
    SubElement(SubElement(root, "default"), "geom", contype="0", conaffinity="0", friction="0.8")
    world, drives = SubElement(root, "worldbody"), SubElement(root, "actuator")
    SubElement(world, "geom", type="plane", size="9 9 1", conaffinity="1")
    chassis = SubElement(world, "body", pos="0 0 0.06")
    SubElement(chassis, "freejoint")
    SubElement(chassis, "geom", type="cylinder", size="0.22 0.02", mass="17")
    for degrees in WHEEL_ANGLES:
        add_wheel(chassis, f"wheel{degrees}", degrees)
        SubElement(drives, "velocity", joint=f"wheel{degrees}", kv="10", forcerange="-2.8 2.8")
    return mujoco.MjModel.from_xml_string(tostring(root, encoding="unicode"))


def speed(model: mujoco.MjModel) -> float:
    data = mujoco.MjData(model)
    data.ctrl[:] = (3, -1.5, -1.5)
    start = time.process_time()
    mujoco.mj_step(model, data, nstep=SIMULATED_SECONDS * 1000)
    spent = time.process_time() - start
    assert math.hypot(data.qpos[0], data.qpos[1]) > 0.1, "the robot stood still"
    return SIMULATED_SECONDS / spent


if __name__ == "__main__":
    print(max(speed(build()) for _ in range(3)))
