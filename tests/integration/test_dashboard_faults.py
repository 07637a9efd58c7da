"""A dashboard that cannot be drawn is reported when it is saved, and by --check."""
import json

import pytest

from harness import ROOT, Daemon, epaperd, numbered_picture

BOARD = "/v1/dashboards/board"
GOOD = {"text": "Open"}
BAD_ICON = {"type": "icon", "name": "wify"}
WIDE_CODE = {"type": "barcode", "text": "far too long for a narrow display"}
FAULTS = {
    "icon": (BAD_ICON, 'unknown icon "wify"'),
    "font": ({"text": "{{ .feed.title }}", "font": "Brand"}, 'unknown font "Brand"'),
    "picture": ({"type": "image", "src": "logo"}, 'no asset named "logo"'),
    "font as picture": ({"type": "image", "src": "bars"}, "src"),
    "data URI": ({"type": "image", "src": "data:image/png;base64,AAAA"}, "src"),
    "URL": ({"type": "image", "src": "ftp://127.0.0.1/logo.png"}, "http"),
    "source": ({"type": "image", "source": "feed"}, 'no source "feed" of the type image'),
    "check digit": ({"type": "barcode", "format": "ean13", "text": "4006381333932"}, "check digit"),
    "small code": ({"type": "qr", "text": "https://example.org", "width": 20}, "more room"),
    "in a condition": ({**BAD_ICON, "if": "{{ .feed.alarm }}"}, "wify"),
    "in a repeat": ({"repeat": "{{ .feed.items }}", "children": ["{{ $item.name }}", BAD_ICON]}, "wify"),
    "at some times": ({**BAD_ICON, "if": "{{ $now < 5 }}"}, "wify"),
    "in a column": ({"type": "table", "rows": "{{ .feed }}", "columns": [{"key": "a", "font": "Brand"}]},
                    "Brand"),
    "from own data": ({"type": "icon", "name": '{{ if .fixed then .fixed.icon else "wifi" end }}'}, "wify"),
    "expression": ({"text": "{{ .fixed.icon | tonumber }}"}, "tonumber"),
}
SOUND = [
    {"type": "icon", "name": "{{ .feed.icon }}"},
    {"type": "icon", "name": '{{ "weather-" + .feed.sky }}'},
    {"type": "qr", "text": "{{ .pushed_later }}"},
    {"type": "qr", "text": '{{ if has("feed") then "a" else "" end }}'},
    {"repeat": "{{ .feed.items[] }}", "let": {"n": "{{ $item.n + 1 }}"}, "text": "{{ 6 / $n / $index }}"},
    {"type": "image", "source": "photo"},
    {"type": "table", "rows": "{{ .feed }}", "columns": [{"text": "{{ $item.a[] }}"}]},
    {**BAD_ICON, "if": "{{ $sign.width > 1000 }}"},
]


def among_sources(server, *elements):
    return {"sources": {"feed": {"type": "json", "url": server.url + "/feed"},
                        "photo": {"type": "image", "url": server.url + "/photo"}},
            "data": {"fixed": {"icon": "wify"}, "feed": {"icon": "wify"}},
            "children": [{"text": "{{ $item }}", "repeat": "{{ .feed.lines }}"}, *elements]}


def test_each_fault_is_a_warning_and_strict_makes_it_a_refusal(daemon, server):
    daemon.put("/v1/assets/bars", (ROOT / "tests/fixtures/bars.ttf").read_bytes())
    for name, (element, said) in FAULTS.items():
        layout = among_sources(server, element)
        assert daemon.put(BOARD + "?strict=true", GOOD).json["warnings"] == []
        refused = daemon.put(BOARD + "?strict=true", layout)
        assert refused.status == 422 and said in refused.json["detail"], name
        assert refused.json["path"].startswith("$.children[1]"), name
        assert daemon.get(BOARD).json == GOOD
        saved = daemon.put(BOARD, layout)
        assert saved.status == 200 and saved.json["warnings"] == [refused.json["detail"]], name
    assert server.requests == []


def test_what_depends_on_data_is_no_fault(daemon, server):
    layout = among_sources(server, *SOUND, {"type": "image", "src": server.url + "/logo"})
    assert daemon.put(BOARD + "?strict=true", layout).json == {"name": "board", "warnings": []}
    assert server.requests == []


def test_nothing_that_is_shipped_has_a_fault(start_daemon, server):
    daemon = start_daemon({"lobby": {"model": "GDEY116Z91"}})
    examples = [json.loads(path.read_text()) for path in (ROOT / "conf/layouts").glob("*.json")]
    values = {"url": server.url, "urls": [server.url], "number": 1}
    for template in daemon.get("/v1/templates").json["templates"]:
        settings = {each["name"]: values[each["type"]] for each in template["settings"] if each["required"]}
        examples.append({"template": template["name"], "settings": settings})
    for example in examples:
        assert daemon.post(BOARD + "/check", example).json == {"faults": [], "warnings": []}, example


def test_a_check_lists_every_fault_and_stores_nothing(daemon):
    verdict = daemon.post(BOARD + "/check", {"children": [BAD_ICON, GOOD, FAULTS["picture"][0]]}).json
    assert [fault.split(":")[0] for fault in verdict["faults"]] == ["$.children[0].name", "$.children[2].src"]
    assert daemon.get(BOARD).status == 404
    assert daemon.put(BOARD + "?strict=perhaps", GOOD).status == 400


def test_data_that_is_still_to_be_pushed_is_only_a_warning(daemon):
    layout = {"text": "{{ .dishes[] }}"}
    [warning] = daemon.put(BOARD + "?strict=true", layout).json["warnings"]
    assert "until it is given other data" in warning
    daemon.put(BOARD + "/data", {"dishes": ["Soup"]})
    assert daemon.put(BOARD + "?strict=true", layout).json["warnings"] == []


def test_a_slideshow_names_the_picture_that_it_lacks(daemon):
    daemon.put("/v1/assets/one", numbered_picture(1))
    slides = {"template": "photos", "settings": {"assets": ["one", "two"]}}
    [warning] = daemon.put(BOARD, slides).json["warnings"]
    assert '"two"' in warning


def test_it_must_suit_the_displays_that_play_it_or_else_any(start_daemon):
    daemon = start_daemon({"label": {}, "lobby": {"model": "GDEY116Z91"}})
    assert daemon.put(BOARD + "?strict=true", WIDE_CODE).status == 201
    daemon.put("/v1/displays/label/pin?dashboard=board")
    refused = daemon.put(BOARD + "?strict=true", WIDE_CODE)
    assert refused.status == 422 and 'on the display "label"' in refused.json["detail"]


@pytest.mark.parametrize("fault", ["icon", "font", "picture"])
def test_check_fails_for_a_declared_dashboard_and_creates_nothing(tmp_path, fault):
    element, said = FAULTS[fault]
    (tmp_path / "dashboards").mkdir()
    (tmp_path / "dashboards/board.json").write_text(json.dumps(element))
    daemon = Daemon(tmp_path, sections={"server": {"dashboards_dir": tmp_path / "dashboards"}})

    def check(flag="--check"):
        return epaperd(flag, "--config", daemon.config)

    assert check("--reloadable").returncode == 0
    result = check()
    assert result.returncode == 1 and "board.json" in result.stderr and said in result.stderr
    assert not daemon.state.exists()
    if fault == "picture":
        try:
            daemon.start().put("/v1/assets/logo", numbered_picture(1))
            assert check().returncode == 0
        finally:
            daemon.stop()
