"""The tests of pictures rest on reading.py, so it must not find what is not there."""
import pytest

from layouts import page
from reading import Text


@pytest.mark.parametrize("size", [10, 17, 30])
def test_only_whole_words_are_found_in_their_ink_and_order(size):
    lines = ["18.50 -4°", {"text": "2.29", "strike": True}, {"text": "Busy", "background": "black"}]
    drawn = page({"size": size, "padding": 4, "children": lines}, "--display-rotate", "90", model="GDEH029A1")
    first = drawn.read(["18.50", "-4°"])
    drawn.below(first).read(Text("2.29", struck=True), Text("Busy", "white", "black"))
    for absent in "8.50", "18.5", "18.60", "4°", "2.29", "Busy", Text("18.50", struck=True):
        assert drawn.search(absent) is None, absent
    assert drawn.below(first).search("18.50") is None and drawn.after(first).search("18.50") is None
