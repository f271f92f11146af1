"""Every author and title here is invented."""

import textwrap

import pytest

from plagcheck.engine.scoring.bibliography import bibliographies
from plagcheck.structure import Role
from tests.support.papers import laid_out
from tests.support.prose import prose

BODY = f"{prose(1, 60)}\n\n{prose(2, 60)}"
ALONE = {
    "apa": "Tern, M. J., & de Wit, A. (2017). Why ferries stopped running on the estuary after the "
    "bridge was built. Coastal Transport Studies, 8(3), 14–29. https://doi.org/10.1000/cts.8",
    "apa book": "Tern, M. (2017). The last ferries of the northern estuaries. Gull House.",
    "apa chapter": "Tern, M. (2017). Crossing the water in winter and in war. In A. Wit (Ed.), A "
    "history of small boats and their crews (2nd ed., pp. 14–29). Gull House.",
    "apa report": "Harbour Safety Office. (2020, March 3). Rules for the crews of small ferries.",
    "apa undated": "Ferries. (n.d.). In Estuary Encyclopedia. Retrieved May 2, 2021, from "
    "https://example.org/ferries",
    "harvard": "Tern, M. and Wit, A. (2017) 'Why ferries stopped running', Coastal Transport "
    "Studies, 8(3), pp. 14-29. Available at: https://example.org/a (Accessed: 2 May 2021).",
    "mla": "Tern, Maud, and Anton Wit. “Why Ferries Stopped Running.” Coastal Transport Studies, "
    "vol. 8, no. 3, 2017, pp. 14-29.",
    "mla book": "Tern, Maud. Tide and Toll: The Ferries of the North. Gull House, 2017.",
    "mla 7": "Tern, Maud K. Tide and Toll. Leith: Gull House, 2017. Print.",
    "chicago": "Tern, Maud. 2017. Tide and toll in the far north. Leith: Gull House.",
    "chicago note": "Maud Tern and Anton Wit, Tide and toll (Leith: Gull House, 2017), 9.",
    "vancouver": "3. Tern MJ, Wit A, Oke B, et al. Seasickness among the crews of small ferries. "
    "J Coast Med. 2017;8(3):14-29.",
    "ieee": "[12] M. J. Tern and A. Wit, “A controller for cable ferries in strong tides,” IEEE "
    "Trans. Boats, vol. 8, no. 3, pp. 14–29, Mar. 2017.",
    "oscola": "Tern M, ‘Who owns the crossing after the bridge is built?’ (2017) 8 Coastal LR 14",
    "german": "Seeschwalbe, Maud (2017): Warum die Fähren nicht mehr fahren. Eine Geschichte der "
    "Küste. 2. Aufl. Kiel: Möwenverlag, S. 14-29.",
    "french": "STERNE, Maud. La fin des bacs dans les estuaires du nord. Brest : Goéland, 2017.",
    "abnt": "ANDORINHA, M. J.; SOUSA, A. O fim das balsas. 2. ed. Recife: Gaivota, 2017.",
    "gost": "1. Крачкина М. И. Почему паромы больше не ходят // Вестник побережья. – 2017. – № 3. "
    "– С. 14–29.",
    "czech": "RYBÁK, Martin. Proč přívozy přestaly jezdit. Praha: Racek, 2017. ISBN 978-80-00-0.",
    "chinese": "[1] 燕鸥, 王明. 河口渡船停运的原因分析[J]. 海岸交通研究, 2017, 8(3): 14-29.",
    "japanese": "鯵刺太郎（2017）『河口の渡し船はなぜ消えたか』かもめ書房。",
    "arabic": "الخرشنة، مريم (2017). لماذا توقفت العبارات في المصب. بيروت: دار النورس.",
}
IN_COMPANY = {
    "law": [
        "Tern Ferries Ltd v Leith Harbour Board [2009] EWCA Civ 12",
        "R v Wit (1987) 84 Cr App R 7 (CA)",
        "Oke v. Board of Tolls, 311 U.S. 40, 44 (1941).",
        "Estuary Crossings and Tolls Act 1998, s 4",
        "46 U.S.C. § 9999 (2018).",
        "Directive 2009/99/EC on the safety of small ferries [2009] OJ L16/1",
    ],
    "german": [
        "Möwe, Jan: Das Ende der Fähren. Eine Geschichte der Küste, Frankfurt am Main 1990.",
        "Amt für alte Häfen (Hrsg.): Die Fähre und ihr Ende, Kiel 2011, online: www.example.org",
    ],
    "japanese": [
        "鯵刺太郎『渡し船の歴史』かもめ書房、2005年、12-14頁。",
        "海野花子「橋と渡し船」『港湾研究』第7号、2010年。",
        "川上一郎『港の百年』波止場出版、1999年。",
    ],
    "arabic digits": [
        "الخرشنة، مريم (١٩٨٤). لماذا توقفت العبارات. بيروت: دار النورس للطباعة والنشر، ص ٤٥."
    ],
    "hindi": ["शर्मा, मीरा (2008). नदी की नावें और पुल. नई दिल्ली: किनारा प्रकाशन."],
    "treaties and holdings": [
        "Convention on the Safety of Estuary Crossings (Leith Convention, as amended) art 8",
        "Wit Co. v. Lamb, 376 U.S. 9 (1964) (holding that a ferry is a public road).",
        "Estuary Treaty art 2",
    ],
    "a pupil's": [
        "Boat Facts - how cable ferries work https://example.org/cable",
        "www.example.org/tides",
        "Our geography textbook, page 45",
        "“The Last Ferry.” Estuary News, 2 May 2021, example.com/last.",
        "Wikipedia contributors. “Cable Ferry.” Wikipedia, 3 Mar. 2024. Web.",
    ],
}
PROSE = [
    "Tern (2017) found that tolls rose, and later surveys agree (Wit, 2019; Oke, 2020).",
    "However, Tern (2017, p. 4) argues that the bridge was to blame. Nobody has answered her.",
    "Tern, M. (2017) argues that the bridge was to blame for the end of the ferries.",
    "In 1998, after two wet winters, the ferrymen met, argued, and gave up. By 2004, none was.",
    "Finally, Parliament passed the Tolls Act 1998, which ended the service for good.",
    "Oke v. Board of Tolls (1941) was the case that ended the private ferries on the river.",
    "The Tolls Act 1998 ended the service for good and put forty men out of work.",
    "First, Britain. The ferries there were closed one after another between 1960 and 1975.",
    "J. K. Tern, Britain's best known ferry captain, retired in 1998. She was sixty.",
    "Maud Tern (1921) was the first woman to steer the ferry, and she did so for forty years.",
    "The Convention on the Safety of Estuary Crossings forbids this in Article 8",
    "LEITH, May 2 (Wire) - The last ferry sailed on Monday, 2 May 1998, with 40 people aboard.",
    "You can read more about how the old ferries worked and who sailed them, with time, "
    "at https://example.org/ferries, which my uncle wrote.",
    "1998年，渡船停运了。当地居民认为，大桥的修建是主要原因，但是政府并不同意这种看法。",
]


