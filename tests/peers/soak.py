"""Scenes under seeded faults: no panic, no growth in memory, and recovery after each fault that allows it.

`scripts/soak [TIME] [SCENE…] [--seed N]` runs it, and as a `unittest` module it is the short form.

A run is cut into equal rounds. The first has no fault, and shows what health is in this scene: which buses carry
frames without errors, and what state each station is in. Every later round has one fault of a few seconds. Then an
operator presses the scene's reset buttons. From RECOVERY seconds into the round until its end, the scene must be as
healthy as it was in the first. LASTING lists the faults after which it need not be.
"""

import argparse
import csv
import itertools
import os
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from labtwin import BINARY, run

SCENES = Path(__file__).parents[2] / "scenes"
# A lab takes 64 faults, those still to come and the scene's own included.
MOST_FAULTS = 60
# Seconds into a round. A fault begins within 2 s, and lasts up to 3 s. A legacy drive then boots for 4 s.
FAULT_STARTS, FAULT_LASTS, RESET, RECOVERY, SHORTEST_ROUND = (0.5, 2), (0.05, 3), 10, 14, 20
# The allocator and the CSV's buffers account for less than this.
MOST_GROWTH_MB = 1
# Otherwise glibc keeps the first large block that is freed, such as a PLC's memory, which would look like growth.
ALLOCATOR = {"MALLOC_MMAP_THRESHOLD_": str(128 << 10)}

# The tags that say whether a station is on its bus and at work.
STATES = r".*\.(online|running|faulted|exchanging|dp_online|nmt|state|pairs|enabled|error)"
# What the operator presses after each fault.
RESETS = {
    "manipulator": ["arm.start"],
    "omni-robot": ["plc.reset"],
    "canopen-drive": ["master.input2"],
    "tg-motion": ["tg.restart"],
    "arm-sorting": ["arm.start"],
    "can-enable-drive": ["plc.input2"],
    "tg-move": ["tg.restart"],
    "tg-circle": ["tg.restart"],
}
# What gives work to a scene that would wait. It is pressed at each round's start, so that the fault meets a move.
STARTS = {
    "omni-robot": ["plc.input2"],
    "lamp-and-timer": ["button.pressed"],
    "conveyor-count": ["start.pressed"],
    "arm-one-axis": ["arm.start"],
    "arm-homing": ["arm.start"],
    "arm-pick-and-place": ["arm.start"],
    "arm-sorting": ["arm.start"],
    "arm-hidden-fault": ["arm.start"],
    "epsnet-sharing": ["run.pressed"],
    "can-enable-drive": ["plc.input1"],
    "robot-square": ["plc.input2"],
    "robot-slip": ["plc.input1"],
    "dp-will-not-start": ["button.pressed"],
    "tg-move": ["start.pressed"],
    "tg-circle": ["start.pressed"],
}
# The scene, the faults, the tags that may stay changed from then on, and why.
LASTING: list[tuple[str, str, str, str]] = [
    ("can-sdo-nmt", "power:drive", r"can\.frames", "the heartbeat is switched on by a frame that is sent once"),
    ("can-pdo-sync", "power:(left|right)", r"(left|right)\.(nmt|state)|can\.frames", "each frame is sent once"),
    ("can-first-robot", "power:drive", r"drive\d\.(nmt|state)", "the solution starts the drives once"),
    *(
        (scene, "noise:can=0.2", r"drive\d\.state", "going bus-off faults a drive, and the chassis resets none")
        for scene in ("robot-square", "robot-slip")
    ),
    *(
        (scene, r"\w+:servos|stuck:table\.(low|high)", r"servo\d\.error", "the solution resets no servo")
        for scene in ("tg-move", "tg-circle")
    ),
]

Row = dict[str, str]


@dataclass
class Scene:
    name: str
    # Its parts as prefix and bundled name: itself, and what it includes.
    stations: list[tuple[str, str]]
    # The type of each tag.
    tags: dict[str, str]
    # The tags at which a wire starts.
    wired: list[str]

    @staticmethod
    def read(name: str) -> "Scene":
        def text(scene: str) -> str:
            return (SCENES / scene / "scene.ron").read_text(encoding="utf-8")

        listed = run(f"tags {name}")
        assert listed.returncode == 0, listed.stderr
        tags = dict(line.split()[:2] for line in listed.stdout.splitlines())
        included = re.findall(r'"(\w+)": \(scene: "([\w-]+)"', text(name))
        stations = [("", name), *((f"{prefix}.", scene) for prefix, scene in included)]
        wired = [
            prefix + tag for prefix, scene in stations for tag in re.findall(r'\(from: "(\S+)", to: ', text(scene))
        ]
        return Scene(name, stations, tags, wired)

    def having(self, tag: str) -> list[str]:
        """The devices or buses that have this tag."""
        return [name.removesuffix(f".{tag}") for name in self.tags if name.endswith(f".{tag}")]

    def listed(self, table: dict[str, list[str]]) -> list[str]:
        return [prefix + tag for prefix, scene in self.stations for tag in table.get(scene, [])]

    def watched(self) -> list[str]:
        counters = [f"{bus}.{counter}" for bus in self.having("frames") for counter in ("frames", "errors")]
        return counters + [tag for tag in self.tags if re.fullmatch(STATES, tag)]

    def excuses(self, fault: str, tag: str) -> bool:
        return any(
            scene == name and re.match(faults, fault.replace(f":{prefix}", ":", 1)) and re.fullmatch(prefix + tags, tag)
            for prefix, name in self.stations
            for scene, faults, tags, _ in LASTING
        )


