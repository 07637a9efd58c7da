"""The shipped examples, the reference and the schema agree with the engine."""
import functools
import json
import re

import jsonschema
import pytest

from codes import scan
from harness import ROOT
from layouts import FOUR_INKS, THREE_INKS, bounds, page, printed
from reading import Icon, Text

EXAMPLES = sorted((ROOT / "conf/layouts").glob("*.json"))
REFERENCE = (ROOT / "docs/layouts.md").read_text()
SNIPPETS = [json.loads(text) for text in re.findall(r"```json\n(.*?)```", REFERENCE, re.S)]
# Each example is read in full on FOUR_INKS, and for what matters most on these.
OTHER_SIZES = [("GDEW0097C50", 0), ("GDEW0097C50", 90), ("GDEH029A1", 90), ("ws-13in3e", 0)]
every_other_size = pytest.mark.parametrize("model, turn", OTHER_SIZES)


@pytest.fixture(scope="module")
def schema():
    document = printed("--schema")
    jsonschema.Draft7Validator.check_schema(document)
    return document


def drawn(name, model=FOUR_INKS, turn=0):
    return page((ROOT / f"conf/layouts/{name}.json").read_bytes(), "--display-rotate", str(turn),
                "--language", "en-GB", model=model)


@every_other_size
def test_the_next_departures_fit(model, turn):
    drawn("departures", model, turn).read(["08:16", "Airport"], "08:21", "08:24")


def test_the_departures_in_full():
    def train(time, line, *rest):
        return [time, Text(line, "white", "black") if line[0] == "S" else line, *rest]

    drawn("departures").read(
        [Text("Harbour Street", "white", "black"), Text("08:12", "yellow", "black")],
        train("08:16", "S1", "Airport", "Platform", "1"),
        train("08:21", "R4", "North Bay", Text("+6 min", "red"), "Platform", "3"),
        train("08:24", "S2", "University", "Platform", "2"),
        train(Text("08:31", struck=True), "S1", "Old Town", Text("Cancelled", "white", "red")),
        train("08:36", "S1", "Airport", "Platform", "1"),
        train("08:42", "R7", "Lakeside", "Platform", "3"),
        Text("The lift to platform 2 is closed until Friday.", on="yellow"))


@every_other_size
def test_the_meeting_and_the_next_times_fit(model, turn):
    room = drawn("meeting-room", model, turn)
    room.read(room.on_accent("Aurora"), "IN USE", room.on_accent("until 11:30"))
    room.read("12:00", "14:00", "15:30")


def test_the_meeting_room_in_full():
    room = drawn("meeting-room")
    now, later = room.columns(2)
    now.read(room.on_accent("Aurora"), room.on_accent("3rd floor · 8 seats"), "IN USE",
             room.on_accent("Quarterly planning"), room.on_accent("Product team · until 11:30"))
    later.read("LATER TODAY", ["12:00", "Lunch and learn"], ["14:00", "Design review"],
               ["15:30", "Interviews"], ["17:00", "Choir practice"], "Book it")
    assert scan(room.image) == "QR-Code:https://example.org/book/aurora"


@every_other_size
def test_every_price_of_the_menu_fits(model, turn):
    menu = drawn("menu-board", model, turn)
    menu.read("5.50", "8.00", "6.00", "9.50")
    menu.read("12.50", "14.00", "11.00", "15.50")


def test_the_menu_in_full():
    menu = drawn("menu-board")
    left, right = menu.below(menu.read("The Corner Kitchen", "LUNCH 11:30 – 15:00")).columns(2)
    left.read(Text("Small plates", "red"), ["Tomato soup", Icon("leaf"), "5.50"],
              "Roast garlic, basil, sourdough", ["Burrata", "8.00"],
              ["Beetroot hummus", Icon("leaf"), "6.00"], ["Crab on toast", "9.50"])
    last = right.read(Text("Mains", "red"), ["Mushroom risotto", "12.50"], ["Roast chicken", "14.00"],
                      ["Chickpea curry", Icon("leaf"), "11.00"], ["Fish of the day", "15.50"])
    menu.below(last).read([Text("TODAY", "red", "yellow"), Text("Soup, any main and a coffee", on="yellow"),
                           Text("€15", on="yellow")])


