from plagcheck.reports import bundles
from tests.access.rows_api import COURSE, PAPER, call
from tests.access.rows_pages import page_and_form
from tests.access.table import REVIEWERS, Row
from tests.support.prose import prose
from tests.support.school import as_file

AUTHOR = "authors/{namesake.author_id}"
PAIR = "submissions/{namesake.id}/same-author"


def prepare(world):
    for name in ("namesake", "other_namesake"):
        files = [(as_file(prose("namesake", 40)), "essay.txt")]
        (paper,) = bundles.submit_all(world.assignment, files, world.teacher).submissions
        setattr(world, name, paper)
    world.settle()


ROWS = [
    *page_and_form(f"/{COURSE}/authors", REVIEWERS),
    *page_and_form("/authors/{submission.author_id}", REVIEWERS, {"change": "rename", "name": "A"}),
    Row("POST", f"/{PAIR}/{{other_namesake.id}}", REVIEWERS, {"same": "yes"}),
    call("GET", f"{COURSE}/authors", REVIEWERS),
    call("PATCH", AUTHOR, REVIEWERS, {"name": "Nina"}),
    call("POST", f"{AUTHOR}/merge", REVIEWERS, lambda w: {"other": str(w.submission.author_id)}),
    call("POST", f"{AUTHOR}/split", REVIEWERS, lambda w: {"submissions": [str(w.namesake.id)]}),
    call("PUT", f"{PAPER}/author", REVIEWERS, {"author": "s1"}),
    call("GET", PAIR, REVIEWERS),
    call("POST", PAIR, REVIEWERS, lambda w: {"other": str(w.other_namesake.id), "same": False}),
]
