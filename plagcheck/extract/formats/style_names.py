"""What the names of word processors' built-in paragraph styles say about a paragraph.

Word mostly stores the English name, but ids, older files and other programs have the local one.
"""

import re
from functools import lru_cache

from plagcheck.extract.paragraphs import Format
from plagcheck.structure import Role

# An id is the name without its spaces and its letters beyond ASCII, as in `berschrift1`.
_WITH_LEVEL = {
    Role.HEADING: "heading überschrift berschrift titre título ttulo titolo kop rubrik overskrift "
    "otsikko nagłówek nagwek nadpis címsor cmsor başlık balk заголовок 标题 標題 見出し 제목",
    Role.CONTENTS: "toc contents verzeichnis tm tdc sommario sumário sumrio inhopg innehåll "
    "innehll spistreści spistreci obsah оглавление 目录 目次",
    Role.LIST_ITEM: "listbullet",
    Role.NUMBERED_ITEM: "listnumber",
}
_WITHOUT_LEVEL = {
    Role.TITLE: "title subtitle titel untertitel titre soustitre título ttulo subtítulo subttulo "
    "titolo sottotitolo tytuł tytu název nzev название 标题 表題",
    Role.BLOCK_QUOTE: "quote intensequote quotation quotations blockquote blockquotation blocktext "
    "longquote zitat intensiveszitat blockzitat citationintense cita citadestacada citazione "
    "citação citao citaat citat sitat cytat цитата 引用 引用文",
    Role.CAPTION: "caption imagecaption tablecaption beschriftung légende lgende didascalia "
    "legenda bijschrift 题注",
    Role.CONTENTS: "tableoffigures",
    Role.LIST_ITEM: "listbullet",
    Role.NUMBERED_ITEM: "listnumber",
}
_NAME = re.compile(r"(\D+)([1-9]?)")


@lru_cache(maxsize=1024)
def styled(name: str, form: Format) -> Format:
    """The format with the role that the style's name gives it, if it gives one."""
    # Aliases follow a comma, and OpenDocument writes a space as `_20_`.
    key = re.sub(r"_20_|[\W_]", "", name.partition(",")[0].lower())
    if found := _NAME.fullmatch(key):
        for role, names in (_WITH_LEVEL if found[2] else _WITHOUT_LEVEL).items():
            if found[1] in names.split():
                level = 1 if role in _WITH_LEVEL else 0
                return form._replace(role=role, level=int(found[2] or level))
    return form
