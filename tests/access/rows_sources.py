from plagcheck.corpus.models import Document
from plagcheck.sources.models import Repository
from tests.access.rows_pages import page_and_form
from tests.access.table import ADMINISTRATOR, REVIEWERS, STAFF, Row

SITE = {"site": "books.example"}


def prepare(world):
    world.repository = Repository.objects.create(url="https://repository.example/oai")
    Document.objects.filter(id=world.source.id).update(url="https://books.example/one")


ROWS = [
    Row("GET", "/library/web", ADMINISTRATOR),
    Row("POST", "/library/web/wikipedia", ADMINISTRATOR, {"action": "on"}),
    *page_and_form("/library/addresses", STAFF, {"addresses": "https://books.example/two"}),
    *page_and_form("/library/repositories", ADMINISTRATOR, {"url": "https://other.example/oai"}),
    Row("POST", "/library/repositories/{repository.id}", ADMINISTRATOR, {"action": "stop"}),
    Row("POST", "/submissions/{submission.id}/site", REVIEWERS, SITE),
]
