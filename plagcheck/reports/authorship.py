"""Which papers are an author's own."""

from plagcheck.courses.models import Author, Submission


def own_documents(submission: Submission) -> set[int]:
    """The author's work in this course, alone or in a group, and their quick checks.

    Handing in one's own work for a second course is a match that teachers want to see. A quick
    check is not handed in, so for it all of the author's work is their own.
    """
    if submission.author.guessed:
        return {submission.document_id}
    same_people = Author.objects.filter(users__authorships=submission.author_id)
    known = same_people.values_list("id", "course_id", "course__personal")
    is_quick = any(personal for id, _, personal in known if id == submission.author_id)
    authors = {submission.author_id} | {
        id
        for id, course, personal in known
        if is_quick or personal or course == submission.assignment.course_id
    }
    return set(Submission.objects.filter(author__in=authors).values_list("document", flat=True))
