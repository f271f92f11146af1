import pytest

from plagcheck.corpus.models import LIBRARY, Document
from plagcheck.sources.models import Entry, Repository
from tests.support.prose import prose
from tests.support.searching import ARTICLE, essay, let_time_pass, turn_on

TEXT = {"Content-Type": "text/plain"}


def library():
    return dict(Document.objects.filter(scope=LIBRARY).values_list("title", "text"))


def test_a_pasted_list_is_read_and_earlier_reports_follow(school, web):
    paper, url = school.submit(essay()), web.publish("/article", ARTICLE, title="Lava")
    web.answers["/notes.txt"] = (503, {}, "")
    teacher = school.client(school.teacher)
    pasted = {"addresses": f"{url}\n\n{url}#part\n{web.url}/gone\n{web.url}/notes.txt"}
    teacher.post("/library/addresses", pasted)
    assert not Entry.objects.exists()  # no administrator has agreed
    turn_on("cited")
    teacher.post("/library/addresses", pasted)
    assert [(s.kind, s.url) for s in school.report(paper).sources] == [("library", url)]
    assert "answered 404" in teacher.get("/library/addresses").text
    web.answers["/notes.txt"] = (200, TEXT, prose("notes"))
    teacher.post("/library/addresses", {"addresses": url})
    let_time_pass(school)
    assert library() == {"Lava": ARTICLE, "notes.txt": prose("notes")}


@pytest.mark.parametrize("line", ["my notes", "javascript:alert(1)", "http://", "example"])
def test_a_line_that_is_no_address_is_named(school, line):
    form = {"addresses": f"10.5555/lava\n{line}"}
    answer = school.client(school.administrator).post("/library/addresses", form)
    assert f"not one web address or DOI: {line}" in answer.text and not Entry.objects.exists()


def record(name, link="", day="2026-01-01", abstract=""):
    fields = f"<title>{name}</title><identifier>{link}</identifier>"
    return (
        f"<record><header><identifier>oai:{name}</identifier><datestamp>{day}</datestamp></header>"
        f'<metadata><dc xmlns="http://purl.org/dc/elements/1.1/">{fields}'
        f"<description>{abstract}\x0c</description></dc></metadata></record>"
    )


def answer(content, day="2026-02-01"):
    namespace = 'xmlns="http://www.openarchives.org/OAI/2.0/"'
    date = f"<responseDate>{day}T23:59:00Z</responseDate>"
    return 200, {}, f"<OAI-PMH {namespace}>{date}{content}</OAI-PMH>"


def batch(*records, token="", **options):
    content = f"{''.join(records)}<resumptionToken>{token}</resumptionToken>"
    return answer(f"<ListRecords>{content}</ListRecords>", **options)


def harvest(school, web, *answers):
    """Gives the list of what the repository is asked."""
    left, queries = list(answers), []
    web.answers["/oai"] = lambda asked: queries.append(asked.query) or left.pop(0)
    form = {"url": f"{web.url}/oai?verb=Identify", "set_spec": "theses"}
    school.client(school.administrator).post("/library/repositories", form)
    school.settle()
    return queries


def test_a_harvest_resumes_and_then_follows_changes_and_deletions(school, web):
    head = '<meta name="citation_pdf_url" content="/thesis">'
    landing = web.publish("/handle/1", prose("landing", 40), head=head)
    web.answers["/thesis"] = (200, TEXT, prose("thesis"))
    deleted = (
        '<record><header status="deleted"><identifier>oai:Closed</identifier></header></record>'
    )
    asked = harvest(
        school,
        web,
        batch(record("Thesis", landing), token="a&amp;b"),
        (503, {"Retry-After": "30"}, ""),
        batch(record("Closed", f"{web.url}/gone", abstract=prose("short", 40)), day="2026-02-02"),
        batch(record("Thesis", landing, "2026-03-01"), deleted, day="2026-03-01"),
        answer('<error code="noRecordsMatch"/>', "2026-03-02"),
    )
    assert "503" in Repository.objects.get().error
    let_time_pass(school)
    assert library() == {"Thesis": prose("thesis"), "Closed": prose("short", 40)}
    web.answers["/thesis"] = (200, TEXT, prose("corrected"))
    let_time_pass(school, 2)
    assert library() == {"Thesis": prose("corrected")}
    first = {"verb": "ListRecords", "metadataPrefix": "oai_dc", "set": "theses"}
    resumed = {"verb": "ListRecords", "resumptionToken": "a&b"}
    later = [first | {"from": day} for day in ("2026-02-01", "2026-03-01")]
    assert (asked, Repository.objects.get().error) == ([first, resumed, resumed, *later], "")


def test_an_expired_token_starts_the_list_over_but_nothing_is_read_twice(school, web):
    one = record("One", web.publish("/one", ARTICLE))
    expired = answer('<error code="badResumptionToken"/>')
    harvest(school, web, batch(one, token="t"), expired, batch(one))
    let_time_pass(school)
    assert (list(library()), web.paths.count("/one")) == (["One"], 1)
    assert Repository.objects.get().harvested_at
