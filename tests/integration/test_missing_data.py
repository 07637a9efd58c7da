"""Data that is cut, doubtful or gone is never passed over in silence."""
import json

import pytest

from harness import numbered_picture, wait_until
from layouts import warnings
from source_server import SourceServer

ROW = '.rows[] | select(.sku == "A7") | .price'
GONE = {
    "deleted": ({"text": "{{ .price }}"}, {}, "{{ .price }} is null"),
    "emptied": ({"text": "{{ .price }}"}, {"price": " "}, "{{ .price }} is empty"),
    "with a default": ({"text": '{{ .price // "" }}'}, {"cost": 1}, "is empty"),
    "behind a condition": ({"if": ".price", "text": "Sale"}, {}, "$.if: {{ .price }} is null"),
    "behind a test": ({"if": 'has("price")', "text": "Sale"}, {}, "is false"),
    "row": ({"text": "{{ %s }}" % ROW}, {"rows": [{"sku": "B1", "price": 2}]}, "finds nothing"),
    "rows": ({"repeat": ".rows", "text": "{{ $item }}"}, {"rows": []}, "$.repeat"),
    "field of a row": ({"let": {"row": "{{ .row }}"}, "text": '{{ $row.price // "" }}'}, {"row": {"cost": 1}},
                       "is empty"),
    "column": ({"type": "table", "rows": "{{ .rows }}", "columns": ["price"], "header": False},
               {"rows": [{"cost": 1}]}, "has nothing to draw"),
    "variable": ({"text": "{{ $sign.variables.price }}"}, {}, "is null"),
}
MEANT = {
    "empty": {"type": "column"},
    "by the clock": {"if": "($now | date_parts).year < 2000", "text": "{{ .a }}"},
    "switched off": {"if": ".open", "text": "Open", "data": {"open": False}},
    "a colour": {"type": "column", "background": "{{ .colour }}", "data": {"colour": "white"}},
    "allowed": {"text": '{{ .note // "" }}', "allow_blank": True},
}


@pytest.mark.parametrize("case", GONE)
def test_a_picture_that_is_white_for_want_of_data_names_the_cause(case):
    layout, data, cause = GONE[case]
    first = warnings({**layout, "data": data}).splitlines()[0]
    assert "all white" in first and cause in first


@pytest.mark.parametrize("case", MEANT)
def test_a_picture_may_be_meant_to_be_white(case):
    assert warnings(MEANT[case]) == ""


def test_a_row_that_is_gone_is_a_warning_while_the_rest_is_drawn():
    def label(price):
        return {"children": ["Oat milk", price], "data": {"rows": []}}

    said = warnings(label("{{ %s }}" % ROW))
    assert "$.children[1]" in said and "finds nothing" in said and "all white" not in said
    assert warnings(label("{{ (%s) // empty }}" % ROW)) == ""


def test_a_label_keeps_its_price_when_the_data_goes_and_a_job_is_warned(daemon):
    daemon.put("/v1/dashboards/label", {"text": "{{ .price }}"})
    daemon.put("/v1/dashboards/label/data", {"price": "4.50"})
    daemon.put("/v1/displays/lobby/playlist", {"items": [{"dashboard": "label"}]})
    daemon.wait_for_status(lambda status: status["refresh_count"] == 1)
    daemon.put("/v1/dashboards/label/data", {"cost": "4.90"})
    status = daemon.wait_for_status(lambda status: "all white" in json.dumps(status))
    assert "{{ .price }} is null" in json.dumps(status)
    assert status["refresh_count"] == 1 and daemon.shows({"text": "4.50"})

    daemon.put("/v1/dashboards/label/data", {"price": "4.90"})
    daemon.wait_for_status(lambda now: now["refresh_count"] == 2 and "all white" not in json.dumps(now))
    assert daemon.shows({"text": "4.90"})
    assert "all white" in daemon.show({"text": "{{ .price }}"})["warnings"][0]


def test_a_picture_that_was_never_fetched_does_not_wipe_the_display(daemon):
    server = SourceServer()
    daemon.show(numbered_picture(1))
    daemon.put("/v1/dashboards/camera", {"type": "image", "source": "a",
                                         "sources": {"a": {"type": "image", "url": server.url}}})
    daemon.put("/v1/displays/lobby/pin?dashboard=camera")
    wait_until(lambda: 'the source "a" fails: the picture is all white' in daemon.log)
    server.close()
    assert daemon.shows(numbered_picture(1))


def calendar(*lines):
    return "\n".join(["BEGIN:VCALENDAR", "BEGIN:VEVENT", *lines, "END:VEVENT", "END:VCALENDAR", ""])


def test_warnings_and_cuts_reach_the_status_the_layout_and_a_job(daemon):
    server = SourceServer()
    server.routes["/stock"] = "sku,price\n" + "".join(f"A{n},{n}\n" for n in range(1001))
    daily = calendar("DTSTART;VALUE=DATE:20200101", "RRULE:FREQ=DAILY")
    sources = {
        "stock": {"type": "csv", "url": server.url + "/stock"},
        "whole": {"type": "csv", "url": server.url + "/stock", "limit": 1001},
        "daily": {"type": "ical", "content": daily, "days": 5, "limit": 4},
        "all_days": {"type": "ical", "content": daily, "days": 5, "limit": 5},
        "zone": {"type": "ical", "content": calendar("DTSTART;TZID=Atlantis:20200101T080000")},
        "news": {"type": "feed", "limit": 1, "content": "<rss><channel><item/><item/></channel></rss>"}}
    layout = {"text": "{{ $sources.stock.cut }} {{ $sources.whole.warning == null }}", "sources": sources}
    daemon.put("/v1/dashboards/board", layout)
    daemon.put("/v1/displays/lobby/pin?dashboard=board")
    found = daemon.wait_for_status(lambda status: status["refresh_count"] == 1)["sources"]
    assert {name for name in found if found[name]["cut"]} == {"stock", "daily"}
    assert {name for name in found if found[name]["warning"]} == {"stock", "daily", "zone"}
    assert "first 1000 of 1001 rows" in found["stock"]["warning"] and "Atlantis" in found["zone"]["warning"]
    assert daemon.shows({"text": "true true"})
    assert daemon.show(layout)["warnings"] == [
        f'source "{name}": {found[name]["warning"]}' for name in ("stock", "daily", "zone")]
    server.close()
