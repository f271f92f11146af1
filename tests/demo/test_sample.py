import pytest

from plagcheck.corpus.models import Document
from plagcheck.courses.models import Assignment, Course, Submission
from plagcheck.demo import sample
from plagcheck.engine.text.tokens import word_hashes
from plagcheck.extract import extract
from tests.support.prose import prose


def test_removing_the_example_leaves_nothing_of_it(school):
    sample.load_once()
    sample.remove()
    assert Course.objects.get() == school.course and not Document.objects.exists()


def test_a_real_paper_in_the_example_class_outlives_it(school):
    sample.load_once()
    example = Assignment.objects.exclude(course=school.course).get()
    ana = school.student("Ana", example.course)
    real = school.submit(prose(1), ana, example, submitted_by=ana)
    ana.delete()
    sample.remove()
    assert list(Submission.objects.all()) == [real] and not sample.is_loaded()
    assert example.course.authors.get() == real.author


@pytest.mark.parametrize(
    "page", sorted((sample.HERE / "essays").glob("*.html")), ids=lambda p: p.stem
)
def test_each_paper_has_the_words_of_the_page_that_it_is_made_from(page):
    def words(path):
        text = extract(path.read_bytes()).text
        return word_hashes("".join(c for c in text if not c.isdigit())).tolist()  # no note marks

    [paper] = (sample.HERE / "papers").glob(f"{page.stem}.*")
    assert words(paper) == words(page), "Run plagcheck/demo/make-papers.sh."


def test_the_copiers_score_and_those_who_quote_and_cite_do_not(school):
    sample.load_once()
    school.settle()
    scores = {paper.author.key: paper.report.score for paper in Submission.objects.all()}
    assert scores["amara-okafor"] == scores["elif-demir"] == 0
    assert min(scores[key] for key in ("ben-hartley", "daniel-reyes", "farid-noor")) > 25
