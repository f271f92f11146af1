"""Which branch of `mc:AlternateContent` Office draws. See ECMA-376, part 3."""

import re

from plagcheck.extract.formats.package import Element, name

# Spelt out, since a namespace that merely looks like Microsoft's is understood by no program.
_UNDERSTOOD = re.compile(
    r"""http://schemas\.microsoft\.com/office/(?:
        word/2010/wordprocessing(?:Shape|Group|Canvas|Drawing|Ink)
      | word/(?:2006|2010|2012|2018)/wordml
      | word/(?:2015/wordml/symex|2016/wordml/cid|2018/wordml/cex|2020/wordml/sdtdatahash)
      | word/(?:2023/wordml/word16du|2024/wordml/sdtformatlock)
      | drawing/(?:2010|2012|2014)/main
      | drawing/(?:2007/8/2/chart|2012/chart|2010/diagram|2016/ink|2017/model3d)
      | drawing/(?:2014|2015/9/8|2015/10/21|2016/5/(?:9|1[0-4]))/chartex
      | powerpoint/(?:2010|2012|2015/09)/main
      | powerpoint/2016/(?:slide|section|summary)zoom
    )
    | http://(?:schemas\.openxmlformats\.org/\w+/2006|purl\.oclc\.org/ooxml/\w+)
      /(?:main|math|picture|chart|diagram|relationships|wordprocessingDrawing)
    | urn:schemas-microsoft-com:(?:vml|office:office|office:word)""",
    re.VERBOSE,
)


def drawn_branch(alternatives: Element) -> Element | None:
    """The first choice whose namespaces are all understood, or else the fallback."""
    for branch in alternatives:
        required = (branch.nsmap.get(prefix, "") for prefix in branch.get("Requires", "").split())
        if name(branch) == "Fallback" or all(map(_UNDERSTOOD.fullmatch, required)):
            return branch
    return None


def is_drawn(element: Element) -> bool:
    return all(
        (parent := branch.getparent()) is not None and drawn_branch(parent) is branch
        for branch in element.iterancestors("{*}Choice", "{*}Fallback")
    )
