"""Bytes to characters, in whatever encoding a text was saved."""

import codecs
import re
import unicodedata

from plagcheck.extract import mac_roman

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Programs write the wider Windows set under the standard's name.
_CODECS = {
    "shift_jis": "cp932",
    "gbk": "gb18030",
    "euc-kr": "cp949",
    "big5": "big5hkscs",
    "windows-874": "cp874",
    "iso-8859-8-i": "iso-8859-8",
}
_CANDIDATES = [*(f"cp{page}" for page in range(1250, 1259)), "koi8_r", "euc_jp", *_CODECS.values()]
# Editors and servers declare these by default, whatever the bytes are.
_SAYS_NOTHING = (None, "utf-8", "utf-16le", "utf-16be", "windows-1252")
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])
_ASCII = bytes(range(128))
_PRINTABLE = bytes(range(32, 127))
# Too little for a detector to go on, and all that most Western text has beyond ASCII.
_WESTERN = "‘’“”–—…•\xa0€£©®™°§½àáâäçèéêëíîïñóôöùúûüßÉ".encode("cp1252")
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{3}|\xa3[a-zA-Z]")
_SEPARATORS = " \n。，、"
_STRAY_BYTES = re.compile("[\udc80-\udcff]")

# Shares of control bytes past which a file is not text. Random bytes have 0.09, and are never
# valid UTF-8; text that was damaged in copying can have more, and still be worth reading.
_MOST_CONTROLS = 0.02
_MOST_CONTROLS_IN_UTF8 = 0.25
_FEWEST_SEPARATORS = 0.02  # share of spaces and stops that shows UTF-16 without a mark
_SAMPLE_BYTES = 2**16
_GUESS_BYTES = 2**18  # more costs time and no longer changes the guess


def decode(data: bytes, declared: str | None = None) -> str:
    """`declared` is the web's name for an encoding. It counts only where the bytes leave doubt."""
    if wide := _wide_encoding(data):
        return data.decode(wide, "replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.isascii() and b"\x1b$B" in data:
        return data.decode("iso2022_jp_ext", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        text = _mended_utf8(data) or _legacy(data, declared)
    is_mac = declared in _SAYS_NOTHING and mac_roman.is_likelier(data, text)
    return data.decode("mac_roman") if is_mac else text


def opening(data: bytes) -> str:
    """The first characters, of which only the ASCII ones are sure to be right."""
    sample = data[:_SAMPLE_BYTES]
    return sample.decode(_wide_encoding(sample) or "utf-8-sig", "replace")


def is_text(data: bytes) -> bool:
    sample = data[:_SAMPLE_BYTES]
    if wide := _wide_encoding(sample):
        sample = sample.decode(wide, "replace").replace("\ufffd", "\1").encode()
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    padding = sample.count(0)
    if not controls and not padding:
        return True
    try:
        codecs.getincrementaldecoder("utf-8")().decode(sample)
    except UnicodeDecodeError:
        return controls + sample.rstrip(b"\0").count(0) <= _MOST_CONTROLS * len(sample) + 1
    return controls <= _MOST_CONTROLS_IN_UTF8 * (len(sample) - padding)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    if b"\0" not in sample and b"\2" not in sample:  # a byte of the space, and of the CJK stop
        return None
    if sample.isascii() and len(sample.translate(None, _PRINTABLE)) < len(sample) / 4:
        return None
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(sample)
        except UnicodeDecodeError:
            continue
        # Narrow text with a few NULs in it has spaces that pair up with letters instead.
        lost_spaces = sample.count(b" ") - text.count(" ")
        separators = sum(map(text.count, _SEPARATORS))
        if separators > max(_FEWEST_SEPARATORS * len(text), lost_spaces / 2):
            return encoding
    return None


def _mended_utf8(data: bytes) -> str | None:
    """UTF-8 that was cut short, or had a few Windows characters pasted into it."""
    text = data.decode("utf-8", "surrogateescape")
    valid = text.encode("utf-8", "ignore")
    stray = len(data) - len(valid)
    sound = len(text) - stray - len(text.encode("ascii", "ignore"))
    if sound < stray:
        return None
    return _STRAY_BYTES.sub(
        lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text
    )


def _legacy(data: bytes, declared: str | None) -> str:
    if declared in _SAYS_NOTHING:
        declared = None
    name = (declared or _guess(data)).lower()
    text = data.decode(_CODECS.get(name, name), "replace")
    if name == "windows-1258":
        return unicodedata.normalize("NFC", text)  # it stores tone marks apart from their letters
    return text


def _guess(data: bytes) -> str:
    high = data.translate(None, _ASCII)
    if not high.translate(None, _WESTERN) and not _NOT_WESTERN.search(data):
        return "windows-1252"
    start = max(data.index(high[:1]) - 100, 0)
    sample = data[start : start + _GUESS_BYTES]
    try:
        from chardetng_py import EncodingDetector
    except ImportError:  # it has no wheel for every machine
        return _guess_in_python(sample.rpartition(b"\n")[0] if data[_GUESS_BYTES:] else data)
    detector = EncodingDetector()
    detector.feed(sample, last=False)
    return str(detector.guess(tld=None, allow_utf8=False))


def _guess_in_python(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CANDIDATES).best()
    return best.encoding.replace("cp125", "windows-125") if best else "windows-1252"
