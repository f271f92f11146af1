"""PDF files from their drawing operators. Pages are Letter, and text is Helvetica."""

import zlib
from hashlib import md5
from itertools import pairwise

import pypdfium2 as pdfium
from cryptography.hazmat.decrepit.ciphers.algorithms import ARC4
from cryptography.hazmat.primitives.ciphers import Cipher

_PADDING = bytes.fromhex("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a")
_NO_COPYING = -3904
_FONT = "/Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding"
_MISSING_FONT = (
    "<</Type/Font/Subtype/Type0/BaseFont/Absent/Encoding/UniJIS-UCS2-{}/DescendantFonts[<<"
    "/Type/Font/Subtype/CIDFontType0/BaseFont/Absent/FontDescriptor<</FontName/Absent/Flags 6>>"
    "/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>>>]>>"
)


def text(words, x=72, y=700, size=12, setup="", font="F"):
    encoded = words.encode("utf-16-be" if font in "HV" else "cp1252").hex()
    return f"q BT /{font} {size} Tf {setup} {x} {y} Td <{encoded}> Tj ET Q\n"


def lines(*rows, x=72, y=700, step=14, **options):
    return "".join(text(row, x, y - step * n, **options) for n, row in enumerate(rows) if row)


def picture(*rows):
    """A whole page that is a picture of these lines."""
    page = pdfium.PdfDocument(pdf(lines(*rows, size=14, step=20)))[0]
    return pasted(page.render(2, grayscale=True).to_pil(), 0, 792)


def pasted(grey, left, top, strips=1):
    """A bitmap at two pixels a point, perhaps cut across into several."""
    content = ""
    for start, end in pairwise(grey.height * n // strips for n in range(strips + 1)):
        data = zlib.compress(grey.crop((0, start, grey.width, end)).tobytes()).hex()
        content += (
            f"q {grey.width / 2} 0 0 {(end - start) / 2} {left} {top - end / 2} cm "
            f"BI /W {grey.width} /H {end - start} /BPC 8 /CS /G /F [/AHx /Fl] ID {data}> EI Q\n"
        )
    return content


def bitmap_text(codes):
    """In a Type 3 font that names no letters, as TeX writes it: a space is only a gap."""
    words = " -400 ".join(f"<{word.hex()}>" for word in codes.split(b" "))
    return f"BT /T 12 Tf 72 700 Td [{words}] TJ ET\n"


def pdf(*pages, entries="", letters=None, password=None, producer="", form="", form_layer="On"):
    """`letters` says what font M's glyphs mean. An empty password is an owner's lock alone.

    `form` is a drawing for `entries` to refer to, as the object after the last page's.
    Content can draw it as /Form, and has the layers /On and /Off. Font B is bold, and I italic.
    """
    key = md5(
        ((password or "").encode() + _PADDING)[:32]
        + bytes(32)
        + _NO_COPYING.to_bytes(4, "little", signed=True)
        + b"id"
    ).digest()[:5]

    def stream(number, content, more=""):
        data = zlib.compress(content.encode(), 1)
        if password is not None:
            data = _rc4(md5(key + number.to_bytes(3, "little") + bytes(2)).digest()[:10], data)
        return (
            f"<</Filter/FlateDecode/Length {len(data)}{more}>>stream\n".encode()
            + data
            + b"\nendstream"
        )

    meanings = "".join(
        f"1 beginbfchar <{ord(glyph):02x}> <{meaning.encode('utf-16-be').hex()}> endbfchar\n"
        for glyph, meaning in (letters or {}).items()
    )
    form_at = 5 + 2 * len(pages)
    layers = {"On": f"{form_at + 1} 0 R", "Off": f"{form_at + 2} 0 R"}
    names = "".join(f"/a{code}" for code in range(128))
    fonts = (
        f"/T<</Type/Font/Subtype/Type3/FontBBox[0 0 5 7]/FontMatrix[.1 0 0 .1 0 0]/FirstChar 0"
        f"/LastChar 127/Widths[{'5 ' * 128}]/Encoding<</Differences[0{names}]>>"
        f"/CharProcs<<{''.join(f'/a{code} {form_at + 3} 0 R' for code in range(128))}>>>>"
        f"/B<<{_FONT.replace('Helvetica', 'Helvetica-Bold')}>>"
        f"/I<<{_FONT.replace('Helvetica', 'Helvetica-Oblique')}>>"
        f"/F<<{_FONT}>>/M<<{_FONT}/ToUnicode 3 0 R>>"
        f"/H{_MISSING_FONT.format('H')}/V{_MISSING_FONT.format('V')}"
    )
    kids = " ".join(f"{5 + 2 * n} 0 R" for n in range(len(pages)))
    resources = (
        f"/Font<<{fonts}>>/XObject<</Form {form_at} 0 R>>"
        f"/Properties<</On {layers['On']}/Off {layers['Off']}>>"
    )
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[{' '.join(layers.values())}]"
        f"/D<</OFF[{layers['Off']}]>>>>>>".encode(),
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]/Resources<<{resources}>>>>".encode(),
        stream(3, f"begincmap\n{meanings}endcmap"),
        f"<</Producer({producer})>>".encode(),
    ]
    for content in pages:
        number = len(objects) + 2
        page = f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents {number} 0 R{entries}>>"
        objects += [page.encode(), stream(number, content)]
    frame = f"/Subtype/Form/BBox[0 0 228 20]/OC {layers[form_layer]}/Resources<</Font<<{fonts}>>>>"
    objects.append(stream(len(objects) + 1, form, frame))
    objects += [f"<</Type/OCG/Name({name})>>".encode() for name in layers]
    objects.append(stream(len(objects) + 1, "5 0 0 0 4.5 7 d1 0 0 4.5 7 re f"))
    lock = (
        f"/ID[(id)(id)]/Encrypt<</Filter/Standard/V 1/R 2/P {_NO_COPYING}"
        f"/O<{bytes(32).hex()}>/U<{_rc4(key, _PADDING).hex()}>>>"
    )
    return _file(objects, "" if password is None else lock)


def _file(objects, trailer):
    data, table = bytearray(b"%PDF-1.7\n"), "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, content)
    size = len(objects) + 1
    end = f"xref\n0 {size}\n{table}trailer<</Size {size}/Root 1 0 R/Info 4 0 R{trailer}>>"
    return bytes(data) + f"{end}\nstartxref\n{len(data)}\n%%EOF\n".encode()


def _rc4(key, data):
    return Cipher(ARC4(key), None).encryptor().update(data)
