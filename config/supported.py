"""Says plainly if this machine lacks wheels for the dependencies, before pip fails at length.

`make` runs it before anything is installed, so it must work alone and on any Python 3.
"""

import platform
import sys

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
OLDEST_GLIBC = (2, 28)
PROCESSORS = ("x86_64", "aarch64", "arm64")

_NEEDS = (
    "plagcheck needs Python 3.11 to 3.14, on Linux for x86-64 or arm64 with glibc 2.28 or later "
    "(Debian 10, Ubuntu 20.04, RHEL 8)."
)
_DOCKER = " The Docker image runs anywhere: see docs/operations.md."


def obstacle(python: "tuple[int, ...]", system: str, processor: str, glibc: str) -> str:
    """Empty if there is none. macOS is not tested, but nothing is known to stand in its way."""
    if not OLDEST_PYTHON <= python <= NEWEST_PYTHON:
        version = ".".join(map(str, python))
        return "This is Python " + version + ". Name another, as in: make run PYTHON=python3.13"
    if system not in ("Linux", "Darwin") or processor not in PROCESSORS:
        return "This is " + system + " on " + processor + "." + _DOCKER
    if system == "Linux" and not glibc:
        return "This Linux has no glibc, as Alpine has none." + _DOCKER
    if system == "Linux" and tuple(map(int, glibc.split(".")[:2])) < OLDEST_GLIBC:
        return "This Linux has glibc " + glibc + "." + _DOCKER
    return ""


def main() -> None:
    library, version = platform.libc_ver()
    glibc = version if library == "glibc" else ""
    found = obstacle(sys.version_info[:2], platform.system(), platform.machine(), glibc)
    if found:
        sys.exit(_NEEDS + "\n" + found + "\nTo try all the same, add ANY_PLATFORM=1.")


if __name__ == "__main__":
    main()
