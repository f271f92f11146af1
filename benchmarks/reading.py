"""Reading PDFs and Word files in a warm worker, the PDFs beside pdftotext."""

import argparse
import resource
import statistics
import subprocess
import time
from functools import partial
from pathlib import Path

import psutil

from benchmarks import figures
from plagcheck.extract import ExtractError, extract


def processor_seconds() -> float:
    """Of this process, the parser's, and the programs that either has run."""
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    spent = time.process_time() + ended.ru_utime + ended.ru_stime
    for parser in Path("/proc/thread-self/children").read_text().split():
        nanoseconds = int(Path(f"/proc/{parser}/schedstat").read_text().split()[0])
        times = psutil.Process(int(parser)).cpu_times()  # too coarse for the parser's own
        spent += nanoseconds / 1e9 + times.children_user + times.children_system
    return spent


def with_pdftotext(path: Path) -> None:
    subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True)


def times_of(path: Path, rounds: int) -> dict[str, float] | None:
    """None for a file that is refused."""
    data = path.read_bytes()
    try:
        words = len(extract(data).text.split())
    except ExtractError:
        return None
    rivals = {"plagcheck": partial(extract, data)}
    if path.suffix == ".pdf":
        rivals["pdftotext"] = partial(with_pdftotext, path)
    return figures.best_of(rounds, rivals, processor_seconds) | {"words": words}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="of .pdf and .docx files")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    for folder in args.folders:
        for suffix in ("pdf", "docx"):
            paths = sorted(folder.rglob(f"*.{suffix}"))
            if found := [times for path in paths if (times := times_of(path, args.rounds))]:
                show(f"{folder.name}, {len(found)} {suffix}", found)


def show(name: str, found: list[dict[str, float]]) -> None:
    total = {key: sum(times[key] for times in found) for key in found[0]}
    figures.show(f"{name}: words per file", total["words"] / len(found))
    figures.show(f"{name}: per file", total["plagcheck"] / len(found) * 1000, "ms")
    if "pdftotext" in total:
        ratios = [times["plagcheck"] / times["pdftotext"] for times in found]
        figures.at_most(f"{name}: against pdftotext", total["plagcheck"] / total["pdftotext"], 6)
        figures.show(f"{name}: the median file", statistics.median(ratios), "×")
        figures.show(f"{name}: the worst file", max(ratios), "×")


if __name__ == "__main__":
    main()
