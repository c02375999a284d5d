"""The robot's physics beside MuJoCo's model and the closed forms. docs/physics.md explains each figure.

Both models get the same wheel speeds, once a millisecond. Nothing here is timed.
"""

import csv
import math
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from measure import Figure, labtwin

TICK, GRAVITY = 0.001, 9.81
MASS, INERTIA, WHEEL_CIRCLE, WHEEL_RADIUS = 20, 0.6, 0.25, 0.06
INC = math.tau * WHEEL_RADIUS * 3 / 640
TORQUE = 2.8
# The bundled program's leg.
LEG, SPEED, RAMP_UP, RAMP_DOWN = 1065 * INC, 500 * INC, 1000 * INC, 400 * INC
GOOD, SLICK = 0.8, 0.2


class Motion(NamedTuple):
    """A pose on the floor, or a speed in the robot's own frame. In metres, radians and seconds."""

    x: float = 0
    y: float = 0
    turn: float = 0

    def times(self, factor: float) -> "Motion":
        return Motion(*(part * factor for part in self))

    def distance(self, other: "Motion") -> float:
        return math.hypot(self.x - other.x, self.y - other.y)


# Each for 1 m/s, of the robot or, on the spot, of its rims.
AHEAD, LEFT, SPIN, ARC = Motion(x=1), Motion(y=1), Motion(turn=1 / WHEEL_CIRCLE), Motion(x=1, turn=1)


def wheel_speeds(speed: Motion) -> list[float]:
    back, aside = -speed.x / 2, speed.y * math.sqrt(3) / 2
    return [(rim + WHEEL_CIRCLE * speed.turn) / WHEEL_RADIUS for rim in (speed.x, back - aside, back + aside)]


def trapezoid(length: float, speed: float = SPEED, up: float = RAMP_UP, down: float = RAMP_DOWN) -> list[float]:
    """The speed in each tick of a move, and of two seconds of rest."""
    end = length / speed + speed / up / 2 + speed / down / 2
    times = ((tick + 0.5) * TICK for tick in range(round((end + 2) / TICK)))
    return [max(0, min(up * time, speed, down * (end - time))) for time in times]


def travel(speeds: list[float]) -> list[float]:
    return list(accumulate(speed * TICK for speed in speeds))


def without_slip(direction: Motion, way: float) -> Motion:
    """A straight line or a circle. No direction here both turns and goes to the left."""
    x, y, turn = direction.times(way)
    radius = direction.x / direction.turn if direction.turn else None
    return Motion(x, y) if radius is None else Motion(radius * math.sin(turn), radius * (1 - math.cos(turn)), turn)


def unwound(poses: list[Motion]) -> list[Motion]:
    turns = accumulate(math.remainder(b.turn - a.turn, math.tau) for a, b in pairwise([Motion(), *poses]))
    return [pose._replace(turn=turn) for pose, turn in zip(poses, turns, strict=True)]


def sampled(options: str, tags: str) -> list[list[float]]:
    """The tags at the end of each tick."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "run.csv")
        command = labtwin(f"run {options} --print {tags} --csv {table} --every 1ms")
        ran = subprocess.run(command, check=False, capture_output=True)
        if ran.returncode:
            raise RuntimeError(ran.stderr.decode())
        return [[float(cell) for cell in row[1:]] for row in list(csv.reader(table.read_text().splitlines()))[2:]]


def in_labtwin(wheels: list[list[float]], friction: float) -> list[Motion]:
    """The robot alone, with `--set` in place of its drives."""
    sets = [f"floor_friction={friction}", *(f"wheel{wheel}_torque={TORQUE}" for wheel in (1, 2, 3))]
    for tick, (before, now) in enumerate(pairwise([[0.0] * 3, *wheels])):
        sets += [f"wheel{n + 1}_speed={now[n]:.6f}@{tick}ms" for n in range(3) if now[n] != before[n]]
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "robot.ron")
        scene.write_text('(version: 1, devices: {"robot": OmniRobot()})')
        options = f"{scene} --for {len(wheels)}ms " + " ".join(f"--set robot.{text}" for text in sets)
        rows = sampled(options, "robot.x,robot.y,robot.heading")
    return unwound([Motion(x, y, math.radians(heading)) for x, y, heading in rows])


def step_mujoco(wheels: list[list[float]], friction: float) -> list[Motion]:
    import mujoco
    from mujoco_robot import build

    model = build()
    model.geom_friction[:, 0] = friction
    data = mujoco.MjData(model)
    # It first sinks into its soft contacts.
    mujoco.mj_step(model, data, nstep=500)
    poses = []
    for speeds in wheels:
        data.ctrl[:] = speeds
        mujoco.mj_step(model, data)
        x, y, _, w, i, j, k = data.qpos[:7].tolist()
        poses.append(Motion(x, y, math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k))))
    return unwound(poses)


def in_mujoco(wheels: list[list[float]], friction: float) -> list[Motion]:
    """In a process of its own: what this one holds would count in the peak memory of all that it starts later."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(step_mujoco, wheels, friction).result()


class Model(NamedTuple):
    name: str
    # Sliding friction as a share of static friction, and a wheel's inertia as a mass at its rim.
    sliding_share: float
    rim_mass: float

    def drive(self, direction: Motion, speeds: list[float], friction: float) -> list[Motion]:
        run = in_labtwin if self.name == "labtwin" else in_mujoco
        return run([wheel_speeds(direction.times(speed)) for speed in speeds], friction)


OURS, THEIRS = MODELS = Model("labtwin", 0.85, 1.5), Model("MuJoCo", 1, 5.9)


