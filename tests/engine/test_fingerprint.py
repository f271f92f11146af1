"""Pins the scheme. If this fails, stored keys no longer match new ones: undo the change, or raise
SCHEME, record the new values, and tell those who upgrade to run `plagcheck reindex`."""

import hashlib

import pytest

from plagcheck.engine import Scheme, Unit, sign, tokenize
from plagcheck.engine.sketch.fingerprint import SCHEME, fingerprint
from tests.support.prose import prose

TEXTS = {
    "english": "Many people think that rivers would stay where they are. In 1910 the Oﬃce of "
    "Works found otherwise: the café by the ford was gone, and so was the road to it. It is as "
    "it is, and we do not get to say if it is to be so or not, or how it is to go on.",
    "disguised": "Тhe rіver rоse in the ni\u200bght and 𝐭𝐨𝐨𝐤 the ＯＬＤ bridge\u2800with it, "
    "leaving seνen villages without any market for a whole summer.",
    "scripts": "Река поднялась ночью и унесла старый мост. Το ποτάμι φούσκωσε τη νύχτα. "
    "ارتفع النهر في الليل. नदी रात में चढ़ गई। 河水在夜里上涨，冲走了老桥。川は夜のうちに増水した。"
    "แม่น้ำเอ่อล้นในตอนกลางคืน 강물이 밤새 불어났다.",
    "long": " ".join(f"{'word' * (n % 3)}{n * n % 997}" for n in range(3000)),
}

GOLDEN = {
    2: {
        "english": "967fb6918aeafa52 e3fb78dbc7ba b1286b3aa20c cadb0e856a99 ab53ba94c44e",
        "disguised": "c78cc04e1f7f342c 604364bc3a16 dd7fb354cc2b ec94cd6ad107 da92cc2efdf4",
        "scripts": "85c86eac7aa7cf7c 892d73e035e5 0ee8599247e2 1c99e0630966 2df1d99ac32e",
        "long": "a52f40bf14fca4f3 9b35a3a1213f 2f017b14305d 1b3d8cbcd854 5982a6f884d6",
        "library": "68b6c48dc176",
    }
}


def digest(values):
    return hashlib.sha256(repr(values.tolist()).encode()).hexdigest()[:12]


def stored_values(text):
    marks = fingerprint(tokenize(text))
    arrays = marks.signature, marks.document_keys, marks.block_keys, marks.passage_keys
    return f"{marks.simhash:016x} {' '.join(map(digest, arrays))}"


@pytest.mark.parametrize("name", TEXTS)
def test_what_is_stored_has_not_changed(name):
    assert stored_values(TEXTS[name]) == GOLDEN[SCHEME][name]


def test_the_librarys_signatures_have_not_changed():
    page = f"<main><h1>Rivers</h1><ul><li><b>{TEXTS['english']}</b></li></ul></main>"
    signatures = b"".join(sign(page, Scheme(unit)).to_bytes() for unit in Unit)
    assert hashlib.sha256(signatures).hexdigest()[:12] == GOLDEN[SCHEME]["library"]


def test_the_default_signature_is_the_stored_one():
    assert sign(prose(1)).values.tolist() == fingerprint(tokenize(prose(1))).signature.tolist()
