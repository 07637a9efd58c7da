"""Letters and icons as FreeType draws them from the installed fonts, with no part of the layout engine."""
import functools
from typing import NamedTuple

import freetype
import numpy as np

BOLD_FACE = "open-sans/OpenSans-Bold"
STYLES = ["Regular", "Semibold", "Bold", "ExtraBold", "Italic", "CondBold"]
TEXT_FACES = [*(f"open-sans/OpenSans-{style}" for style in STYLES), "dejavu/DejaVuSerif-Bold"]
ICON_FACE = "materialdesignicons-webfont/materialdesignicons-webfont"
LARGEST_AUTOHINTED = 28


class Font(NamedTuple):
    face: str
    size: int


class Glyph(NamedTuple):
    """Its pixels in reading order, counted from the pen on the baseline."""
    rows: np.ndarray
    columns: np.ndarray
    advance: int
    first_run: int  # how many are inked from the first one straight down


@functools.cache
def open_face(name):
    return freetype.Face(f"/usr/share/fonts/truetype/{name}.ttf")


def hinting_of(font):
    """The choice of daemon/render/layout/text/font.c."""
    if font.face == ICON_FACE:
        return freetype.FT_LOAD_NO_HINTING
    automatic = "OpenSans" in font.face and font.size <= LARGEST_AUTOHINTED
    return freetype.FT_LOAD_TARGET_MONO | (freetype.FT_LOAD_FORCE_AUTOHINT if automatic else 0)


@functools.cache
def glyph_of(symbol, font):
    """Of a character, or of an icon's name."""
    face = open_face(font.face)
    index = face.get_name_index(symbol.encode()) if font.face == ICON_FACE else face.get_char_index(symbol)
    assert index, f"{font.face} has no {symbol!r}"
    face.set_pixel_sizes(0, font.size)
    face.load_glyph(index, hinting_of(font))
    slot = face.glyph
    slot.render(freetype.FT_RENDER_MODE_MONO)
    bitmap = slot.bitmap
    packed = np.array(bitmap.buffer, np.uint8).reshape(bitmap.rows, bitmap.pitch)
    inked = np.unpackbits(packed, axis=1).view(bool)
    rows, columns = inked.nonzero()
    first_run = [*inked[rows[0]:, columns[0]].tolist(), False].index(False) if len(rows) else 0
    return Glyph(rows - slot.bitmap_top, columns + slot.bitmap_left, round(slot.advance.x / 64), first_run)
