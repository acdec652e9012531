"""Turning anybody's text into paragraphs, in which it can only ever be text."""

import unicodedata
from functools import cache
from importlib.resources import files
from itertools import groupby
from threading import Lock
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

REGULAR, BOLD, ITALIC, BOLD_ITALIC = (
    f"SourceSansPro-{cut}" for cut in ("Regular", "Bold", "It", "BoldIt")
)
# Every PDF reader supplies these itself.
HAN, HANGUL = "STSong-Light", "HYSMyeongJo-Medium"
MISSING = "\N{BALLOT BOX}"

# The fonts are shared by the whole process, and embedding one moves a cursor in its file.
typesetting = Lock()


@cache
def _glyphs() -> frozenset[int]:
    """Registers the fonts, and gives the characters that the main one has."""
    folder = files("font_source_sans_pro") / "files"
    cuts = [TTFont(n, str(folder / f"{n}.ttf")) for n in (REGULAR, BOLD, ITALIC, BOLD_ITALIC)]
    for font in (*cuts, UnicodeCIDFont(HAN), UnicodeCIDFont(HANGUL)):
        pdfmetrics.registerFont(font)
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD, ITALIC, BOLD_ITALIC)
    return frozenset(cuts[0].face.charToGlyph)


def _font_for(character: str) -> str | None:
    point = ord(character)
    if point in _glyphs():
        return REGULAR
    if 0xAC00 <= point <= 0xD7A3:
        return HANGUL
    return HAN if 0x3000 <= point <= 0x9FFF or 0xFF00 <= point <= 0xFFEF else None


def plain(text: str) -> str:
    """Paragraph markup for `text`. A character that no font has shows as a box."""
    text = unicodedata.normalize("NFC", text)
    printable = (" " if c.isspace() else c for c in text if c.isspace() or c.isprintable())
    pieces = []
    for font, characters in groupby(printable, _font_for):
        run = "".join(characters)
        if font is None:
            pieces.append(MISSING * len(run))
        else:
            pieces.append(escape(run) if font == REGULAR else f'<font name="{font}">{run}</font>')
    return "".join(pieces)


def style(size: float, *, bold: bool = False, **settings: Any) -> ParagraphStyle:
    _glyphs()
    usual: dict[str, Any] = {
        "leading": size * 1.25,
        "bulletFontName": REGULAR,
        "bulletFontSize": size,
    }
    font = BOLD if bold else REGULAR
    return ParagraphStyle("", fontName=font, fontSize=size, **(usual | settings))


def width_of(text: str, size: float) -> float:
    """In bold, and at the widest for letters of another font."""
    return sum(
        pdfmetrics.stringWidth(c, BOLD, size) if _font_for(c) == REGULAR else size for c in text
    )
