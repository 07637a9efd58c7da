"""Where elements land and how they are inked. The default display is 400 x 300."""
import base64
import shutil

import numpy as np
import pytest
from PIL import Image

from harness import encode
from layouts import (BLACK, FOUR_INKS, THREE_INKS, TWO_INKS, WHITE, attempt, bounds, page, pixels, printed,
                     refusal, runs, warnings)
from reading import Icon

SERIF = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf"


def rect(**keys):
    return {"type": "rect", **keys}


@pytest.mark.parametrize("keys, children, expected", [
    ({"gap": 10, "padding": "0 20"}, [rect(width=50), rect(grow=1), rect(grow=2)],
     [(20, 50), (80, 97), (187, 193)]),
    ({"gap": 20}, [rect(width="50%"), rect(width="50%")], [(0, 190), (210, 190)]),
    ({"justify": "space-between"}, [rect(width=20)] * 3, [(0, 20), (190, 20), (380, 20)]),
    ({"justify": "center"}, [rect(width="10vw")], [(180, 40)]),
    ({"gap": 1}, [rect(grow=1, max_width=30), rect(grow=1)], [(0, 30), (31, 369)]),
    ({}, [rect(width=10), {"type": "spacer"}, rect(width="clamp(5, 50vmin, 25)", margin=[0, 5])],
     [(0, 10), (370, 25)]),
    ({"overflow": "hide", "gap": 10}, [rect(width=150)] * 3, [(0, 150), (160, 150)]),
    ({"type": "grid", "columns": "100 1fr 2fr", "gap": 15}, [rect()] * 3, [(0, 100), (115, 90), (220, 180)]),
    ({"type": "grid", "columns": 4, "column_gap": 40}, [rect(column_span=3), rect()], [(0, 290), (330, 70)]),
])
def test_room_is_shared_along_a_row(keys, children, expected):
    assert runs(pixels({"type": "row", **keys, "children": children})[150]) == expected


@pytest.mark.parametrize("layout, expected", [
    ({"type": "row", "align": "end", "children": [rect(width=10, height=20)]}, (0, 280, 10, 20)),
    ({"align": "center", "children": [rect(width=10, height="10%")]}, (195, 0, 10, 30)),
    ({"type": "stack", "children": [rect(x=7, y=9, width=11, height=13)]}, (7, 9, 11, 13)),
    ({"type": "stack", "children": [rect(x="25%", right=10, bottom=5, height=5)]}, (100, 290, 290, 5)),
    ({"type": "stack", "children": [{"type": "line", "x1": 5, "y1": 6, "x2": 50, "y2": 20}]}, (5, 6, 46, 15)),
    ({"type": "row", "children": [{"type": "line", "thickness": 3}]}, (0, 0, 3, 300)),
    ({"type": "circle"}, (50, 0, 300, 300)),
    ({"type": "row", "direction": "auto", "children": [rect(grow=1), {"type": "spacer"}]}, (0, 0, 200, 300)),
    ({"type": "grid", "columns": 2, "children": [{"type": "spacer", "row_span": 2}, "", rect()]},
     (200, 150, 200, 150)),
    ({"type": "progress", "value": 5, "min": 4, "max": 8, "background": "white"}, (0, 0, 100, 300)),
])
def test_boxes_land_on_exact_pixels(layout, expected):
    assert bounds(pixels(layout) == BLACK) == expected


def test_rounded_corners_cut_the_children():
    picture = pixels({"radius": 40, "children": [rect(grow=1)]})
    assert picture[0, 0] == picture[-1, -1] == picture[8, 8] == WHITE
    assert picture[0, 40] == picture[16, 16] == BLACK


def test_rotation_turns_the_whole_layout():
    layout = {"type": "stack", "children": [rect(x=0, y=0, width="100%", height=10)]}
    assert bounds(pixels(layout, "--rotate", "90") == BLACK) == (390, 0, 10, 300)


@pytest.mark.parametrize("colour", ["red", "accent", "#d32f2f", "yellow", "blue", "grey", "#ddd", "white"])
def test_text_of_any_colour_is_solid_black_on_two_inks(colour):
    assert np.array_equal(pixels({"text": "Heading", "color": colour}), pixels({"text": "Heading"}))


def test_colours_take_the_nearest_ink():
    colours = ["accent", "#c00", "orange", "yellow", "navy"]
    layout = {"type": "row", "children": [{"text": "", "grow": 1, "background": c} for c in colours]}
    for model, expected in [(TWO_INKS, "black black black white black"),
                            (THREE_INKS, "red red red white black"),
                            (FOUR_INKS, "red red red yellow black")]:
        picture = pixels(layout, model=model)
        models = printed("--list-models")["models"]
        inks = [ink["name"] for ink in next(m for m in models if m["id"].lower() == model.lower())["inks"]]
        for band, name in zip(np.hsplit(picture, 5), expected.split()):
            assert set(np.unique(band)) == {inks.index(name)}