def deal(scene: Scene, dice: random.Random) -> Iterator[str]:
    """Faults without end. The kinds take turns, and so do the targets of each kind."""
    buses, devices, arms = scene.having("frames"), scene.having("power"), scene.having("pallet_90")
    sensors = [[f"{arm}.at_{place}" for place in ("0", "90", "180", "in", "out", "top", "bottom")] for arm in arms]
    switches = [tag for tag in scene.wired if scene.tags.get(tag, "BOOL") == "BOOL"]
    contacts, signals = (sum(sensors, tags) for tags in (switches, scene.wired))
    axes = [f"{arm}.{axis}" for arm in arms for axis in ("angle", "reach", "drop")]
    # A machine's joint is no device, so it is jammed by its position.
    axes += [part if part in devices else f"{part}.position" for part in scene.having("blocked")]
    kinds = [
        [f"cut:{bus}" for bus in buses],
        [f"noise:{bus}={chance}" for bus in buses for chance in (0.001, 0.01, 0.2)],
        [f"delay:{bus}={delay}ms" for bus in buses for delay in (5, 100, 900)],
        [f"power:{device}" for device in devices],
        [f"jam:{target}" for target in axes + scene.having("brake")],
        [f"stuck:{tag}={value}" for tag in signals for value in (0, 1)],
        [f"delay:{tag}=200ms" for tag in signals],
        [f"bounce:{tag}" for tag in contacts],
        [f"swap:{a}={b}" for group in [switches, *sensors] for a, b in itertools.combinations(group, 2)],
    ]
    decks = [itertools.cycle(dice.sample(kind, len(kind))) for kind in kinds if kind]
    return map(next, itertools.cycle(dice.sample(decks, len(decks))))


