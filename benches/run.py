"""Prints labtwin's figures beside their targets. `scripts/bench` builds a release and calls this."""

import importlib
import sys

from measure import forget_cached_binary

# Each is a module here with `figures() -> Iterator[Figure]`.
BENCHMARKS = [
    "manipulator",
    "structured_text",
    "omni_robot",
    "links",
    "replies",
    "profibus",
    "tg_motion",
    "workbench",
    "grading",
    "scaling",
    "physics",
]


def main(names: list[str]) -> int:
    if unknown := set(names) - set(BENCHMARKS):
        print(f"no benchmark {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}", file=sys.stderr)
        return 2
    forget_cached_binary()
    missed = 0
    for name in names or BENCHMARKS:
        print(name)
        for figure in importlib.import_module(name).figures():
            print(f"  {figure}", flush=True)
            missed += not figure.is_met()
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