def test_text_does_not_vanish_when_two_colours_become_one_ink():
    picture = pixels({"text": "Sale", "color": "black", "background": "red"})
    assert np.array_equal(picture, 1 - pixels({"text": "Sale"}))


def test_a_tint_is_dithered_only_in_its_box_and_leaves_text_whole():
    text = {"text": "Tint", "size": 30, "height": 100}
    tinted, plain = (pixels({"children": [{**text, "background": colour}]}) for colour in ("#c0c0c0", "none"))
    assert (tinted[60:100] == BLACK).mean() == 0.25 and (tinted[100:] == WHITE).all()
    assert (tinted[plain == BLACK] == BLACK).all()


def test_a_thin_grey_rule_is_dotted_on_any_row():
    picture = pixels({"gap": 4, "children": [{"type": "line", "color": "light-grey"}] * 4})
    assert [(picture[y] == BLACK).sum() for y in (0, 5, 10, 15)] == [200] * 4


def test_ten_pixel_letters_stay_apart():
    picture = pixels({"text": "l i n d m u h", "size": 10})
    assert len(runs(picture.min(axis=0))) == 7 and 7 <= bounds(picture == BLACK)[3] <= 9


def test_text_wraps_and_ends_in_an_ellipsis():
    text = {"text": "mmm " * 60, "size": 20, "line_height": 1.5}
    assert len(runs(pixels(text).min(axis=1))) > 5
    assert len(runs(pixels({**text, "max_lines": 2}).min(axis=1))) == 2
    assert np.array_equal(pixels({"text": "one\ntwo\nthree", "max_lines": 2}), pixels({"text": "one\ntwo…"}))


@pytest.mark.parametrize("text", ["Hi", "Back in five minutes", "word " * 150])
def test_fit_fills_the_box(text):
    x, y, width, height = bounds(pixels({"text": text, "size": "fit", "align": "center",
                                         "padding": 10}) == BLACK)
    assert x >= 10 and y >= 10 and x + width <= 390 and y + height <= 290
    assert width > 330 or height > 150


def test_spans_have_their_own_ink():
    picture = pixels({"spans": ["MM ", {"text": "MM", "color": "red", "size": 60}]}, model=THREE_INKS)
    black, red = bounds(picture == BLACK), bounds(picture == 2)
    assert black[0] + black[2] < red[0] and red[3] > 2 * black[3]
    assert black[1] + black[3] == red[1] + red[3]


def test_arabic_is_joined_and_starts_at_the_right():
    picture = pixels({"text": "سلسل", "size": 40})
    assert len(runs(picture.min(axis=0))) == 1 and bounds(picture == BLACK)[0] > 250


def test_combining_accents_compose():
    assert np.array_equal(pixels({"text": "Cafe\u0301 c\u0327a\u0308"}), pixels({"text": "Café çä"}))


@pytest.mark.parametrize("text", ["😀", "日本語の한국어"])
def test_emoji_and_cjk_are_line_art(text):
    picture = pixels({"text": text, "size": 48}) == BLACK
    x, y, width, height = bounds(picture)
    assert 0.1 < picture[y:y + height, x:x + width].mean() < 0.55


