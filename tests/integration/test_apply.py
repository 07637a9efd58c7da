"""epaperd apply: a sign follows a folder."""
import json
import threading
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from harness import ROOT, epaperd, numbered_picture

PLAYLIST = "/v1/displays/lobby/playlist"
MENU = {"font": "bars.ttf", "line_height": 1.3000000000000003,
        "children": [{"type": "image", "src": "logo.png"}, "Süß {{ .dish }}"]}
FILES = {
    "assets/logo.png": numbered_picture(1),
    "assets/bars.ttf": (ROOT / "tests/fixtures/bars.ttf").read_bytes(),
    "assets/Thumbs.db": b"left by Windows",
    "dashboards/menu.json": json.dumps(MENU, indent=2, ensure_ascii=False)
    .replace("\n", "\r\n").encode("utf-16"),
    "dashboards/slides.JSON": {"template": "photos", "settings": {"assets": ["logo.png"]}},
    "dashboards/README.md": b"not a dashboard",
    "data/menu.json": b'\xef\xbb\xbf{"dish": "Soup"}\r\n',
    "playlists/lobby.json": {"items": [{"dashboard": "menu"}, {"asset": "logo.png", "duration": "1h"}]},
}
ADDED = ["+ asset bars.ttf", "+ asset logo.png", "+ dashboard menu", "+ dashboard slides", "+ data menu",
         "+ playlist lobby"]


class Relay(BaseHTTPRequestHandler):
    """Notes each request, and weakens tags as a proxy that compresses does."""

    def relay(self):
        self.server.seen.append((self.command, self.path))
        self.server.before(self.command, self.path)
        upstream = HTTPConnection(self.server.upstream)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        upstream.request(self.command, self.path, body or None, dict(self.headers))
        reply = upstream.getresponse()
        self.send_response(reply.status)
        for name, value in reply.getheaders():
            self.send_header(name, "W/" + value if name == "ETag" else value)
        self.end_headers()
        self.wfile.write(reply.read())
        upstream.close()

    do_GET = do_HEAD = do_PUT = do_POST = do_DELETE = relay

    def log_message(self, *_):
        pass


class Site:
    def __init__(self, folder, daemon):
        self.folder, self.daemon = folder, daemon
        self.proxy = ThreadingHTTPServer(("127.0.0.1", 0), Relay)
        self.proxy.upstream, self.proxy.before = daemon.url.removeprefix("http://"), lambda *_: None
        threading.Thread(target=self.proxy.serve_forever, args=(0.02,), daemon=True).start()
        self.write(FILES)

    def write(self, files):
        """None removes a file."""
        for name, content in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if content is None:
                path.unlink()
            else:
                path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())

    def run(self, *flags):
        self.proxy.seen = []
        return run(self.folder, "--url", f"http://127.0.0.1:{self.proxy.server_port}/", *flags)

    def apply(self, *flags):
        """The steps that it printed."""
        result = self.run(*flags)
        assert result.returncode == 0, result.stderr
        return [line for line in result.stdout.splitlines() if line[0] in "+~-"]

    @property
    def writes(self):
        return [request for request in self.proxy.seen if request[0] in ("PUT", "DELETE")]


def run(*words):
    return epaperd("apply", *words)


@pytest.fixture
def site(tmp_path, start_daemon):
    (tmp_path / "declared").mkdir()
    (tmp_path / "declared/fixed.json").write_text('{"text": "Fixed"}')
    sections = {"server": {"dashboards_dir": tmp_path / "declared"}, "limits": {"asset_storage": "1MiB"}}
    site = Site(tmp_path / "site", start_daemon(sections=sections))
    yield site
    site.proxy.shutdown()
    site.proxy.server_close()


def test_a_second_run_sends_nothing_and_leaves_the_pin(site):
    sign = site.daemon
    assert site.apply("--dry-run") == ADDED and site.writes == []
    assert site.apply() == ADDED
    assert sign.get("/v1/dashboards/menu/data").json["pushed"] == {"dish": "Soup"}
    assert sign.get("/v1/assets/logo.png").body == numbered_picture(1)
    assert sign.get(PLAYLIST).json == FILES["playlists/lobby.json"]

    sign.put("/v1/displays/lobby/pin?dashboard=slides")
    site.write({"dashboards/menu.json": dict(reversed(MENU.items())),
                "dashboards/fixed.json": {"text": "Fixed"}})
    assert site.apply("--prune") == []
    assert {method for method, _ in site.proxy.seen} == {"GET", "HEAD"}
    assert sign.status()["pinned"] == "slides"


