"""The examples of docs/api.md run, cover every route, and get the replies that are described."""
import fnmatch
import json
import os
import re
import shutil
import subprocess
from urllib.parse import urlsplit

import jsonschema

from harness import ROOT, Reply, numbered_picture
from http_tools import Events, operations

# Stands in for curl in the examples: the same call, with each reply kept.
RECORDING_CURL = r"""
set -eu
calls=1000
curl() {
    calls=$((calls + 1))
    case "$*" in *v1/events*) set -- --max-time 1 "$@" ;; esac
    command curl -s --noproxy '*' -o "$calls.body" "$@" \
        -w '%{stderr}["%{method}", "%{url_effective}", %{http_code}, %{header_json}]' 2>"$calls.json" ||
        [ $? = 28 ]
}
"""


def closed(schema):
    """The description allows members that it does not name; here they are a departure."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    shut = {"additionalProperties": False} if "properties" in schema and "type" in schema else {}
    return {**shut, **{key: closed(value) for key, value in schema.items()}}


class Description:
    def __init__(self, daemon):
        self.document = closed(daemon.get("/v1/openapi.json").json)

    def follow(self, node):
        if "$ref" not in node:
            return node
        _, _, kind, name = node["$ref"].split("/")
        return self.document["components"][kind][name]

    def departures(self, value, schema):
        validator = jsonschema.Draft202012Validator({**schema, "components": self.document["components"]})
        return [(list(error.path), error.validator, error.message) for error in validator.iter_errors(value)]

    def validate(self, value, schema):
        assert self.departures(value, schema) == []

    def check(self, method, url, reply):
        """Returns the route that the reply conforms to."""
        path, operation = next(
            (path, operation) for verb, path, operation in operations(self.document)
            if verb == method and re.fullmatch(re.sub(r"\{\w+}", "[^/]+", path), urlsplit(url).path))
        responses = operation["responses"]
        response = self.follow(responses.get(str(reply.status)) or responses[f"{reply.status // 100}XX"])
        for name, header in response.get("headers", {}).items():
            assert name.lower() in reply.headers or not self.follow(header).get("required"), (url, name)
        if "content" not in response:
            assert reply.body == b""
            return method, path
        kind = reply.headers["content-type"].split(";")[0]
        [media] = [media for name, media in response["content"].items() if fnmatch.fnmatch(kind, name)]
        if "schema" in media:
            self.validate(reply.json, media["schema"])
        return method, path


def test_the_documented_examples_cover_every_route_and_conform(daemon, tmp_path):
    shutil.copy(ROOT / "conf/sample.jpg", tmp_path / "photo.jpg")
    script = "".join(re.findall(r"```sh\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S))
    script = script.replace("SIGN=http://127.0.0.1:8180", "")
    subprocess.run(["bash", "-c", RECORDING_CURL + script], cwd=tmp_path, check=True, timeout=300,
                   env={**os.environ, "SIGN": daemon.url})

    description, covered = Description(daemon), set()
    for record in sorted(tmp_path.glob("*.json")):
        method, url, status, headers = json.loads(record.read_text())
        body = record.with_suffix(".body")
        reply = Reply(status, {name: values[-1] for name, values in headers.items()},
                      body.read_bytes() if body.exists() else b"")
        assert status < 300, (method, url, reply)
        covered.add(description.check(method, url, reply))
    assert covered == {(method, path) for method, path, _ in operations(description.document)}


def test_refusals_and_events_conform(daemon):
    description = Description(daemon)
    for method, path, operation in operations(description.document):
        url = path.format(name="none", id=99) + ("" if "{" in path else "?unknown=1")
        reply = daemon.request(method, url, "{" if "requestBody" in operation else None)
        assert reply.status >= 400, url
        description.check(method, url, reply)

    with Events(daemon) as events:
        daemon.show(numbered_picture(1))
        for kind, value in events:
            description.validate(value, {"$ref": f"#/components/schemas/{kind.title()}"})
            if value["state"] == "idle" and value["refresh_count"] == 1:
                break


def test_a_sign_in_trouble_conforms_too(start_daemon, tmp_path):
    """The examples leave these members null or out: faults, sources, setups, files and a token."""
    (tmp_path / "playlists").mkdir()
    (tmp_path / "playlists/door.json").write_text('{"items": []}')
    displays = {"lobby": {"three_wire": "yes", "model": "GDEY116Z91"},
                "door": {"simulator_fault": "busy-stuck"}}
    daemon = start_daemon(displays, {"server": {"playlists_dir": tmp_path / "playlists"}}, token="t" * 32)
    description = Description(daemon)
    setup = {"template": "news", "settings": {"url": daemon.url + "/missing"}}
    with Events(daemon) as events:
        daemon.put("/v1/dashboards/news", setup)
        daemon.put("/v1/displays/lobby/playlist", {"items": [{"dashboard": "news"}]})
        daemon.submit(numbered_picture(1), display="door")
        daemon.wait_for_status(lambda status: status["error"], "door")
        daemon.wait_for_status(lambda status: status["refresh_count"] and status["sources"])
        assert events.until("dashboard") == {"name": "news", "deleted": False}
        assert events.until("playlist") == {"name": "lobby", "deleted": False}
    for path in ("/healthz", "/v1/displays", "/v1/displays/door/jobs", "/v1/displays/door/playlist",
                 "/v1/displays/lobby/timeline", "/v1/dashboards/news", "/v1/dashboards/news/data"):
        reply = daemon.get(path)
        assert reply.status == 200, (path, reply)
        description.check("GET", path, reply)

    def listed_setup():
        reply = daemon.get("/v1/dashboards")
        description.check("GET", "/v1/dashboards", reply)
        return reply.json["dashboards"][0]["setup"]

    assert listed_setup() == setup
    daemon.put("/v1/dashboards/news", daemon.get("/v1/dashboards/news").json)
    assert listed_setup() is None


def test_the_description_is_whole_and_a_departure_is_noticed(daemon):
    description = Description(daemon)
    for reference in re.findall(r'"\$ref": "([^"]+)"', json.dumps(description.document)):
        description.follow({"$ref": reference})
    for schema in description.document["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(schema)

    status, schema = daemon.status(), {"$ref": "#/components/schemas/Display"}
    description.validate(status, schema)
    for change, path, rule in (({"state": "asleep"}, ["state"], "enum"),
                               ({"colour": "red"}, [], "additionalProperties"),
                               ({"refresh_count": None}, ["refresh_count"], "type")):
        assert [found[:2] for found in description.departures({**status, **change}, schema)] == [(path, rule)]