def test_a_missing_character_is_named_with_its_package(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    message = warnings({"text": "a क 日"})
    assert "क (U+0915); install fonts-noto-core" in message
    assert "日 (U+65E5); install fonts-wqy-microhei" in message


def test_an_uploaded_font_is_found_by_asset_name(tmp_path):
    shutil.copy(SERIF, tmp_path / "brand.ttf")
    branded = pixels({"text": "Brand", "font": "brand"}, "--assets", tmp_path)
    assert np.array_equal(branded, pixels({"text": "Brand", "font": "serif"}))
    assert not np.array_equal(branded, pixels({"text": "Brand"}))


def test_every_weather_code_has_its_icon():
    icon = {"type": "icon", "repeat": 200, "name": "{{ $item % 100 | weather_icon($item < 100) }}"}
    grid = page({"type": "grid", "columns": 20, "rows": 10, "size": 12, "children": [icon]})
    assert (grid.pixels.reshape(10, 30, 20, 20) == BLACK).any(axis=(1, 3)).all()
    for cell, name in {0: "sunny", 3: "cloudy", 45: "fog", 61: "rainy", 65: "pouring", 71: "snowy",
                       95: "lightning", 100: "night", 161: "rainy"}.items():
        left, top = cell % 20 * 20, cell // 20 * 30
        grid.within(left=left, top=top, right=left + 20, bottom=top + 30).find(Icon(f"weather-{name}"))


def data_uri(colour, size):
    return "data:image/png;base64," + base64.b64encode(encode(Image.new("RGB", size, colour))).decode()


def test_a_picture_is_dithered_in_its_own_region():
    image = {"type": "image", "src": data_uri("#999", (40, 20)), "x": 100, "y": 50, "width": 100,
             "height": 100}
    contained = pixels({"type": "stack", "children": [image]}) == BLACK
    assert bounds(contained) == (100, 75, 100, 50) and 0.2 < contained[75:125, 100:200].mean() < 0.8
    covered = pixels({"type": "stack", "children": [{**image, "fit": "cover"}]}) == BLACK
    assert bounds(covered) == (100, 50, 100, 100)


def test_a_picture_keeps_its_shape(tmp_path):
    Image.new("RGB", (40, 20), "black").save(tmp_path / "logo.png")
    for keys, expected in [({"height": "50%"}, (0, 0, 300, 150)),
                           ({"width": 50, "rotate": 90}, (0, 0, 50, 100))]:
        layout = {"type": "row", "align": "start", "children": [{"type": "image", "src": "logo", **keys}]}
        assert bounds(pixels(layout, "--assets", tmp_path) == BLACK) == expected


def test_a_dead_image_source_leaves_the_rest():
    result = attempt({"children": ["Hello", {"type": "image", "source": "camera"}]})
    assert "no picture" in result.stderr and np.array_equal(result.image, pixels({"children": ["Hello"]}))
    assert "$.children[1].src" in refusal({"children": ["Hello", {"type": "image", "src": "absent"}]})


def test_the_forms_of_a_table_agree():
    objects = [{"Dish": "Soup", "Price": 4}, {"Dish": "Pie", "Price": 12.5}]
    expected = pixels({"type": "table", "rows": objects})
    for table in [
        {"rows": [["Dish", "Price"], ["Soup", 4], ["Pie", 12.5]], "header": True},
        {"rows": [["Soup", 4], ["Pie", 12.5]], "columns": ["Dish", "Price"]},
        {"rows": "{{ .rows }}", "columns": "{{ .names }}",
         "data": {"rows": objects, "names": ["Dish", "Price"]}},
        {"rows": objects, "columns": [{"title": "Dish", "key": "dish"},
                                      {"title": "Price", "text": "{{ $item.Price }}", "align": "right"}]},
    ]:
        assert np.array_equal(pixels({"type": "table", **table}), expected), table
    assert 'did you mean "Price"' in warnings({"type": "table", "rows": objects, "columns": ["Prise"]})


def test_a_long_table_loses_whole_rows():
    table = {"type": "table", "rows": [["E"]] * 100, "rule": "none"}
    assert "too tall" in warnings(table)
    assert len({height for _, height in runs(pixels({**table, "overflow": "hide"}).min(axis=1))}) == 1


def test_bars_are_in_proportion():
    picture = pixels({"type": "chart", "kind": "bar", "axes": False, "values": [1, 2, None, 4]})
    heights = [(picture[:, x] == BLACK).sum() for x in (50, 150, 250, 350)]
    assert heights == pytest.approx([75, 150, 0, 300], abs=1)


@pytest.mark.parametrize("values, course", [
    ([], None), ([None, None], None), ([5], "level"), ([3, 3, 3], "level"),
    ([-1e9, 1e9], "rising"), ([0.001, 0.002], "rising"), (["1", "2"], "rising"),
])
def test_a_chart_takes_any_numbers(values, course):
    chart = page({"type": "chart", "values": values, "labels": ["a", "b"], "color": "red"}, model=THREE_INKS)
    columns, rows = chart.inked("red").T.nonzero()
    assert chart.inked("black").any() == bool(values) and (len(rows) > 0) == bool(course)
    if course == "level":
        assert np.ptp(rows) < 20
    if course == "rising":
        assert rows[0] - rows[-1] > chart.image.height / 2 and np.ptp(columns) > chart.image.width / 2


@pytest.mark.parametrize("layout, words", [
    ({"type": "row", "children": [rect(width=300), rect(width=150)]}, "50 px too wide"),
    ({"children": [{"text": "many words " * 30, "height": 40}]}, "$.children[0]: the text overflows"),
    ({"children": [{"text": "Big", "size": 90, "height": 20}]}, "$.children[0]: the text overflows"),
    ({"type": "stack", "children": [rect(x=390, width=20)]}, "10 px too wide"),
    ({"children": [{"text": "line", "repeat": 50}]}, "too tall"),
])
def test_overflow_is_a_warning(layout, words):
    assert words in warnings(layout)
