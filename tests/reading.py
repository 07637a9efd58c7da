"""Reads a frame: which words stand where, and in which inks.

Letters must match pixel for pixel, but in any face and size, so a test outlives a change of design or fonts.
"""
import copy
import functools
import re
from typing import NamedTuple

import numpy as np

from lettering import BOLD_FACE, ICON_FACE, TEXT_FACES, Font, glyph_of

SMALLEST_SIZE = 9
LIGATURES = {"ff": "\ufb00", "fi": "\ufb01", "fl": "\ufb02"}


class Text(NamedTuple):
    """Whole words on one line. Wherever a Text is taken, a string stands for black on white."""
    words: str
    ink: str = "black"
    on: str = "white"
    struck: bool = False

    faces = TEXT_FACES

    def spellings(self):
        """With ligatures and without."""
        return {self.words, re.sub("f[fil]", lambda pair: LIGATURES[pair[0]], self.words)}


class Icon(Text):
    faces = [ICON_FACE]

    def spellings(self):
        return [[self.words]]


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    def meets(self, other):
        return (self.left < other.right and other.left < self.right
                and self.top < other.bottom and other.top < self.bottom)


class Trace(NamedTuple):
    """The pixels of some letters in a frame, and the pen's place before and after them."""
    rows: np.ndarray
    columns: np.ndarray
    baseline: int
    start: int
    end: int

    @property
    def box(self):
        return Box(int(self.columns.min()), int(self.rows.min()),
                   int(self.columns.max()) + 1, int(self.rows.max()) + 1)


