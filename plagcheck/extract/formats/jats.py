"""A scholarly article in JATS, the XML of PubMed Central: its abstract and its body."""

from lxml import etree

from plagcheck.extract.transcript import Story


def read(data: bytes, story: Story) -> None:
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    article = etree.fromstring(data, parser)
    for part in article.iter("{*}abstract", "{*}body"):
        for block in part.iter("{*}title", "{*}p"):
            if next(block.iterancestors("{*}p"), None) is None:
                story.add("".join(map(str, block.itertext())))
                story.end_paragraph()
