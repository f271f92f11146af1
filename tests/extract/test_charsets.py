import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plagcheck.extract import extract

SAMPLES = {
    "cp1252": [
        "It isn’t the river that moved.\n",
        "The fee was £5, or 6€ — a naïve guess.\n",
        "Die Brücke über den Fluss ist größer als früher.\n",
        "El niño preguntó por qué el río había crecido.\n",
        "L’été dernier, la rivière a débordé près du château.\n",
    ],
    "cp1250": ["Rzeka płynie przez miasto, a mieszkańcy często spacerują wzdłuż brzegów.\n"],
    "cp1251": ["Река течёт через город, и жители часто гуляют вдоль берега.\n"],
    "cp1253": ["Το ποτάμι περνά μέσα από την πόλη και οι κάτοικοι περπατούν στις όχθες.\n"],
    "cp1254": ["Irmak şehrin içinden akıyor ve insanlar kıyısında yürüyüş yapıyor.\n"],
    "cp1255": ["הנהר זורם דרך העיר והתושבים מטיילים לאורך הגדות.\n"],
    "cp1256": ["يجري النهر عبر المدينة ويمشي السكان على ضفافه كل يوم.\n"],
    "cp1257": ["Upė teka per miestą, o žmonės dažnai vaikšto jos krantais ir ilsisi.\n"],
    "cp874": ["แม่น้ำไหลผ่านเมือง และชาวบ้านมักเดินเล่นริมฝั่ง\n"],
    "cp932": ["川は町の中を流れていて、住民はよく岸辺を散歩します。\n"],
    "gb18030": ["这条河流经城市，居民们经常沿着河岸散步，欣赏两边的风景。\n"],
    "cp949": ["강은 도시를 가로질러 흐르고 주민들은 자주 강가를 걷는다.\n"],
}
CASES = [(encoding, text) for encoding, texts in SAMPLES.items() for text in texts]


@pytest.mark.parametrize(("legacy", "text"), CASES, ids=[encoding for encoding, _ in CASES])
def test_every_encoding_and_line_end_gives_the_clean_text(legacy, text):
    for encoding in (legacy, "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        for end in ("\n", "\r\n", "\r"):
            assert extract(text.replace("\n", end).encode(encoding)).text == text, encoding


@pytest.mark.parametrize("legacy", ["cp1251", "cp1253", "cp1256", "cp932", "gb18030", "cp949"])
def test_without_chardetng_another_detector_guesses(legacy, monkeypatch):
    monkeypatch.setitem(sys.modules, "chardetng_py", None)
    text = SAMPLES[legacy][0] * 3
    assert extract(text.encode(legacy)).text == text


@settings(max_examples=200, derandomize=True)
@given(st.text(st.characters(codec="utf-8", exclude_categories=("Cc",), include_characters="\n\t")))
def test_plain_text_stays_as_it_is(rest):
    text = f"An essay {rest}"
    assert extract(text.encode(), "essay.txt").text == text


@pytest.mark.parametrize(
    "text",
    [
        "It isn’t the river that “moved” — it’s the town.",
        "Die Brücke über den Fluss ist größer als früher.",
        "La inundación llegó más rápido de lo que decía la policía.",
        "L’été dernier, la rivière a débordé près du château.",
    ],
)
@pytest.mark.parametrize("encoding", ["mac_roman", "cp1252"])
def test_mac_roman_is_told_from_windows(text, encoding):
    assert extract(text.encode(encoding)).text == text


def test_one_odd_name_does_not_make_a_windows_file_a_mac_one():
    text = "It isn’t Acme®Pumps that’s at fault, and we don’t say it’s so. " + "They’re fine. " * 4
    assert extract(text.encode("cp1252")).text == text


def test_utf8_with_stray_bytes_keeps_both():
    data = "naïve café ".encode() + b"isn\x92t"
    assert extract(data).text == "naïve café isn’t"


@pytest.mark.parametrize(
    "text",
    ["abc\0def\0ghi\0", "word \0word \0word \0", "a\x02b\x17 c\0 damaged text", "end" + "\0" * 999],
)
def test_text_with_nuls_and_controls_is_still_text(text):
    assert extract(text.encode()).text == text.replace("\0", " ")
