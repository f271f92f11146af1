import pytest

from plagcheck.engine.text.disguises import disguises
from plagcheck.engine.text.tokens import tokenize, word_hashes

PLAIN = "Never expose the official river survey to heavy rain or strong summer sunshine"


def swapped(latin, others):
    return PLAIN.translate(str.maketrans(latin, others))


def inside_words(mark):
    return " ".join(word[:2] + mark + word[2:] for word in PLAIN.split())


LOOKALIKE, INVISIBLE = "lookalike_characters", "invisible_characters"
DISGUISED = [
    (PLAIN.upper(), None),
    (swapped("eo", "éø"), None),
    (PLAIN.replace("ffi", "ﬃ"), None),
    ("".join(chr(ord(c) + 0xFEE0) if c != " " else c for c in PLAIN), None),
    (swapped("aeo", "𝐚𝐞𝐨"), None),
    (inside_words("\u00ad"), None),
    (swapped("aeoxy", "аеоху"), LOOKALIKE),
    (swapped("aiv", "αιν"), LOOKALIKE),
    (swapped("ovN", "ονΝ"), LOOKALIKE),
    (inside_words("\u200b"), INVISIBLE),
    (inside_words("\u2060\ufe00"), INVISIBLE),
    (PLAIN.replace(" ", "\u2800"), INVISIBLE),
    (PLAIN.replace(" ", "\u3164"), INVISIBLE),
]


@pytest.mark.parametrize(("text", "flag"), DISGUISED)
def test_matching_sees_through_a_disguise_and_a_deliberate_one_is_flagged(text, flag):
    assert word_hashes(text).tolist() == word_hashes(PLAIN).tolist()
    assert [found["code"] for found in disguises(tokenize(text))] == ([flag] if flag else [])


def test_a_flag_counts_the_characters_and_names_their_place():
    disguised = swapped("e", "е")
    (flag,) = disguises(tokenize(f"An honest start. {disguised}. An honest end."))
    assert flag == {"code": LOOKALIKE, "count": 10, "places": [[17, 17 + len(disguised)]]}


def test_latin_letters_in_russian_words_are_seen_through_and_flagged():
    russian = "Река разлилась поздней осенью после долгого дождя около города"
    disguised = russian.translate(str.maketrans("аео", "aeo"))
    assert word_hashes(disguised).tolist() == word_hashes(russian.upper()).tolist()
    assert [flag["code"] for flag in disguises(tokenize(disguised))] == [LOOKALIKE]


@pytest.mark.parametrize(
    "text",
    [
        "Ο ποταμός πλημμύρισε και το νερό μπήκε στα σπίτια, όπως έγραψε το BBC. " * 5,
        "Река вышла из берегов, а он с утра писал о ней в Twitter и на YouTube. " * 5,
        "नदी का जल\u200dस्तर बढ़ गया और क्\u200cषेत्र में बाढ़ आ गई। " * 9,
        "رودخانه\u200cها طغیان می\u200cکنند و خانه\u200cها را می\u200cبرند. " * 9,
        "แม่น้ำ\u200bท่วม\u200bบ้าน\u200bเรือน\u200bใน\u200bเมือง " * 9,
        "A stray zero\u200bwidth space, and one pаsted letter, in plain text.",
        "TNFα and IFNγ rose by 5μg in the βcells, where Δt and ηmax were small. " * 3,
        "Drag is 6πηrv, pressure hρg, lift Vρg, friction mμg, torque mαr, weight Ahρg. " * 3,
        "With mgsinαcosα, rsinθcosφ, 2πλr, ωΔt and dρdt we bind NFκB to IκBα and IFNγR1. " * 3,
        "Family 👨\u200d👩\u200d👧 and love ❤\ufe0f again. " * 9,
    ],
)
def test_honest_text_raises_no_flag(text):
    assert disguises(tokenize(text)) == []