@every_other_size
def test_the_three_figures_fit(model, turn):
    metrics = drawn("metrics", model, turn)
    alarm = functools.partial(Text, ink="red" if "red" in metrics.inks else "black",
                              on="yellow" if "yellow" in metrics.inks else "white")
    for figure in "1,284", "38,410", alarm("212"):
        metrics.read("Web shop", figure)


def test_the_metrics_in_full():
    metrics = drawn("metrics")
    orders, visitors, latency = metrics.below(metrics.read(["Web shop", "Last 12 hours"])).columns(3)
    orders.read(["Orders", "12%"], "1,284", "Orders an hour", ["Today", "Yesterday"])
    visitors.read(["Visitors", "4%"], "38,410")
    alarm = functools.partial(Text, ink="red", on="yellow")
    latency.read([Text("Latency", on="yellow"), alarm("31%")], [alarm("212"), alarm("ms")], "Server load")
    for server, load, ink in ("web-1", 46, "black"), ("search", 31, "black"), ("database", 93, "red"):
        name = latency.find(Text(server, ink))
        figure = latency.after(name).find(Text(f"{load}%", ink))
        bar = latency.within(left=name.left, top=name.bottom + 4, bottom=name.bottom + 30).inked(ink)
        _, top, width, height = bounds(bar)
        assert bar[top + height // 2].sum() / width == pytest.approx(load / 100, abs=0.02), server
        assert name.left + width == pytest.approx(figure.right, abs=3)


@pytest.mark.parametrize("model, turn", [*OTHER_SIZES, (FOUR_INKS, 0)])
def test_the_shelf_label_is_whole_at_every_size(model, turn):
    label = drawn("shelf-label", model, turn)
    label.read("Organic", "1 litre", "96385074")
    label.read(Text("SAVE 22%", on="yellow" if "yellow" in label.inks else "white"), label.on_accent("€1.79"),
               label.on_accent("€2.29", struck=True))
    assert scan(label.image) == "EAN-8:96385074"


def test_no_example_is_left_unread():
    assert [path.stem for path in EXAMPLES] == ["departures", "meeting-room", "menu-board", "metrics",
                                                "shelf-label"]


def test_the_layouts_in_the_reference_show_what_they_promise():
    room, dishes = (page(snippet, "--language", "en-GB", model=THREE_INKS) for snippet in SNIPPETS)
    room.find(Text("Room Aurora", "red"))
    assert sorted(scan(room.image).split()) == ["EAN-13:4006381333931", "QR-Code:https://example.org/book"]
    soup = dishes.read(["Soup", "€4.50"])
    assert dishes.within(top=soup.bottom + 10).inked("white").all(), "the pie is sold out"


def test_examples_satisfy_the_schema(schema):
    validator = jsonschema.Draft7Validator(schema)
    for layout in SNIPPETS + [json.loads(path.read_text()) for path in EXAMPLES]:
        validator.validate(layout)
    for wrong in [{"type": "txet"}, {"text": "a", "colr": 1}, {"children": [{"type": "qr", "level": "X"}]}]:
        assert not validator.is_valid(wrong)


def test_the_reference_lists_every_element_and_key(schema):
    definitions = schema["definitions"]
    keys = {name.split(".")[1] for name in definitions if name.startswith("key.")}
    elements = set(definitions["element"]["properties"]["type"]["enum"]) & set(definitions)
    assert len(keys) > 80 and len(elements) == 16
    assert (keys | elements) - set(re.findall(r"`([$\w]+)`", REFERENCE)) == set()
