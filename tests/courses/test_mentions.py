"""Blind marking covers the author's names in the text."""

import pytest

from plagcheck.courses import mentions
from plagcheck.reports.assignments import update_assignment
from tests.support.prose import prose


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("Ana Ruiz", "RUÍZ, Ana. By ana ruiz; Ruiz 2", ["RUÍZ", "Ana", "ana", "ruiz", "Ruiz"]),
        ("Ana Ruiz", "Anatomy of a banana, by anaruiz", ["anaruiz"]),
        ("Will Brown", "It will be brown. Will it? Ask Will.", ["Will"]),
        ("Sean O'Neill-Day", "Sean O’Neill-Day's day", ["Sean", "Neill", "Day"]),
        ("王 小明", "作者王小明写道", ["王小明"]),
        ("ليلى حداد", "بقلم ليلى حداد", ["ليلى", "حداد"]),
        ("", "Nobody at all", []),
    ],
)
def test_a_name_is_found_as_people_write_it(name, text, found):
    assert [text[start:end] for start, end in mentions.places(text, [name])] == found


def test_a_reviewer_sees_no_name_in_the_text_its_sources_or_its_trail(school):
    ana, ben = school.student("Anabel Ruiz"), school.student("Benedict Okafor")
    ana.email = "ar1234@school.example"
    ana.save()
    text = f"Anabel Ruiz\nar1234@school.example\n\n{prose(1, 80)}"
    paper = school.submit(text, ana)
    other = school.submit(f"Benedict Okafor\n\nThanks to Anabel. {prose(1, 80)}", ben)
    update_assignment(school.assignment, blind=True)
    assert len(school.report(paper).text) == len(text)
    assert school.report(paper, ana).text == text

    client, path = school.client(school.teacher), f"/submissions/{paper.id}"
    client.post(f"{path}/exclude", {"passage": "0-60"})
    assert paper.exclusions.exists()
    pages = [client.get(path + part) for part in ("", "/evidence", f"/sources/{other.id}")]
    pages.append(school.api(school.teacher).get(f"/api/v1{path}/report"))
    for page in pages:
        assert page.status_code == 200
        assert not [n for n in ("Anabel", "Ruiz", "ar1234", "Benedict", "Okafor") if n in page.text]
    assert "The original file still has them." in pages[0].text