def listed(text, structure=()):
    return [text[region.start : region.end] for region in bibliographies(text, structure)]


@pytest.mark.parametrize("style", ALONE)
def test_an_entry_is_known_by_itself(style):
    assert listed(f"{BODY}\n\n{ALONE[style]}\n\n{prose(3, 60)}") == [ALONE[style]]


@pytest.mark.parametrize("between", ["\n", "\n\n"])
@pytest.mark.parametrize("heading", ["", "What I read\n\n", "5.1 Використані джерела:\n"])
@pytest.mark.parametrize("entries", [ALONE.values(), *IN_COMPANY.values()])
def test_a_list_is_known_under_any_heading_or_none(entries, heading, between):
    references = heading + between.join(entries)
    assert listed(f"{BODY}\n\n{references}") == [references]


@pytest.mark.parametrize("sentence", PROSE)
def test_prose_is_no_entry_whatever_stands_over_it(sentence):
    assert listed(f"{BODY}\n\nReferences\n\n" + f"{sentence}\n\n" * 3) == []


@pytest.mark.parametrize("between", [" ", "\n", "\n\n"])
@pytest.mark.parametrize("style", ["apa", "apa book", "mla", "mla book", "chicago", "vancouver"])
def test_an_annotation_is_the_students_own(style, between):
    annotated = f"{ALONE[style]}{between}{prose(4, 45)}\n\n"
    assert listed(f"{BODY}\n\n{annotated * 2}") == [ALONE[style]] * 2


def test_entries_that_are_wrapped_or_run_together():
    entries = [ALONE[style] for style in ("apa", "apa chapter", "mla", "apa book")]
    hanging = "\n".join(textwrap.fill(e, 72, subsequent_indent="    ") for e in entries)
    for references in (
        hanging,
        "\n".join(textwrap.fill(e, 72) for e in entries),
        " ".join(entries),
    ):
        assert listed(f"{BODY}\n\n{references}") == [references]


def test_prose_does_not_become_a_title_by_following_an_author():
    assert sum(map(len, listed(f"{BODY}\n\nTern, M. (2017). {prose(4, 150)} Leith: Gull."))) < 130


@pytest.mark.parametrize(
    "citing",
    [ALONE["chicago note"], "Ibid., 42.", "Tern, Tide and Toll, 41.", "See Tern (n 3) 45.",
     "2 Vgl. Seeschwalbe, Fähren, S. 14.", "https://example.org/cable"],
)  # fmt: skip
def test_only_what_cites_is_taken_out_of_a_note(citing):
    remark = prose(5, 30)
    notes = [(citing, Role.NOTE), (remark, Role.NOTE), (f"{remark} {citing}", Role.NOTE)]
    assert listed(*laid_out(BODY, *notes)) == [citing] * 2
