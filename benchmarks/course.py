"""All reports of one course, through the API and the workers, beside copydetect pair by pair.

Word files and PDFs are made from the same texts, with LibreOffice.
"""

import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import psutil

from benchmarks import corpus, database, figures
from tests.support.installation import Installation
from tests.support.zips import zip_of

CLIENTS = 2
FORMATS = {"docx": 1.2, "pdf": 1.5}  # with their goals
CONVERTED_AT_ONCE = 200  # LibreOffice silently leaves out the rest of a longer list

# Its defaults, but for the filter that is meant for program code. It writes no report.
PEER = """
import sys
from copydetect import CopyDetector
CopyDetector([sys.argv[1]], extensions=["txt"], disable_filtering=True, silent=True).run()
"""


def one_by_one(site: Installation, assignment: str, files: list[Path]) -> None:
    def send(file: Path) -> None:
        fields = {"assignment": assignment, "author": file.stem}
        upload = {"file": (file.name, file.read_bytes())}
        site.api("POST", "submissions", data=fields, files=upload).raise_for_status()

    with ThreadPoolExecutor(CLIENTS) as threads:
        list(threads.map(send, files))


def as_zip(site: Installation, assignment: str, files: list[Path]) -> None:
    bundle = zip_of({f"Student {file.stem}/{file.name}": file.read_bytes() for file in files})
    upload = {"file": ("class.zip", bundle)}
    site.api("POST", f"assignments/{assignment}/imports", files=upload).raise_for_status()


def converted(files: list[Path], suffix: str) -> list[Path]:
    folder = files[0].parent.with_name(suffix)
    command = ["soffice", f"-env:UserInstallation={folder.as_uri()}-profile", "--headless"]
    for first in range(0, len(files), CONVERTED_AT_ONCE):
        some = map(str, files[first : first + CONVERTED_AT_ONCE])
        options = ["--convert-to", suffix, "--outdir", str(folder)]
        subprocess.run([*command, *options, *some], check=True, capture_output=True)
    return [folder / f"{file.stem}.{suffix}" for file in files]


def role(process: psutil.Process) -> str:
    command = " ".join(process.cmdline())
    return next((n for n in ("postgres", "gunicorn", "celery") if n in command), "others")


def processor_seconds(site: Installation) -> Counter[str]:
    spent: Counter[str] = Counter()
    for process in site.processes():
        with suppress(psutil.NoSuchProcess):
            spent[role(process)] += sum(process.cpu_times()[:4])
    return spent


def largest_worker(site: Installation) -> float:
    """The most megabytes that any of the present ones ever had resident, as Linux counts it."""
    peaks = []
    for process in site.processes():
        with suppress(psutil.NoSuchProcess, OSError):
            if role(process) == "celery":
                status = Path(f"/proc/{process.pid}/status").read_text()
                peaks += re.findall(r"VmHWM:\s*(\d+)", status)
    return max(map(int, peaks)) * 1024 / 1e6


def course(name: str, hand_in: Callable[..., None], files: list[Path]) -> float:
    """The seconds until every report is current, in a new installation."""
    with (
        tempfile.TemporaryDirectory() as scratch,
        database.own_installation(Path(scratch)).serve() as site,
    ):
        assignment = site.assignment()
        before, began = processor_seconds(site), time.perf_counter()
        hand_in(site, assignment, files)
        memory = 0.0
        while site.api("GET", "status").json()["pending"]:
            memory = max(memory, largest_worker(site))  # one that has grown is soon replaced
            time.sleep(0.2)
        took, spent = time.perf_counter() - began, processor_seconds(site) - before
        memory = max(memory, largest_worker(site))
        [(reports,)] = site.sql("SELECT count(*) FROM reports_report")
    figures.show(f"plagcheck, {name}", took, "s", f"{reports:,} reports")
    for part, seconds in spent.most_common():
        figures.show(f"  processor time per essay: {part}", 1000 * seconds / len(files), "ms")
    figures.at_most("  the largest worker process", memory, 250, "MB")
    return took


def copydetect(folder: Path) -> float:
    took = figures.seconds(lambda: subprocess.run([sys.executable, "-c", PEER, folder], check=True))
    figures.show("copydetect", took, "s")
    return took


def main() -> None:
    parser = corpus.parser(__doc__, 1000)
    parser.add_argument("--no-peer", action="store_true", help="leave copydetect out")
    parser.add_argument("--formats", action="store_true", help="as Word files and PDFs too")
    parser.add_argument("--rounds", type=int, default=3, help="the ratios are of their medians")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = corpus.write(corpus.sample(args.folders, args.count), Path(scratch, "essays"))
        files = sorted(folder.iterdir())
        works = {"text": partial(course, "a request each", one_by_one, files)}
        works["zip"] = partial(course, "a zip", as_zip, files)
        if not args.no_peer:
            works["peer"] = partial(copydetect, folder)
        for suffix in FORMATS if args.formats else ():
            works[suffix] = partial(course, f"as {suffix}", one_by_one, converted(files, suffix))
        rounds = [{name: work() for name, work in works.items()} for _ in range(args.rounds)]
    took = {name: median(times[name] for times in rounds) for name in works}
    if not args.no_peer:
        figures.at_least("As fast as copydetect, a request each", took["peer"] / took["text"], 2)
        figures.at_least("As fast as copydetect, a zip", took["peer"] / took["zip"], 3)
    for suffix in FORMATS if args.formats else ():
        figures.at_most(f"As {suffix}, against text", took[suffix] / took["text"], FORMATS[suffix])


if __name__ == "__main__":
    main()
