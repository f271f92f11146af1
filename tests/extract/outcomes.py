"""What reading a file comes to, in forms that are short to assert."""

import pytest

from plagcheck.extract import ExtractError, extract


def paragraphs(data, name=""):
    """Of a file in which nothing is hidden."""
    extracted = extract(data, name)
    assert extracted.flags == []
    return extracted.text.split("\n\n")


def seen_and_hidden(data):
    extracted = extract(data)
    [flag] = extracted.flags
    assert flag["code"] == "hidden_text"
    return extracted.text, flag["excerpt"]


def refusal(data, name=""):
    with pytest.raises(ExtractError) as caught:
        extract(data, name)
    return caught.value


def roles(data, name=""):
    found = extract(data, name)
    return [(s.role.value, s.number, found.text[s.start : s.end]) for s in found.structure]


def notices(extracted):
    """The pages that each names."""
    return {notice["code"]: notice["pages"] for notice in extracted.notices}
