"""Bad layouts get clear errors, and ordinary ones in any spelling give the same picture."""
import json

import numpy as np
import pytest

from layouts import pixels, refusal, warnings


@pytest.mark.parametrize("child, path, words", [
    ({"type": "txet"}, "type", 'did you mean "text"'),
    ({"text": "a", "colr": "red"}, "colr", 'did you mean "color"'),
    ({"text": "a", "gap": 2}, "gap", "a key of row"),
    ({"text": "a", "color": "rde"}, "color", 'did you mean "red"'),
    ({"text": "a", "color": "red", "colour": "red"}, "colour", "same key"),
    ({"text": "a", "size": "big"}, "size", "a length"),
    ({"text": "a", "size": 0}, "size", "a length"),
    ({"text": "a", "width": -4}, "width", "a length"),
    ({"text": "a", "align": "cneter"}, "align", 'did you mean "center"'),
    ({"text": "a", "font": "serfi"}, "font", 'did you mean "serif"'),
    ({"type": "icon", "name": "weather-suny"}, "name", 'did you mean "weather-sunny"'),
    ({"type": "image", "src": "a", "fit": "covr"}, "fit", 'did you mean "cover"'),
    ({"type": "chart", "values": [1, "x"]}, "values", "entry 1"),
    ({"type": "row", "children": "{{ .x }}"}, "children", "repeat"),
    ({"type": "barcode", "format": "ean13", "text": "4006381333932"}, "text", "call for 1"),
    ({"type": "barcode", "format": "ean8", "text": "123"}, "text", "8 digits"),
    ({"type": "qr", "text": "x" * 4000}, "text", "cannot hold"),
    ({"text": "{{ .a | }}"}, "text", "syntax error"),
    ({"text": "{{ .a"}, "text", "closing }}"),
    ({"text": "{{ .a | lenght }}"}, "text", 'did you mean "length"'),
    ({"text": "{{ $item }}"}, "text", "$item is not defined"),
    ({"text": "{{ .a.b }}"}, "text", "Cannot index number"),
    ({"text": "{{ .a + \"s\" }}"}, "text", "cannot be added"),
    ({"text": "{{ \"soon\" | date }}"}, "text", "not a time"),
    ({"text": "a", "size": "{{ \"big\" }}"}, "size", "a length"),
])
def test_a_mistake_has_a_path_and_a_cure(child, path, words):
    message = refusal({"data": {"a": 1}, "children": ["{{ .a + 1 }}", child, "{{ .a + 2 }}"]})
    assert f"$.children[1].{path}: " in message and words in message, message


@pytest.mark.parametrize("code", [{"type": "qr", "width": 50}, {"type": "barcode", "width": 100}])
def test_a_code_that_cannot_fit_is_an_error(code):
    assert "needs" in refusal({"type": "row", "children": [{**code, "text": "https://example.org"}]})


def test_a_syntax_error_has_line_and_column():
    assert "line 2, column 14" in refusal(b'{"type": "text",\n "text": "a",}')


def test_null_is_a_warning():
    assert "$.text: {{ .nmae }} is null" in warnings({"text": "Hi {{ .nmae }}", "data": {"name": "x"}})


def nested(depth):
    layout = {"text": "deep"}
    for level in range(depth - 1):
        layout = {"type": "row" if level % 2 else "column", "grow": 1, "children": [layout, ""]}
    return layout


def test_limits():
    assert np.array_equal(pixels(nested(64)), pixels(nested(1)))
    assert "64 levels" in refusal(nested(65))
    assert "10000 elements" in refusal({"children": [""] * 10000})
    assert "10000 elements" in refusal({"children": [{"repeat": 200,
                                                      "children": [{"text": "", "repeat": 200}]}]})
    assert "10000 elements" in refusal({"children": [{"text": "", "repeat": 1e15, "if": False}]})
    assert "10000 elements" in refusal({"type": "table", "rows": [[1, 2, 3, 4]] * 3000})
    assert "limit" in refusal({"text": "x" * (1 << 20)})


def test_spellings_and_encodings_give_one_picture():
    clean = {"type": "column", "padding": [4, 8, 4, 8], "border": 2, "children": [
        {"type": "text", "text": "Größe\n24", "size": 24, "weight": "bold", "max_lines": 2,
         "align": "center"}]}
    loose = {"Type": "Column", "padding": "4px 8px", "border": "2px solid black", "//": "a note",
             "children": [{"text": "Größe\r\n24", "font-size": " 24 px", "fontWeight": "700", "maxLines": "2",
                           "align": "Centre", "colour": "#000", "width": None}]}
    text = json.dumps(clean, indent=1, ensure_ascii=False)
    for variant in [loose, text.encode("utf-8-sig"), text.encode("utf-16"), text.encode("utf-16-be"),
                    text.replace("\n", "\r\n").encode(), text.replace(": 24", ': "24"').encode()]:
        assert np.array_equal(pixels(variant), pixels(clean))
