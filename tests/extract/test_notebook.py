import json

from plagcheck.extract import extract
from tests.extract.outcomes import refusal, roles


def notebook(*cells):
    return json.dumps({"cells": cells, "nbformat": 4}).encode()


def test_prose_is_read_and_the_code_is_said_to_be_unchecked():
    outputs = [{"text": "42"}, {"data": {"text/markdown": ["Shown *prose*"]}}]
    found = extract(
        notebook(
            {"cell_type": "markdown", "source": ["# Rain\n", "One\n", "line"]},
            {"cell_type": "code", "source": "import numpy", "outputs": outputs},
            {"cell_type": "raw", "source": "Café"},
        )
    )
    assert found.text == "Rain\n\nOne line\n\nShown prose\n\nCafé"
    assert [notice["code"] for notice in found.notices] == ["unread_code"]


def test_the_third_version_of_the_format_is_read():
    cells = [{"cell_type": "heading", "source": ["Rain"]}]
    data = json.dumps({"nbformat": 3, "worksheets": [{"cells": cells}]}).encode()
    assert roles(data) == [("heading", 1, "Rain")]


def test_a_notebook_that_is_cut_short_is_damaged():
    assert refusal(notebook({"cell_type": "raw", "source": "Text"})[:-9]).code == "corrupt_file"
