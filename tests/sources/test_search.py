from datetime import timedelta

import pytest
from django.utils import timezone

from plagcheck.corpus.models import WEB, Document
from plagcheck.courses.models import Submission
from plagcheck.jobs.models import Job
from plagcheck.pages.report.outline import Outline
from plagcheck.reports import removal, tasks
from plagcheck.reports.signals import report_event
from plagcheck.sources import search
from plagcheck.sources.tasks import PRUNE
from tests.support.prose import excerpt, prose
from tests.support.searching import ARTICLE, COPIED, essay, let_time_pass, turn_on, web_search
from tests.support.small_web import HTML, as_json, as_page


def checked(school, text=None, **options):
    paper = school.submit(text or essay(), **options)
    school.settle()
    return Submission.objects.get(id=paper.id)


def urls(school, paper):
    return sorted(source.url for source in school.report(paper).sources if source.kind == "web")


def test_a_copied_paragraph_is_found_and_only_its_page_is_kept(school, searxng):
    url = searxng.publish("/article", ARTICLE, title="Volcanoes")
    searxng.publish("/other", prose("other"))
    searxng.publish("/promising", prose("unrelated"))
    searxng.texts["/promising"] = prose("essay", 150)  # the engine's snippets are out of date
    events = []

    def listen(event, **_):
        events.append(event)

    report_event.connect(listen)
    paper = checked(school)
    report = school.report(paper)
    [source] = report.sources
    assert (source.kind, source.url, source.title) == ("web", url, "Volcanoes")
    assert source.excerpts[0].strip(".") == COPIED.strip(".")
    assert (web_search(paper).status, web_search(paper).reason) == ("done", "")
    assert events == ["done", "changed"]  # which webhooks and LMSs listen to
    assert "/promising" in searxng.paths and "/other" not in searxng.paths
    [kept] = Document.objects.filter(scope=WEB)
    assert "Latest news" not in kept.text and "rights reserved" not in kept.text
    assert len(searxng.queries) <= 35 * report.words / 1000


def test_a_refresh_and_a_second_copy_ask_nothing_about_the_passage(school, searxng):
    url = searxng.publish("/article", ARTICLE)
    first = checked(school)
    searxng.asked.clear()
    tasks.REFRESH.enqueue([first.id])
    assert (urls(school, first), searxng.asked) == ([url], [])
    assert urls(school, checked(school, essay("second"))) == [url]
    assert set(searxng.paths) == {"/search"}
    assert not {w for w in COPIED.split() if len(w) > 5} & set(" ".join(searxng.queries).split())


def test_what_two_classmates_share_is_still_searched_for(school, web, settings):
    earlier = checked(school, essay("earlier"))
    settings.SEARXNG_URL, url = web.url, web.publish("/article", ARTICLE)
    assert urls(school, checked(school)) == [url]
    assert (urls(school, earlier), web_search(earlier).status) == ([url], "off")


def test_nothing_is_sent_without_agreement_or_for_an_assignment_that_opts_out(school, web):
    text = f"{essay()} {web.publish('/article', ARTICLE)}"
    assert web_search(checked(school, text)).status == "off"
    turn_on("searxng", address=web.url)
    turn_on("cited")
    private = school.other_assignment(search_web=False)
    assert web_search(checked(school, text, assignment=private)).status == "off"
    assert web.asked == []


def test_no_query_has_a_name_from_the_name_block_or_the_account(school, searxng):
    block = f"Zelda Quarrington\nProfessor Okonjo\nHistory 204\n{searxng.url}/me\n3 May 2026"
    names = "Quarrington Okonjo Wendeline"
    body = " ".join(f"{prose(n, 15)} I am {names} again." for n in range(12))
    checked(school, f"{block}\n\nMy essay\n\n{body}", by=school.student("Wendeline Oak"))
    sent = " ".join(searxng.queries)
    assert sent and not any(name in sent for name in names.lower().split())
    assert max(len(query.split()) for query in searxng.queries) <= 12
    assert set(searxng.paths) == {"/search"}


@pytest.mark.parametrize(
    "broken",
    [
        (503, {}, ""),
        (403, {}, ""),
        (200, HTML, "<p>Prove that you are human"),
        as_json({"error": "no"}),
        as_json({"results": [], "unresponsive_engines": [["google", "CAPTCHA"]]}),
    ],
)
def test_a_failed_search_says_so_and_is_tried_again(school, searxng, broken):
    url, searxng.answers["/search"] = searxng.publish("/article", ARTICLE), broken
    paper = checked(school)
    assert web_search(paper).status == "pending"
    let_time_pass(school, 2)
    assert web_search(paper).status == "failed" and "SearXNG" in web_search(paper).reason
    assert len(searxng.queries) <= 6
    searxng.answers["/search"] = searxng.search
    let_time_pass(school)
    assert (web_search(paper).status, urls(school, paper)) == ("done", [url])


def test_queries_that_alone_get_no_answer_are_owned_up_to(school, searxng):
    def fickle(asked):
        silent = asked.query["q"] == searxng.queries[0]
        return as_json({"results": [], "unresponsive_engines": [["google", "timeout"]] * silent})

    searxng.answers["/search"] = fickle
    paper = checked(school)
    let_time_pass(school, search.QUERY_ROUNDS)
    assert web_search(paper).status == "done"
    assert web_search(paper).reason == "SearXNG gave no answer to 1 query."


