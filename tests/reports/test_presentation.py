from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.reports import presentation
from plagcheck.reports.tasks import REFRESH
from plagcheck.reviews import actions
from tests.support.prose import excerpt, prose


def source_of(school, submission, paper, user=None):
    REFRESH.enqueue([submission.id])
    sources = school.report(submission, user).sources
    return next(source for source in sources if source.document_id == paper.document_id)


def test_a_student_gets_no_name_and_no_unshared_word(case, school):
    actions.decide(case.reviewer, case.essay, "discuss", "Between colleagues")
    seen = case.everything(school.client(case.author))
    seen += school.api(case.author).get(f"/api/v1{case.url}/report").text
    assert "Atlas.txt" in seen and "The other paper was handed in first." in seen
    for secret in ("Clement", "Odile", "Geography", "Between colleagues", "Needs discussion"):
        assert secret not in seen
    assert [name for name in case.texts if case.unshared(name) in seen] == []
    assert source_of(school, case.essay, case.peer, case.author).handed_in is None


def test_a_student_does_not_get_the_other_papers_edits(school):
    original = prose("paper", 120).split()
    original[60] = "Confidential"
    paper = school.submit(" ".join(original))
    student = school.student("Sam")
    essay = school.submit(prose("paper", 120), student)
    assert "Confidential" in "".join(source_of(school, essay, paper).excerpts)
    assert "Confidential" not in source_of(school, essay, paper, student).source_text(1000).text


def test_a_teacher_gets_only_excerpts_from_another_course(case, school):
    seen = case.everything(school.client(school.teacher))
    assert "Clement Peer" in seen and "A paper from another course" in seen
    assert [name for name in case.texts if case.unshared(name) in seen] == ["book", "peer"]
    assert "Odile" not in seen and "Geography" not in seen
    assert "Odile Foreign" in case.everything(school.client(school.administrator))


def test_a_name_within_a_passage_from_another_course_is_covered(school):
    def paper(name):
        block = ["The Last Ferry on the River Ouse", name, "Dr. Ines Varga", "14 March 2025"]
        return "\n\n".join([*block, prose("copied", 90)])

    elsewhere = school.other_assignment()
    odile = school.student("Odile Foreign", elsewhere.course)
    foreign = school.submit(paper("Odile Foreign"), odile, elsewhere)
    essay = school.submit(paper("Sam Near"))
    seen = "".join(source_of(school, essay, foreign, school.teacher).excerpts)
    assert "█████\n\nDr. Ines Varga" in seen and "Odile" not in seen
    assert "Odile Foreign" in "".join(source_of(school, essay, foreign).excerpts)


def test_blind_marking_leaves_no_name_in_any_page_file_or_header(case, school):
    actions.exclude(case.reviewer, case.essay, source=case.peer.id)
    Assignment.objects.filter(id=school.assignment.id).update(blind=True)
    client = school.client(school.teacher)
    seen = case.everything(client) + client.get(f"/assignments/{school.assignment.id}/history").text
    assert "Aurelia" not in seen and "Clement" not in seen
    assert "Aurelia.txt" in case.everything(school.client(case.author))


def test_an_authors_open_paper_does_not_unmask_their_blind_one(school):
    student, text = school.student("Aurelia Author"), prose("reused")
    named = school.submit(f"By Aurelia. {prose('other', 30)} {text}", student)
    blind = school.submit(text, student, school.course.assignments.create(name="Exam", blind=True))
    for essay, paper in ((blind, named), (named, blind)):
        source = source_of(school, essay, paper, school.teacher)
        assert source.title == "Another paper by the same author"
        assert source.id != paper.id and not source.openable and source.handed_in is None
        assert "Aurelia" not in source.source_text(1000).text
        actions.exclude(Viewer(school.teacher), essay, source=source.id)


def test_both_reports_agree_on_which_came_first(case, school):
    assert source_of(school, case.essay, case.peer).first == "source"
    assert source_of(school, case.peer, case.essay).first == "essay"
    Submission.objects.update(created_at=case.peer.created_at)
    assert source_of(school, case.essay, case.peer).first == "together"


def test_resubmitting_does_not_put_an_author_behind_whoever_copied_the_draft(school):
    text = prose("draft")
    draft = school.submit(text, "writer")
    copy = school.submit(f"{prose('own', 90)} {excerpt(text, 30, 90)}", "copier")
    final = school.submit(f"{text} {prose('more', 30)}", "writer")
    school.settle()
    order = [
        (source.first, source.draft_first)
        for essay, paper in ((final, copy), (copy, final), (copy, draft), (final, draft))
        for source in [source_of(school, essay, paper)]
    ]
    assert order == [("source", True), ("essay", True), ("source", False), (None, False)]


def test_twins_are_for_reviewers_and_leave_out_own_drafts(school):
    student, text = school.student("Sam"), prose("twin")
    school.add_source(text, "Same.txt")
    school.add_source(" ".join(reversed(text.split())), "Shuffled.txt")
    school.submit(text, student)
    essay = school.submit(f"{text} The end.", student)
    school.settle()
    essay = Submission.objects.get(id=essay.id)
    twins = presentation.twins(Viewer(school.teacher), essay)
    assert [(name.title, likeness) for name, likeness in twins] == [
        ("Same.txt", "nearly_same"),
        ("Shuffled.txt", "reordered"),
    ]
    assert presentation.twins(Viewer(student), essay) == []
    client = school.client(school.teacher)
    assert "Same vocabulary, reordered" in client.get(f"/submissions/{essay.id}").text
    assert (
        "SimHash" in client.get(f"/submissions/{essay.id}/sources/{twins[1][0].id}/measures").text
    )


def test_a_teachers_upload_claims_no_order(case, school):
    Submission.objects.filter(id=case.peer.id).update(collected=True)
    source = source_of(school, case.essay, case.peer)
    assert (source.first, source.handed_in) == (None, None)
    page = school.client(school.teacher).get(f"{case.url}/sources/{case.peer.id}").text
    assert "Which was handed in first is not known" in page


def test_the_copy_for_the_student_holds_only_what_the_student_may_see(case, school):
    actions.decide(case.reviewer, case.essay, "discuss", "Between colleagues")
    Assignment.objects.update(student_view="nothing")
    copy = school.client(school.administrator).get(f"{case.url}/evidence?author").text
    assert "Aurelia Author" in copy and "Another student" in copy
    assert not [secret for secret in ("Clement", "Odile", "Between colleagues") if secret in copy]
    assert school.client(case.author).get(f"{case.url}/evidence?author").status_code == 404


def test_a_long_template_makes_no_twins_of_honest_papers(school):
    form = school.course.assignments.create(name="Form", template_text=prose("form", 900))
    honest, writer, _ = (
        school.submit(f"{form.template_text}\n\n{prose(seed, 60)}", name, form)
        for name, seed in (("Honest", 1), ("Writer", 2), ("Copier", 2))
    )
    school.settle()
    for essay, expected in ((honest, []), (writer, ["Copier"])):
        twins = presentation.twins(Viewer(school.teacher), Submission.objects.get(id=essay.id))
        assert [name.title for name, _ in twins] == expected


def test_a_teacher_is_told_when_another_courses_paper_is_the_authors_own(school):
    ana = school.student("Ana")
    school.submit(prose(1), ana, school.other_assignment())
    (source,) = school.report(school.submit(prose(1), ana), school.teacher).sources
    assert source.title == "The same author's paper from another course"
    assert (source.openable, source.origin, source.score) == (False, "", 100)
