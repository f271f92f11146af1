"""Pictures of prose and of figures, as grey bitmaps."""

import random
import textwrap

import pypdfium2 as pdfium
from PIL import Image, ImageDraw

from tests.extract.builders.pdf import lines, pdf

FIRST = (
    "Rivers carry silt from the hills to the plain, where it settles in the slow water behind "
    "each bend. Farmers have long known that such fields need little else, and they have built "
    "their villages on the low ridges that the floods leave dry."
)
SECOND = (
    "When the council raised the banks, the silt went out to sea instead. The fields sank a "
    "little every year, and the pumps that kept them dry cost more than the floods had ever done."
)


def printed(prose):
    """At two pixels a point. A line break in `prose` parts paragraphs."""
    rows = [row for each in prose.split("\n") for row in (*textwrap.wrap(each, 60), "")]
    page = pdfium.PdfDocument(pdf(lines(*rows, x=10, y=768, step=18)))[0]
    return page.render(2, grayscale=True).to_pil().crop((0, 0, 760, 36 * len(rows) + 20))


def chart(seed):
    picture, rng = Image.new("L", (700, 380), "white"), random.Random(seed)
    pen = ImageDraw.Draw(picture)
    pen.line([(50, 20), (50, 340), (680, 340)], width=2)
    for n, x in enumerate(range(70, 660, 75)):
        pen.rectangle((x, rng.randrange(40, 300), x + 45, 340), fill=110)
        pen.text((x, 346), str(2010 + n), font_size=18)
    return picture