def test_a_cited_page_is_read_though_the_engine_is_down(school, searxng):
    url, searxng.answers["/search"] = searxng.publish("/article", ARTICLE), (503, {}, "")
    paper = checked(school, f"{essay()}\n\nSee {url}.")
    assert (urls(school, paper), web_search(paper).status) == ([url], "pending")


def test_pages_that_cannot_be_read_are_named(school, searxng):
    searxng.answers["/down"] = (500, {}, "")
    paper = checked(school, f"{essay()} See {searxng.url}/gone and {searxng.url}/down for more.")
    let_time_pass(school, search.PAGE_TRIES)
    outcome = web_search(paper)
    assert outcome.status == "done" and "2 pages" in outcome.reason
    assert f"{searxng.url}/gone (127.0.0.1 answered 404)" in outcome.reason
    assert (searxng.paths.count("/gone"), searxng.paths.count("/down")) == (1, search.PAGE_TRIES)


def test_a_search_goes_on_where_it_stopped(school, searxng, monkeypatch):
    monkeypatch.setattr(search, "RUN_SECONDS", 0.001)
    url = searxng.publish("/article", ARTICLE)
    paper = checked(school)
    assert (web_search(paper).status, urls(school, paper)) == ("done", [url])
    assert len(searxng.queries) == len(set(searxng.queries)) > 5


def test_the_daily_cap_makes_a_search_wait(school, web):
    turn_on("searxng", address=web.url, daily_cap=3)
    paper = checked(school)
    let_time_pass(school, 3)
    assert (len(web.queries), web_search(paper).status) == (3, "pending")
    assert "used up" in web_search(paper).reason
    turn_on("searxng", daily_cap=100)
    let_time_pass(school)
    assert web_search(paper).status == "done"


def test_retry_after_holds_back_every_paper(school, searxng):
    searxng.answers["/search"] = (429, {"Retry-After": "600"}, "")
    papers = [checked(school, essay(seed, "")) for seed in ("one", "two")]
    assert len(searxng.queries) == 1
    assert [web_search(paper).status for paper in papers] == ["pending"] * 2
    waiting = Job.objects.get(subject=f"web {papers[1].id}")
    assert waiting.run_after > timezone.now() + timedelta(seconds=500)


def test_a_copy_from_outside_the_main_text_is_found(school, searxng):
    page = as_page(prose("news")).replace("<footer>", f"<footer><div>{ARTICLE}</div>")
    searxng.answers["/page"] = (200, HTML, page)
    assert urls(school, checked(school, f"{essay()} {searxng.url}/page")) == [f"{searxng.url}/page"]


def test_mirrors_fold_and_a_site_can_be_excluded_for_the_assignment(school, searxng):
    searxng.publish("/article", ARTICLE)
    searxng.publish("/mirror", f"{prose('banner', 30)} {ARTICLE}")
    paper = checked(school)
    other = checked(school, essay("other", excerpt(ARTICLE, 300, 60)))
    [entry] = Outline(school.report(paper)).entries
    assert len(entry.folded) == 1
    teacher, site = school.client(school.teacher), {"site": entry.source.url}
    teacher.post(f"/submissions/{paper.id}/site", site)
    assert Submission.objects.get(id=paper.id).report.score == 0
    assert school.report(other).score == 0
    teacher.post(f"/submissions/{paper.id}/site", site | {"restore": ""})
    assert school.report(other).score > 10


def test_a_page_is_kept_while_a_paper_matches_it_even_if_the_site_drops_it(school, searxng):
    url = searxng.publish("/article", ARTICLE)
    paper, pages = checked(school), Document.objects.filter(scope=WEB)
    pages.update(created_at=timezone.now() - timedelta(days=400))
    del searxng.answers["/article"]
    PRUNE.run("")
    assert urls(school, paper) == [url]
    removal.delete_submission(paper)
    PRUNE.run("")
    assert not pages.exists()


def test_a_papers_pages_get_only_so_much_time(school, searxng, monkeypatch):
    monkeypatch.setattr(search, "MOST_READING_SECONDS", 0)
    paper = checked(school, f"{essay()} See {searxng.url}/one and {searxng.url}/two for more.")
    assert "/two" not in searxng.paths and "took all the time" in web_search(paper).reason


def test_a_cited_page_shows_where_a_quotation_is_from(school, searxng):
    url = searxng.publish("/article", ARTICLE, searchable=False)
    paper = checked(school, essay(copied=f"As the page {url} has it, “{COPIED}”"))
    assert (urls(school, paper), school.report(paper).score) == ([url], 0)


def test_mirrors_do_not_use_up_the_downloads_that_other_passages_need(school, searxng):
    books = [prose(f"book {number}") for number in range(4)]
    for number, book in enumerate(books):
        for mirror in range(3):
            searxng.publish(f"/{number}/{mirror}", f"{book} {prose(mirror, 30)}")
    paper = checked(school, "\n\n".join(excerpt(book, 60, 60) for book in books))
    assert school.report(paper).score > 95


def test_a_provider_that_is_turned_off_is_asked_no_more_and_the_report_says_so(school, web):
    web.answers["/search"] = (503, {}, "")
    turn_on("cited")
    turn_on("searxng", address=web.url)
    paper = checked(school)
    turn_on("searxng", agreed_at=None)
    let_time_pass(school)
    assert (len(web.queries), web_search(paper).providers) == (1, ("cited",))
    assert "SearXNG was turned off" in web_search(paper).reason
