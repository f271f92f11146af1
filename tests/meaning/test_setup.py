"""Turning the search on: its page, catching up, and what goes wrong."""

from datetime import timedelta

import pytest
from django.db import connection

from plagcheck.jobs.models import Job
from plagcheck.jobs.runner import Runner
from plagcheck.meaning import backlog, index, setup, tasks, vectors
from plagcheck.meaning.model import files
from plagcheck.meaning.model.process import Model
from plagcheck.meaning.models import Embedding, Sentence
from tests.support.pages import assert_accessible, sign_in_as, watch
from tests.support.rewordings import BEES, CHESS, GERMAN, ORIGINAL, SAME_TOPIC, within

PAGE = "/school/meaning"


@pytest.fixture
def admin(school):
    return school.client(school.administrator)


def test_one_click_catches_up_in_batches_and_tells_the_time_left(school, admin, monkeypatch):
    monkeypatch.setattr(backlog, "BATCH", 1)
    paper = school.submit(within(BEES, GERMAN))
    for text in (SAME_TOPIC, ORIGINAL):
        school.add_source(text)
    report = school.report(paper)
    assert (report.score, report.searches[-1].status) == (0, "off")
    assert not Sentence.objects.exists()

    admin.post(PAGE, {"turn": "on"})
    while Embedding.objects.count() < 2:
        Runner().run_next()
    progress = backlog.progress(setup.current())
    assert 0 < progress.words_done < progress.words and progress.time_left > timedelta()
    assert "Time left" in admin.get(PAGE).text

    report = school.report(paper)
    assert report.score > 40 and report.searches[-1].status == "done"
    assert not backlog.outstanding().exists() and "Time left" not in admin.get(PAGE).text


def test_what_came_while_it_was_off_is_noticed_without_a_click(on, settings):
    paper = on.submit(within(BEES, GERMAN))
    on.settle()
    settings.MEANING = "off"
    on.add_source(ORIGINAL)
    assert on.report(paper).score == 0
    settings.MEANING = "on"
    tasks.WATCH.enqueue([tasks.WATCH.name])
    assert on.report(paper).score > 40


def test_another_models_vectors_are_never_compared_and_are_made_anew(on):
    source = on.add_source(ORIGINAL)
    on.settle()
    Embedding.objects.update(version=0)
    setup.note(version=0)
    assert not list(vectors.read([source.id]))
    paper = on.submit(within(BEES, GERMAN))
    assert on.report(paper).score == 0
    tasks.WATCH.enqueue([tasks.WATCH.name])
    assert on.report(paper).score > 40
    assert Sentence.objects.filter(document=source).count() == 5
    assert setup.current().version == files.VERSION


def test_a_model_that_cannot_start_says_why_and_leaves_the_rest_working(
    school, admin, monkeypatch, tmp_path
):
    with monkeypatch.context() as broken:
        broken.setattr(setup, "_model", Model())
        broken.setenv("PLAGCHECK_MODEL_DIR", str(tmp_path))
        admin.post(PAGE, {"turn": "on"})
        school.add_source(within(ORIGINAL, CHESS))
        paper = school.submit(within(CHESS, GERMAN))
        report = school.report(paper)
        assert 30 < report.score < 60 and "is missing" in report.searches[-1].reason
        assert "sentencepiece.bpe.model is missing" in admin.get(PAGE).text
    admin.post(PAGE, {"turn": "on"})
    Job.objects.update(run_after=paper.created_at)
    assert school.report(paper).score > 90


def test_the_page_states_the_size_and_the_progress_of_the_download(admin, monkeypatch):
    monkeypatch.delenv("PLAGCHECK_MODEL_DIR")
    assert "Download 476 MB and turn on" in admin.get(PAGE).text
    setup.note(chosen=True, downloaded=120_000_000)
    assert "120 of 476 MB" in admin.get(PAGE).text


def test_pgvector_is_not_loaded_on_a_processor_that_it_would_crash(admin, monkeypatch, tmp_path):
    (tmp_path / "cpuinfo").write_text("flags : sse4_2 popcnt")
    monkeypatch.setattr(index, "PROCESSORS", tmp_path / "cpuinfo")
    monkeypatch.setattr(index.platform, "machine", lambda: "x86_64")
    assert "AVX2" in admin.get(PAGE).text
    with pytest.raises(index.NoExtension, match="AVX2"):
        index.create()


def test_each_look_up_uses_its_index(on):
    on.add_source(ORIGINAL)
    for store in (True, False):
        paper = on.submit(CHESS, store=store)
    on.settle()
    [stored] = vectors.read([paper.document_id])
    scans = "SELECT pg_stat_get_xact_numscans(%s::regclass)"
    for name, scopes in index.INDEXES.items():
        with connection.cursor() as cursor:
            before = cursor.execute(scans, [name]).fetchone()[0]
            assert len(index.nearest(stored.sentences.codes, scopes, 0, 2)) == 8
            assert cursor.execute(scans, [name]).fetchone()[0] >= before + 4


def test_a_teacher_sees_sentence_beside_sentence(live_server, school, page):
    faults = watch(page)
    school.add_source(ORIGINAL, "Lighthouses.txt")
    paper = school.submit(within(BEES, GERMAN))
    sign_in_as(page, live_server.url, school.administrator)
    page.goto(live_server.url + PAGE)
    assert_accessible(page)
    page.get_by_role("button", name="Turn on").click()
    page.get_by_role("heading", name="Getting ready").wait_for()
    school.settle()
    page.get_by_role("heading", name="On", exact=True).wait_for()

    page.goto(f"{live_server.url}/submissions/{paper.id}")
    assert "Shared wording: 0.0%" in page.locator("#shares").inner_text()
    page.locator("mark[data-reason=Translated]").click()
    page.get_by_text("German here, English in the source", exact=True).wait_for()
    last = page.locator(".sentences tbody tr").last.locator("td").all_inner_texts()
    assert last[0].startswith("Heute beherbergt") and last[1].startswith("Today the tower")
    assert_accessible(page)
    assert faults == []
