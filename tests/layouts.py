"""Helpers for the tests of layouts."""
import functools
import json
import subprocess

import numpy as np

from harness import BUILD, render
from reading import Page

BLACK, WHITE = 0, 1
TWO_INKS, THREE_INKS, FOUR_INKS = "ws-4in2-v2", "GDEY116Z91", "GDEM102F91"


def printed(flag):
    return json.loads(subprocess.check_output([BUILD / "epaper-render", flag]))


@functools.cache
def inks_by_model():
    return {model["id"]: model["inks"] for model in printed("--list-models")["models"]}


def attempt(layout, *flags, model=TWO_INKS):
    return render(layout if isinstance(layout, bytes) else json.dumps(layout).encode(), *flags, model=model)


def page(layout, *flags, model=TWO_INKS):
    """The frame of a layout that must render without a warning."""
    result = attempt(layout, *flags, model=model)
    assert result.returncode == 0 and not result.stderr, result.stderr
    return Page(result.image, inks_by_model()[model.lower()])


def pixels(layout, *flags, model=TWO_INKS):
    """Its ink indices, by row and column."""
    return page(layout, *flags, model=model).pixels


def refusal(layout, *flags):
    result = attempt(layout, *flags)
    assert result.returncode == 1, result.stderr
    return result.stderr


def warnings(layout, *flags):
    result = attempt(layout, *flags)
    assert result.returncode == 0, result.stderr
    return result.stderr


def bounds(mask):
    """(x, y, width, height) of what is true."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    return columns[0], rows[0], columns[-1] - columns[0] + 1, rows[-1] - rows[0] + 1


def runs(line):
    """(start, length) of each run of black along one row or column."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], line == BLACK, [0]])))
    return [(start, end - start) for start, end in zip(edges[::2], edges[1::2])]
