"""Starting the labtwin under test, which the LABTWIN environment variable names."""

import os
import re
import subprocess
from typing import Self

BINARY = os.environ["LABTWIN"]


def run(line: str) -> subprocess.CompletedProcess[str]:
    """Runs one command to its end. The line is split at white space."""
    return subprocess.run([BINARY, *line.split()], check=False, capture_output=True, encoding="utf-8", timeout=120)


def printed(output: str) -> dict[str, str]:
    return dict(line.split("=", 1) for line in output.splitlines())


class Lab:
    """A labtwin that runs in the background, from the moment when its link is up."""

    def __init__(self, line: str) -> None:
        self.process = subprocess.Popen(
            [BINARY, *line.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
        )
        assert self.process.stderr
        for message in self.process.stderr:
            if ready := re.fullmatch(r"link \w+ ready at (\S+://127\.0\.0\.1:(\d+)\S*)\n", message):
                self.url, self.port = ready[1], int(ready[2])
                return
        raise AssertionError(f"labtwin {line} opened no link")

    def wait(self) -> dict[str, str]:
        """What it printed, once it has ended well."""
        output, self.messages = self.process.communicate(timeout=120)
        assert self.process.returncode == 0, self.messages
        return printed(output)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self.process.returncode is None:
            self.process.kill()
            self.process.communicate()