def kinematics_figures() -> Iterator[Figure]:
    gentle = trapezoid(LEG, 200 * INC, 100 * INC, 100 * INC)
    moves = [
        ("ahead", AHEAD, trapezoid(LEG), GOOD),
        ("to the left", LEFT, trapezoid(LEG), GOOD),
        ("a whole turn", SPIN, trapezoid(math.tau * WHEEL_CIRCLE), GOOD),
        ("half a circle", ARC, trapezoid(math.pi), GOOD),
        ("gently ahead", AHEAD, gentle, SLICK),
    ]
    for name, direction, speeds, friction in moves:
        wanted = [without_slip(direction, way) for way in travel(speeds)]
        for model in MODELS:
            pairs = list(zip(model.drive(direction, speeds, friction), wanted, strict=True))
            place, turn = max(a.distance(b) for a, b in pairs), max(abs(a.turn - b.turn) for a, b in pairs)
            case, is_ours = f"{name} on {friction}, {model.name}", model == OURS
            yield Figure(f"{case}: off its place", place * 1000, "mm", at_most=INC * 1000 if is_ours else None)
            yield Figure(f"{case}: off its heading", math.degrees(turn), "°", at_most=0.1 if is_ours else None)


def acceleration(places: list[float], first: int, last: int) -> float:
    """The slope of the line that best fits the speeds between two ticks."""
    speeds = [(b - a) / TICK for a, b in pairwise(places[first:last])]
    return statistics.linear_regression([tick * TICK for tick in range(len(speeds))], speeds).slope


def beside(name: str, model: Model, found: float, closed: float, unit: str) -> Iterator[Figure]:
    """Ours must be within 2 % of the closed form."""
    bounds = sorted(round(closed * share, 3) for share in (0.98, 1.02)) if model == OURS else []
    yield Figure(f"{name}, {model.name}", found, unit, *bounds)
    yield Figure("  its closed form", closed, unit)


def force_figures() -> Iterator[Figure]:
    """Each closed form takes the model's own sliding friction and wheels."""
    step = [SPEED] * 400
    for model in MODELS:
        pull = math.sqrt(3) * TORQUE / WHEEL_RADIUS / (MASS + 1.5 * model.rim_mass)
        poses = model.drive(LEFT, step, 2)
        yield from beside("full torque to the left", model, acceleration([p.y for p in poses], 20, 180), pull, "m/s²")

        grip = SLICK * model.sliding_share * GRAVITY
        poses, slide = model.drive(LEFT, step, SLICK), grip / math.sqrt(3)
        yield from beside("sliding to the left", model, acceleration([p.y for p in poses], 50, 400), slide, "m/s²")

        poses, spin = model.drive(SPIN, step, SLICK), grip * MASS * WHEEL_CIRCLE / INERTIA
        yield from beside("sliding on the spot", model, acceleration([p.turn for p in poses], 20, 180), spin, "rad/s²")

        poses = model.drive(AHEAD, trapezoid(LEG), SLICK)
        skid = MASS * WHEEL_CIRCLE * (grip - 2 * RAMP_UP) / (INERTIA + 4 * MASS * WHEEL_CIRCLE**2)
        found = acceleration([p.turn for p in poses], 50, 300)
        yield from beside("turning while wheel 1 slides", model, found, skid, "rad/s²")

        lost = LEG - model.drive(LEFT, trapezoid(LEG), SLICK)[-1].y
        closed = SPEED**2 / 2 * (1 / slide - 1 / RAMP_UP)
        yield from beside("way lost in a leg to the left", model, lost * 1000, closed * 1000, "mm")


def skid_figures() -> Iterator[Figure]:
    """A whole skid has no closed form. The third run gives MuJoCo our sliding friction."""
    for friction in (0.4, 0.35, 0.3, 0.2, 0.1):
        runs = [(model.name, model, friction) for model in MODELS]
        for name, model, given in [*runs, ("MuJoCo at 85 %", THEIRS, friction * OURS.sliding_share)]:
            end = model.drive(AHEAD, trapezoid(LEG), given)[-1]
            yield Figure(f"a leg ahead on {friction}, {name}: miss", end.distance(Motion(LEG)) * 1000, "mm")
            yield Figure(f"a leg ahead on {friction}, {name}: turn", math.degrees(end.turn), "°")


def ramp_figures() -> Iterator[Figure]:
    """The whole scene's first leg, which the PLC orders over CAN and the drives' own ramps shape."""
    rows = sampled("omni-robot --for 12s --set plc.input2=0 --set plc.input1=1", "drive2.shaft_speed,robot.x,robot.y")
    start = next(tick for tick, (asked, _, _) in enumerate(rows) if abs(asked) > 1e-3)
    wanted = travel([speed for speed in trapezoid(LEG) if speed])
    poses = [Motion(x, y) for _, x, y in rows[start : start + len(wanted)]]
    off = max(pose.distance(Motion(way)) for pose, way in zip(poses, wanted, strict=True))
    yield Figure("the whole scene's leg: off the trapezoid", off * 1000, "mm", at_most=2 * INC * 1000)
    yield Figure("  its start", acceleration([p.x for p in poses], 50, 450) / INC, "Inc/s²", 990, 1010)
    yield Figure("  its speed", (poses[1600].x - poses[600].x) / INC, "Inc/s", 495, 505)
    yield Figure("  its braking", -acceleration([p.x for p in poses], 1850, 2900) / INC, "Inc/s²", 396, 404)


def figures() -> Iterator[Figure]:
    yield from kinematics_figures()
    yield from force_figures()
    yield from skid_figures()
    yield from ramp_figures()