def test_only_what_differs_is_sent_and_pruning_comes_last(site):
    site.apply()
    site.daemon.put("/v1/displays/lobby/pin?dashboard=menu")
    site.write({"assets/logo.png": numbered_picture(2), "assets/bars.ttf": None, "dashboards/menu.json": None,
                "data/menu.json": None, "playlists/lobby.json": {"items": [{"dashboard": "slides"}]}})
    changes = ["~ asset logo.png", "~ playlist lobby: $.items[0].dashboard, $.items[1] (unpins menu)"]
    assert site.apply("--dry-run") == changes
    assert site.apply("--prune") == [*changes, "- dashboard menu", "- asset bars.ttf"]
    assert site.apply("--prune") == []

    site.write({"playlists/lobby.json": None})
    assert site.apply("--prune") == ["- playlist lobby"]
    left = site.daemon.get("/v1/dashboards").json["dashboards"]
    assert [each["name"] for each in left] == ["fixed", "slides"]


def test_a_change_in_a_setting_or_in_the_order_of_columns_is_a_difference(site):
    site.write({"data/slides.json": {"rows": [{"a": 1, "b": 2}]}})
    site.apply()
    site.write({"data/slides.json": {"rows": [{"b": 2, "a": 1}]},
                "dashboards/slides.JSON": {"template": "photos",
                                           "settings": {"assets": ["logo.png"], "fit": "contain"}}})
    slides, data = site.apply()
    assert "settings.fit" in slides and data == "~ data slides: $.rows[0]"


MISTAKES = [
    ({"dashboards/zz.json": b"{"}, "zz.json: invalid JSON"),
    ({"dashboards/slides.json": {"text": "twin"}}, "another file has this name"),
    ({"dashboards/zz.json": {"children": [{"type": "image", "src": "new.png"},
                                          {"type": "icon", "name": "wify"}]}},
     'dashboard zz: it cannot be drawn: $.children[1].name: unknown icon "wify"'),
    ({"dashboards/zz.json": {"template": "wether"}}, 'did you mean "weather"'),
    ({"dashboards/fixed.json": {"text": "Other"}}, "declared in a file on the sign"),
    ({"assets/notes.txt": b"no picture"}, "asset notes.txt"),
    ({"assets/my logo.png": numbered_picture(3)}, "my logo.png"),
    ({"assets/large.png": numbered_picture(3) + bytes(1 << 20)}, "quota"),
    ({"data/mneu.json": {"a": 1}}, 'did you mean "menu"'),
    ({"data/slides.json": [1]}, "must be a JSON object"),
    ({"playlists/loby.json": {"items": []}}, 'unknown display "loby"'),
    ({"playlists/lobby.json": {"items": [{"asset": "logo"}]}}, 'did you mean "logo.png"'),
    ({"playlists/lobby.json": {"items": [{"asset": "bars.ttf"}]}}, "not a picture"),
    ({"playlists/lobby.json": {"items": [{"dashboard": "menu", "from": "25:00"}]}}, "25:00"),
    ({"assets/bars.ttf": None}, '"bars.ttf" is in use by the dashboard "menu"'),
    ({"dashboards/menu.json": None, "data/menu.json": None}, "would be pruned"),
    ({"dashboards/slides.JSON": None}, 'pinned to the display "lobby"'),
]


def test_a_mistake_is_named_before_anything_is_changed(site):
    site.apply()
    site.daemon.put("/v1/displays/lobby/pin?dashboard=slides")
    site.write({"assets/new.png": numbered_picture(2)})
    for files, said in MISTAKES:
        site.write(files)
        result = site.run("--prune")
        assert (result.returncode, site.writes) == (1, []) and said in result.stderr, result.stderr
        site.write({name: FILES.get(name) for name in files})
    assert "has no folder named" in run(site.folder / "assets", "--prune", "--url", site.daemon.url).stderr


@pytest.mark.parametrize("name", ["menu", "new"])
def test_an_edit_made_meanwhile_is_not_overwritten(site, name):
    site.apply()
    path, theirs = f"/v1/dashboards/{name}", {"text": "Theirs"}
    site.write({f"dashboards/{name}.json": {"text": "Ours"}})
    site.proxy.before = lambda method, _: method == "PUT" and site.daemon.put(path, theirs)
    result = site.run()
    assert result.returncode == 1 and "someone has just changed it" in result.stderr
    assert site.daemon.get(path).json == theirs


def test_the_sign_is_found_by_its_configuration_or_by_url_and_token(tmp_path, start_daemon):
    sign = start_daemon(token="t" * 32)
    (tmp_path / "dashboards").mkdir()
    (tmp_path / "dashboards/note.json").write_text('{"text": "Hello"}')
    sign.configure(sections={"server": {"listen": sign.url.removeprefix("http://")}})
    assert run(tmp_path, "--config", sign.config).stdout.startswith("+ dashboard note\n")

    assert "--token-file" in run(tmp_path, "--url", sign.url).stderr
    (tmp_path / "token").write_bytes(("t" * 32 + "\r\n").encode("utf-16"))
    assert "Nothing to" in run(tmp_path, "--url", sign.url, "--token-file", tmp_path / "token").stdout
