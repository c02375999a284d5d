"""`notices.py TARGET FILE` writes the licences of all that labtwin is built from for one of Rust's targets."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

Crate = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"(^|[/_-])((un)?licen[cs]es?|copying|copyright|notice)\b|^fonts/.*\.txt$", re.IGNORECASE)
# These ask for no notice beside a binary.
UNDEMANDING = {"BSL-1.0", "CC0-1.0", "MIT-0"}
PREFACE = """labtwin is built from the works below. Each text follows the names of those that it covers.
The source of a crate is at https://crates.io/crates/NAME/VERSION, and is used unchanged.
SQLite, which libsqlite3-sys holds, is in the public domain.
"""


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip("\n")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def crates(target: str) -> list[Crate]:
    """`cargo metadata` also lists those of tests, of other systems and of unused features."""
    tree = cargo("tree", "--target", target, "--edges", "normal", "--prefix", "none", "--color", "never")
    used = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    known = json.loads(cargo("metadata", "--format-version", "1"))["packages"]
    return [crate for crate in known if crate["source"] and (crate["name"], crate["version"]) in used]


def mit(holders: str) -> str:
    return re.sub(r"Copyright \(c\) .*", lambda _: f"Copyright (c) {holders}", read(ROOT / "LICENSE-MIT"), count=1)


def standard_text(crate: Crate) -> str:
    """For a crate that is published without the text of its licence."""
    names = set(re.findall(r"[\w.-]+", crate["license"] or ""))
    if "Apache-2.0" in names:
        return read(ROOT / "LICENSE-APACHE")
    if "MIT" in names:
        return mit(", ".join(crate["authors"]) or f"the authors of {crate['name']}")
    if names & UNDEMANDING:
        return "These licences ask for no notice beside a binary."
    sys.exit(f"{crate['name']} has no licence file, and notices.py has no text for {crate['license']}")


def texts(crate: Crate) -> list[str]:
    folder = Path(crate["manifest_path"]).parent
    paths = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    found = [path for path in paths if LICENCE_FILE.search(path) and not re.search(r"^tests/|\.rs$", path)]
    # A file further down is that of a font or of borrowed code.
    has_own = any("/" not in path or path.startswith("LICENSES/") for path in found)
    return [read(folder / path) for path in found] + ([] if has_own else [standard_text(crate)])


def notices(target: str) -> str:
    works = [
        ("The fonts Inter and JetBrains Mono (OFL-1.1)", [read(ROOT / "assets/fonts/OFL.txt")]),
        ("The font Phosphor Icons (MIT)", [mit("Phosphor Icons")]),
        ("Rust's standard library (MIT OR Apache-2.0)", [read(ROOT / "LICENSE-APACHE")]),
        *((f"{crate['name']} {crate['version']} ({crate['license']})", texts(crate)) for crate in crates(target)),
    ]
    # Many texts differ only in their white space.
    wording: dict[str, str] = {}
    covered: defaultdict[str, list[str]] = defaultdict(list)
    for name, its_texts in works:
        for text in its_texts:
            covered[wording.setdefault("".join(text.split()), text)].append(name)
    sections = ("\n".join(["=" * 80, *names, "-" * 80, text, ""]) for text, names in covered.items())
    return "\n".join([PREFACE, *sections])


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(notices(sys.argv[1]), encoding="utf-8")