class Plane:
    """The pixels of one ink."""

    def __init__(self, inked):
        self.inked = inked

    @functools.cached_property
    def corners(self):
        """Where a word could begin: the tops of upright runs with no ink to their left, by their length."""
        xs, ys = np.nonzero(np.diff(self.inked.T, prepend=False, append=False))
        xs, tops, lengths = xs[::2], ys[::2], ys[1::2] - ys[::2]
        free = (xs == 0) | ~self.inked[tops, xs - 1]
        places, lengths = np.stack([tops[free], xs[free]]), lengths[free]
        return {length: places[:, lengths == length] for length in set(lengths.tolist())}

    def has(self, rows, columns):
        """Beyond the frame this is a guess."""
        return self.inked.take(rows * self.inked.shape[1] + columns, mode="clip").all(axis=-1)

    def pens(self, glyph):
        """Each (baseline, x) at which a sample of the glyph's pixels is inked, in reading order."""
        if glyph.first_run not in self.corners:
            return []
        ys, xs = self.corners[glyph.first_run] - [[glyph.rows[0]], [glyph.columns[0]]]
        some = slice(None, None, len(glyph.rows) // 16 + 1)
        fitting = self.has(ys[:, None] + glyph.rows[some], xs[:, None] + glyph.columns[some])
        return sorted(zip(ys[fitting].tolist(), xs[fitting].tolist()))

    def trace(self, symbols, font, baseline, start):
        """Follows the symbols from this pen on, through any kerning or spacing. None if one is missing."""
        rows, columns, x, reach = [], [], start, 0
        for symbol in symbols:
            glyph = glyph_of(symbol, font)
            if len(glyph.rows):
                for shift in sorted(range(-reach, reach + 1), key=abs):
                    if self.has(glyph.rows + baseline, glyph.columns + x + shift):
                        break
                else:
                    return None
                x, reach = x + shift, 0
                rows.append(glyph.rows + baseline)
                columns.append(glyph.columns + x)
            x, reach = x + glyph.advance, reach + font.size // 6 + 1
        return Trace(np.concatenate(rows), np.concatenate(columns), baseline, start, x)

    def stands_alone(self, trace, font):
        """Whether no letter adjoins either end. A border, which is taller, is no letter."""
        box, gap = trace.box, font.size // 8 + 1
        borders = self.inked[max(0, box.top - 2 * gap):box.bottom + 2 * gap].all(axis=0)
        letters = self.inked[box.top:box.bottom].any(axis=0) & ~borders
        if letters[max(0, trace.start - gap):box.left].any() or letters[box.right:trace.end + gap].any():
            return False
        one = glyph_of("1", font)  # no other glyph leaves a wider gap
        rows, columns = one.rows + trace.baseline, one.columns + trace.start - one.advance
        before = self.inked[rows.min():rows.max() + 1, columns.min():columns.max() + 1]
        return not (self.has(rows, columns) and before.sum() == len(rows))


class Page:
    """A frame, or the area of it that a text must reach into. `inks` are those of a model or a status."""

    def __init__(self, image, inks):
        self.image, self.pixels, self.inks = image, np.asarray(image), [ink["name"] for ink in inks]
        self.area = Box(0, 0, *image.size)
        self.planes = {ink: Plane(self.pixels == index) for index, ink in enumerate(self.inks)}
        self.fonts_met = []

    def within(self, **sides):
        part = copy.copy(self)
        part.area = self.area._replace(**sides)
        return part

    def below(self, box):
        return self.within(top=box.bottom)

    def after(self, box):
        return self.within(left=box.right, top=box.top, bottom=box.bottom)

    def columns(self, count):
        edges = np.linspace(self.area.left, self.area.right, count + 1).astype(int).tolist()
        return [self.within(left=left, right=right) for left, right in zip(edges, edges[1:])]

    def inked(self, ink):
        """Which pixels of the area have the ink."""
        return self.planes[ink].inked[self.area.top:self.area.bottom, self.area.left:self.area.right]

    def on_accent(self, words, struck=False):
        """Words as they are inked on this panel's accent."""
        accent = next(ink for ink in ("red", "yellow", "black") if ink in self.inks)
        return Text(words, "black" if accent == "yellow" else "white", accent, struck)

    def fonts(self, text):
        """The likeliest first: those already met, then from small to large, where most text is bold."""
        yield from [font for font in self.fonts_met if font.face in text.faces]
        sizes = range(SMALLEST_SIZE, min(self.image.size) // 2)
        others = (Font(face, size) for size in sizes for face in text.faces)
        yield from sorted(others, key=lambda font: font.size * (1 if font.face == BOLD_FACE else 2))

    def is_exactly(self, text, trace):
        """Whether the trace's box holds it on the text's ground, and nothing else but a wanted stroke."""
        box, ink = trace.box, self.inks.index(text.ink)
        if min(box) < 0 or box.right > self.image.width or box.bottom > self.image.height:
            return False
        seen = self.pixels[box.top:box.bottom, box.left:box.right]
        wanted = np.full_like(seen, self.inks.index(text.on))
        wanted[trace.rows - box.top, trace.columns - box.left] = ink
        other_rows = seen[(seen != wanted).any(axis=1)]
        if text.struck:
            return 0 < len(other_rows) < len(seen) / 4 and (other_rows == ink).all()
        return len(other_rows) == 0

    def traces(self, text, font):
        plane = self.planes[text.ink]
        for symbols in text.spellings():
            for baseline, x in plane.pens(glyph_of(symbols[0], font)):
                near = self.area.top - font.size <= baseline <= self.area.bottom + font.size
                trace = near and plane.trace(symbols, font, baseline, x)
                if trace and trace.box.meets(self.area) and self.is_exactly(text, trace):
                    if isinstance(text, Icon) or text.struck or plane.stands_alone(trace, font):
                        yield trace

    def search(self, text):
        """The text's box, or None."""
        text = Text(text) if isinstance(text, str) else text
        for font in self.fonts(text):
            for trace in self.traces(text, font):
                if font not in self.fonts_met:
                    self.fonts_met.insert(0, font)
                return trace.box
        return None

    def find(self, text):
        box = self.search(text)
        assert box, f"{text!r} is not in {self.area} of a frame of {self.image.size}"
        return box

    def read(self, *lines):
        """Finds each line below the one before, and returns the last box.

        A line is a text, or a list of them from left to right.
        """
        rest = self
        for line in lines:
            first, *others = line if isinstance(line, list) else [line]
            box = rest.find(first)
            rest = self.below(box)
            for text in others:
                box = self.after(box).find(text)
        return box
