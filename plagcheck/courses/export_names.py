"""Reads authors from the names of uploaded files, as Moodle and Canvas export them.

Papers of one author are never scored against each other. So two files share an author only on an
LMS's id. Any other name is a guess, and only labels its file.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

# "Ana Ruiz_4711_assignsubmission_file/essay.docx"; without folders, "_" stands for the "/".
_MOODLE = re.compile(
    r"(?:^|/)(?P<name>[^/]+?)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_?/|_)(?P<file>.+)"
)
# "ruizana_LATE_4711_90210_essay.docx": the user's id, then the attachment's or the word "text".
_CANVAS = re.compile(
    r"(?P<name>[^\d_A-Z][^_A-Z]*?(?:_[^\d_A-Z]+?)?)_(?:(?:LATE|late)_)?(?P<id>\d+)_"
    r"(?:(?P<attachment>\d{3,})_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
_DASH = re.compile(r" +[-–—] +")
_MOODLE_ANONYMOUS = "Participant"


@dataclass(frozen=True, slots=True)
class Origin:
    key: str
    """The same when the file is uploaded again."""
    author: str
    filename: str
    guessed: bool = False
    participant: str = ""
    """Moodle's number for the student, which holds within one assignment only."""


def attribute(paths: Sequence[str]) -> list[Origin]:
    """One origin for each path of an upload."""
    files = [PurePosixPath(path.replace("\\", "/")) for path in paths]
    exported = _from_canvas(files) | _from_moodle(files) | _from_canvas_zips(files)
    plain = _from_plain({n: file for n, file in enumerate(files) if n not in exported})
    return [exported.get(n) or plain[n] for n in range(len(files))]


def _from_moodle(files: list[PurePosixPath]) -> dict[int, Origin]:
    found = {n: hit for n, file in enumerate(files) if (hit := _MOODLE.search(str(file)))}
    ids = defaultdict(set)
    for hit in found.values():
        ids[hit["name"]].add(hit["id"])
    origins = {}
    for n, hit in found.items():
        name = hit["name"].replace("_", " ")
        if len(ids[hit["name"]]) > 1 or name == _MOODLE_ANONYMOUS:
            name = f"{name} ({hit['id']})"
        filename = PurePosixPath(hit["file"]).name
        origins[n] = Origin(f"moodle:{name}", name, filename, participant=hit["id"])
    return origins


def _from_canvas(files: list[PurePosixPath]) -> dict[int, Origin]:
    found = {n: hit for n, file in enumerate(files) if (hit := _CANVAS.fullmatch(file.name))}
    # Canvas never repeats an attachment's id; "hist_101_2024_ruiz.pdf" and its like do.
    attachments = Counter(hit["attachment"] for hit in found.values())
    # One such name alone may be anybody's "hist_101_2024_ruiz.pdf". An export holds a class.
    alone = len({hit["id"] for hit in found.values()}) < 2
    return {
        n: Origin(f"canvas:{hit['name']}:{hit['id']}", hit["name"], hit["file"], guessed=alone)
        for n, hit in found.items()
        if hit["attachment"] is None or attachments[hit["attachment"]] == 1
    }


def _from_canvas_zips(files: list[PurePosixPath]) -> dict[int, Origin]:
    """The names inside a student's zip are the student's choice, and could be a classmate's."""
    outermost = [_first_canvas_zip(file) for file in files]
    handed_in = list(dict.fromkeys(outermost))
    origins = {handed_in[n]: origin for n, origin in _from_canvas(handed_in).items()}
    if len({origin.key for origin in origins.values()}) < 2:
        return {}  # "hist_101_2024_class.zip" holds a whole class
    return {
        n: replace(origins[outer], filename=file.name)
        for n, (file, outer) in enumerate(zip(files, outermost, strict=True))
        if outer != file and outer in origins and not _MOODLE.search(str(outer))
    }


def _first_canvas_zip(file: PurePosixPath) -> PurePosixPath:
    """The file itself if it lies in none."""
    zips = (folder for folder in reversed(file.parents) if folder.suffix.lower() == ".zip")
    return next((folder for folder in zips if _CANVAS.fullmatch(folder.name)), file)


def _from_plain(files: dict[int, PurePosixPath]) -> dict[int, Origin]:
    """Each file is an author of its own, named after its folder if it is alone in there."""
    in_folder = Counter(file.parent for file in files.values())
    stems = Counter(file.stem for file in files.values())
    labels = _labels(list(stems))
    origins, taken = {}, set()
    for n, file in files.items():
        folder = file.parent.name
        if folder and in_folder[file.parent] == 1 and len(files) > 1:
            wanted = folder
        elif folder and file.stem not in labels and (stems[file.stem] > 1 or len(files) == 1):
            wanted = f"{folder}/{file.stem}"  # either may be the name: "late/ana", "ana/essay"
        else:
            wanted = file.stem
        name, count = wanted, 1
        while name in taken:
            count += 1
            name = f"{wanted} ({count})"
        taken.add(name)
        origins[n] = Origin(f"file:{name}", labels.get(name, name), file.name, guessed=True)
    return origins


def _labels(stems: list[str]) -> dict[str, str]:
    """The name in "Ana Ruiz - essay", or in "Essay - Ana Ruiz" where a class's all begin alike."""
    pieces = {stem: found for stem in stems if len(found := _DASH.split(stem.strip())) > 1}
    alike = len(pieces) > 2 and len({found[0] for found in pieces.values()}) == 1
    return {stem: found[-1 if alike else 0] for stem, found in pieces.items()}
