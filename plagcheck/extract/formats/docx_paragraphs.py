"""How Word's styles, numbering and direct formatting add up to the format of a paragraph."""

from plagcheck.extract.formats.docx_styles import Styles
from plagcheck.extract.formats.package import Element, attribute, child, children, name, number
from plagcheck.extract.formats.style_names import styled
from plagcheck.extract.formats.word_units import BODY_TEXT, TWIPS_PER_POINT, outline_level
from plagcheck.extract.paragraphs import Format
from plagcheck.extract.visibility import PLAIN, points
from plagcheck.structure import Role


class ParagraphFormats:
    def __init__(self, styles: Styles, numbering: Element | None) -> None:
        self._styles = styles
        self._resolved: dict[str | None, tuple[Format, str | None]] = {}
        definitions = {
            attribute(each, "abstractNumId"): each for each in children(numbering, "abstractNum")
        }
        self._markers = {
            (attribute(each, "numId"), number(level, "ilvl") + 1): attribute(child(level, "numFmt"))
            for each in children(numbering, "num")
            for level in children(definitions.get(attribute(child(each, "abstractNumId"))), "lvl")
        }

    def of(self, properties: Element | None) -> Format:
        form, in_list = _changed(*self._style(self._styles.key_of(properties)), properties)
        marker = self._markers.get((in_list, form.depth), "bullet")
        if in_list in (None, "0") or marker == "none":
            return form
        return form._replace(listed=Role.LIST_ITEM if marker == "bullet" else Role.NUMBERED_ITEM)

    def _style(self, key: str | None) -> tuple[Format, str | None]:
        if key not in self._resolved:
            ancestry = self._styles.ancestry(key)
            form, in_list = Format() if ancestry else styled(key or "", Format()), None
            for style in reversed(ancestry):
                form, in_list = _changed(form, in_list, child(style, "pPr"))
                if attribute(child(style, "pPr", "outlineLvl")) == str(BODY_TEXT):
                    form = form._replace(role=None, level=0)
                for title in (attribute(style, "styleId"), attribute(child(style, "name"))):
                    form = styled(title or "", form)
            self._resolved[key] = form, in_list
        return self._resolved[key]


def _changed(
    form: Format, in_list: str | None, properties: Element | None
) -> tuple[Format, str | None]:
    """The format, and the id of the list that the paragraph is in."""
    for setting in properties if properties is not None else ():
        match name(setting):
            case "outlineLvl":
                form = form._replace(outline=outline_level(number(setting)))
            case "numPr":
                in_list = attribute(child(setting, "numId")) or in_list
                form = form._replace(depth=max(number(child(setting, "ilvl")), 0) + 1)
            case "ind":
                hanging = _length(setting, "hanging")
                first_line = -hanging if hanging else _length(setting, "firstLine", "hanging")
                form = form.indented(_length(setting, "left", "start"), first_line)
    return form, in_list


def _length(indents: Element, *sides: str) -> float | None:
    """In points, from hundredths of a character, twentieths of a point, or a stated unit."""
    for side in sides:
        if characters := number(indents, f"{side}Chars"):
            return characters / 100 * PLAIN.size
        if length := attribute(indents, side):
            twips = points(f"{length}pt", 0)
            return points(length, 0) if twips is None else twips / TWIPS_PER_POINT
    return None
