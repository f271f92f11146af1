"""XML from other servers. No entity is expanded, and nothing is loaded."""

from lxml import etree

_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))


def parse(data: bytes) -> etree._Element:
    """Raises ValueError. Stray control characters, which repositories often have, are dropped."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    try:
        return etree.fromstring(data.translate(None, _CONTROLS), parser)
    except etree.XMLSyntaxError as error:
        raise ValueError("The answer is not XML.") from error


def texts(element: etree._Element, path: str) -> list[str]:
    found = ("".join(map(str, each.itertext())).strip() for each in element.findall(path))
    return [text for text in found if text]


def text(element: etree._Element, path: str) -> str:
    return next(iter(texts(element, path)), "")