@dataclass
class Plan:
    """Times are in seconds. Round 0 has no fault, and round N has `faults[N - 1]`."""

    scene: Scene
    seed: int
    round_length: int
    faults: list[str]

    @staticmethod
    def draw(scene: Scene, seconds: int, seed: int) -> "Plan":
        dice, rounds = random.Random(f"{scene.name} {seed}"), min(seconds // SHORTEST_ROUND, MOST_FAULTS + 1)
        length, faults = -(-seconds // rounds), []
        for number, fault in zip(range(1, rounds), deal(scene, dice), strict=False):
            start = number * length + dice.uniform(*FAULT_STARTS)
            faults.append(f"{fault}@{start:.3f}s..{start + dice.uniform(*FAULT_LASTS):.3f}s")
        return Plan(scene, seed, length, faults)

    def arguments(self) -> list[str]:
        starts = range(0, (len(self.faults) + 1) * self.round_length, self.round_length)
        options = ["run", self.scene.name, "--for", f"{starts.stop}s", "--seed", str(self.seed), "--lang", "en"]
        presses = [(tag, start) for tag in self.scene.listed(STARTS) for start in starts]
        presses += [(tag, start + RESET) for tag in self.scene.listed(RESETS) for start in starts]
        for tag, at in presses:
            options += ["--set", f"{tag}=1@{at}s", "--set", f"{tag}=0@{at + 0.5}s"]
        return options + [word for fault in self.faults for word in ("--fault", fault)]


@dataclass
class Outcome:
    problems: list[str] = field(default_factory=list)
    # The resident megabytes, early and late in the run.
    memory: tuple[float, float] | None = None
    excused: int = 0


def health(rows: list[Row]) -> dict[str, object]:
    """Whether each counter rose in these samples, and the values that each state took."""
    return {
        tag: ("rising" if rows[0][tag] != rows[-1][tag] else "still")
        if tag.endswith((".frames", ".errors"))
        else " and ".join(sorted({row[tag] for row in rows}))
        for tag in rows[0]
        if tag != "time"
    }


def judge_recovery(plan: Plan, rows: list[Row], outcome: Outcome) -> None:
    """There is a row for each second."""
    length = plan.round_length
    healthy, *later = (health(rows[start + RECOVERY : start + length]) for start in range(0, len(rows) - 1, length))
    before = healthy
    for number, (fault, found) in enumerate(zip(plan.faults, later, strict=True), 1):
        # What stays wrong is told once, with the fault that began it.
        for tag in (tag for tag in healthy if found[tag] not in (healthy[tag], before[tag])):
            if any(plan.scene.excuses(earlier, tag) for earlier in plan.faults[:number]):
                outcome.excused += 1
            else:
                outcome.problems.append(f"after {fault}, {tag} is {found[tag]}, not {healthy[tag]}")
        before = found


def judge_memory(megabytes: list[float], outcome: Outcome) -> None:
    """The last tenth of the samples against the third tenth, by when every buffer has been in use."""
    if tenth := len(megabytes) // 10:
        early, late = statistics.median(megabytes[2 * tenth : 3 * tenth]), statistics.median(megabytes[-tenth:])
        outcome.memory = early, late
        if late - early > MOST_GROWTH_MB:
            outcome.problems.append(f"resident memory grew from {early:.1f} to {late:.1f} MB")


def resident_megabytes(process: subprocess.Popen[bytes], outputs: Path) -> Iterator[float]:
    """From when the scene is loaded and the CSV begun, until the end. Only Linux tells.

    The binary's own pages are left out: a fault's first use of some code is no growth.
    """
    while process.poll() is None:
        with suppress(OSError):
            if any(outputs.iterdir()):
                found = re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
                if found:
                    yield int(found[1]) * 1024 / 1e6
        time.sleep(0.01)


def soak(plan: Plan) -> Outcome:
    outcome = Outcome()
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as messages:
        table = Path(folder, "health.csv")
        sampling = ["--print", ",".join(plan.scene.watched()), "--csv", str(table), "--every", "1s"]
        with subprocess.Popen(
            [BINARY, *plan.arguments(), *sampling],
            stdout=subprocess.DEVNULL,
            stderr=messages,
            env=os.environ | ALLOCATOR,
        ) as lab:
            judge_memory(list(resident_megabytes(lab, Path(folder))), outcome)
        messages.seek(0)
        said = messages.read().decode()
        if lab.returncode or "panicked" in said:
            outcome.problems.append(f"it ended with status {lab.returncode}, after:\n{said[-2000:]}")
        if table.exists():
            with table.open(encoding="utf-8") as lines:
                judge_recovery(plan, list(csv.DictReader(lines)), outcome)
    return outcome


def bundled() -> list[str]:
    return [line.split()[0] for line in run("list").stdout.splitlines()]


def seconds_of(written: str) -> int | None:
    found = re.fullmatch(r"(\d+)(s|min|h)", written)
    return found and int(found[1]) * {"s": 1, "min": 60, "h": 3600}[found[2]]


def main() -> int:
    parser = argparse.ArgumentParser("scripts/soak", usage="%(prog)s [TIME] [SCENE…] [--seed N]")
    parser.add_argument("words", nargs="*", help="simulated time for each scene (8h), and bundled scenes (all)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="draws other faults")
    options = parser.parse_intermixed_args()
    names, known = options.words, bundled()
    seconds = seconds_of(names.pop(0)) if names and names[0][:1].isdigit() else 8 * 3600
    if not seconds or seconds < 2 * SHORTEST_ROUND:
        parser.error(f"give a time of at least {2 * SHORTEST_ROUND}s, such as 90s, 10min or 8h")
    if unknown := [name for name in names if name not in known]:
        parser.error(f"no scene {', '.join(unknown)}; `labtwin list` names them")
    failed = 0
    for name in names or known:
        plan = Plan.draw(Scene.read(name), seconds, options.seed)
        outcome = soak(plan)
        memory = "{:.1f} MB, then {:.1f}".format(*outcome.memory) if outcome.memory else "memory not measured"
        verdict = "FAIL" if outcome.problems else "PASS"
        print(f"{verdict} {name}: {len(plan.faults)} faults, {outcome.excused} lasting changes, {memory}", flush=True)
        if outcome.problems:
            failed += 1
            print(*outcome.problems, shlex.join(["labtwin", *plan.arguments()]), sep="\n", flush=True)
    return 1 if failed else 0


class ShortForm(unittest.TestCase):
    def test_every_demonstration_bears_its_faults(self) -> None:
        names = [name for name in bundled() if "number:" not in (SCENES / name / "scene.ron").read_text("utf-8")]
        self.assertIn("whole-lab", names)
        for name in names:
            with self.subTest(name):
                self.assertEqual(soak(Plan.draw(Scene.read(name), 60, seed=0)).problems, [])


if __name__ == "__main__":
    sys.exit(main())
