"""The gallery, a shipped dashboard's form and the JSON editor."""
import json
from datetime import datetime, timezone

import pytest

import sample_sources
from console import PHONE

PREVIEW = "/v1/displays/lobby/preview"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def sign(start_daemon, server):
    server.routes.update(sample_sources.documents(datetime.now(timezone.utc)))
    return start_daemon(sections={"fetch": {"weather_url": server.url}})


def test_a_dashboard_is_set_up_from_the_gallery_and_changed_later(sign, server, open_console):
    console = open_console(sign, "/#/dashboards")
    count = len(sign.get("/v1/templates").json["templates"])
    console.until(lambda: console.run("return document.querySelectorAll('.tile img').length") == count,
                  "a picture of each template")
    assert server.requests == []
    console.audit()

    console.press("Weather")
    console.paste("Latitude", "33°54′S 18°24′E")
    console.type("Place name (optional)", "Cape Town")
    console.press("Save and show on lobby")
    console.sees("“weather” is pinned in place of the playlist")
    console.sees("weather", ".glass")
    settings = {"latitude": -33.9, "longitude": 18.4, "place": "Cape Town"}
    assert sign.get("/v1/dashboards/weather").json["settings"] == settings

    console.press("Dashboards")
    console.press("Edit weather")
    console.type("Place name (optional)", "Kaapstad")
    console.press("Save")
    console.sees("Saved “weather”")
    changed = {"template": "weather", "settings": {**settings, "place": "Kaapstad"}}
    console.until(lambda: sign.shows(changed), "the new heading on the glass")

    console.press("JSON")
    console.sees("Edit as")
    console.press("Edit the whole layout")
    console.loses("Edit as")
    console.sees('"sources"', ".editor")


def test_a_form_shows_a_mistake_at_its_field(sign, open_console):
    console = open_console(sign, "/#/dashboards/new/weather", size=PHONE, scheme="dark")
    console.allow_errors("status of 422")
    console.type("Latitude", "95")
    console.type("Longitude", "13,4")
    console.sees("Must be a number from -90 to 90", "#setting-latitude-note")
    console.audit()
    console.press("Displays")
    console.sees("Discard your changes?", "dialog")
    console.press("Cancel")
    assert console.value("Latitude") == "95"


def test_the_editor_marks_mistakes_and_shows_source_data_as_text(sign, server, open_console):
    server.routes["/stock.json"] = json.dumps({"item": MARKUP})
    layout = {"type": "column", "children": [{"type": "text", "text": "{{ .stock.item }}"}],
              "sources": {"stock": {"type": "json", "url": server.url + "/stock.json"},
                          "gone": {"type": "json", "url": server.url + "/gone"}}}
    console = open_console(sign, "/#/dashboards/new")
    console.allow_errors("status of 4(00|22)")
    console.press("Dashboard JSON")
    console.insert('{"type": "text",\n "text" 7}')
    console.sees("line 2", ".mistake-text")
    assert console.text(".mistake") == "7"
    console.insert(json.dumps({"type": "row", "children": [{"type": "text", MARKUP: 1}]}, indent=1))
    console.sees(MARKUP, ".mistake-text")
    assert console.text(".mistake") == f'"{MARKUP}"'

    console.insert(json.dumps(layout, indent=1))
    console.shows(".preview img", sign.post(PREVIEW, layout).image)
    console.press(".stock")
    console.sees(MARKUP, ".source-data pre")
    assert console.text().count("HTTP 404") == 1
    console.audit()
    console.type("Name", "Stock list")
    console.press("Dashboard JSON")
    console.tab_to("Save")
    console.keys("\n")
    console.sees("On this sign")
    assert sign.get("/v1/dashboards/Stock-list").json == layout


def test_a_working_dashboard_is_not_replaced_by_one_that_cannot_be_drawn(sign, open_console):
    working = {"type": "icon", "name": "wifi"}
    sign.put("/v1/dashboards/guests", working)
    console = open_console(sign, "/#/dashboards/edit/guests")
    console.allow_errors("status of 422")
    console.sees("wifi", ".editor")
    console.press("Dashboard JSON")
    console.insert(json.dumps({**working, "name": "wify"}))
    console.press("Save")
    console.sees("cannot be drawn")
    assert sign.get("/v1/dashboards/guests").json == working


def test_an_uploaded_sheet_is_previewed_and_chosen_for_a_table(sign, open_console, tmp_path):
    file = tmp_path / "Menu.csv"
    file.write_text("Item,Price\nTea,€2.50\n")
    table = {"template": "table", "settings": {"url": "Menu"}}
    console = open_console(sign, "/#/assets", size=PHONE)
    console.pick_files("Add files", file)
    console.sees("Sheet", ".tile")
    console.shows(".tile img", sign.post(PREVIEW, table).image)
    console.run("location.hash = '#/dashboards/new/table'")
    console.press("Menu")
    console.audit()
    console.press("Save and show on lobby")
    sign.wait_to_show(table)
