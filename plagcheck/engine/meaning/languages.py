"""The languages that the model has learnt, by their ISO 639-1 codes.

In any other, all sentences get much the same vector, so a likeness there is no evidence.
"""

_LEARNT = (
    "ar bg ca cs da de el en es et fa fi fr gl gu he hi hr hu hy id it ja ka ko ku lt lv mk mn mr"
    " ms my nl no pl pt ro ru sk sl sq sr sv th tr uk ur vi zh"
)
# What the identifier often takes a single sentence of such a language for.
_RELATIVES = {"ar": "ary arz", "en": "pcm", "es": "an ext", "hr": "bs", "no": "nn", "zh": "wuu yue"}
_KNOWN = {code: code for code in _LEARNT.split()} | {
    relative: code for code, relatives in _RELATIVES.items() for relative in relatives.split()
}


def known(identified: str) -> str | None:
    return _KNOWN.get(identified)
