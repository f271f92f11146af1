from plagcheck.courses.access import Sight, Viewer
from plagcheck.reviews import feedback, links
from tests.access.table import EVERYONE, NOBODY, NOTE, READERS, REVIEWERS, Row
from tests.support.prose import prose

TEXT = {"text": "Where is this from?"}


def prepare(world):
    teacher = Viewer(world.teacher)
    world.private_comment = feedback.comment(teacher, world.submission, NOTE)
    world.comment = feedback.comment(teacher, world.submission, "For Aurelia", shared=True)
    # A link works for whoever holds it, so these lead to a paper with nothing secret in it.
    paper = world.submit(prose("commented", 40), "commented", store=False)
    world.settle()
    world.linked_comment = feedback.comment(teacher, paper, "Well put.", shared=True)
    world.commenting = links.issue(paper, Sight.REVIEW, by=world.teacher, may_review=True)
    world.answering = links.issue(paper, Sight.REPORT, by=world.teacher, may_answer=True)
    world.reading = links.issue(paper, Sight.REPORT, by=world.teacher)


def forms(report, comment, writers, answerers):
    return [
        Row("POST", f"{report}/comments", writers, TEXT),
        Row("POST", f"{report}/comments/{comment}/share", writers),
        Row("POST", f"{report}/comments/{comment}/withdraw", writers),
        Row("POST", f"{report}/comments/{comment}/answer", answerers, TEXT),
    ]


API = "/api/v1/submissions/{submission.id}/comments"
ROWS = [
    *forms("/submissions/{submission.id}", "{comment.id}", REVIEWERS, READERS),
    *forms("{commenting}", "{linked_comment.id}", EVERYONE, EVERYONE),
    *forms("{answering}", "{linked_comment.id}", NOBODY, EVERYONE),
    *forms("{reading}", "{linked_comment.id}", NOBODY, NOBODY),
    Row("POST", "{answering}/comments/{comment.id}/answer", NOBODY, TEXT),
    Row("GET", API, READERS, token=True),
    Row("POST", API, REVIEWERS, json=TEXT, token=True),
    Row("POST", API + "/{private_comment.id}/share", REVIEWERS, token=True),
    Row(
        "POST", API + "/{private_comment.id}/answers", REVIEWERS, json=TEXT, token=True, status=422
    ),
    Row("POST", API + "/{comment.id}/answers", READERS, json=TEXT, token=True),
    Row("DELETE", API + "/{comment.id}", REVIEWERS, token=True),
]
