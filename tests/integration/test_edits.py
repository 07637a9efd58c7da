"""Two editors of one document: ETag, If-Match and If-None-Match."""
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import numbered_picture


def note(number):
    return {"type": "text", "text": f"note {number}"}


PLAYLIST, DATA = "/v1/displays/lobby/playlist", "/v1/dashboards/board/data"
VERSIONS = {
    PLAYLIST: lambda number: {"items": [{"dashboard": "board", "duration": f"{number + 1}h"}]},
    "/v1/dashboards/menu": note,
    DATA: lambda number: {"price": number},
    "/v1/assets/logo": numbered_picture,
}
every_document = pytest.mark.parametrize("path", VERSIONS)


@pytest.fixture
def sign(daemon):
    assert daemon.put("/v1/dashboards/board", note(0)).status == 201
    return daemon


def put(sign, path, number, *headers):
    return sign.put(path, VERSIONS[path](number), *(word for each in headers for word in ("-H", each)))


@every_document
def test_the_second_editor_is_refused_and_nothing_changes(sign, path):
    assert put(sign, path, 1, "If-Match: *").status == 412
    first = put(sign, path, 1, "If-None-Match: *").headers["etag"]
    assert sign.get(path).headers["etag"] == first
    assert put(sign, path, 2, "If-None-Match: *").status == 412

    saved = put(sign, path, 2, f"If-Match: {first}")
    second, body = saved.headers["etag"], sign.get(path).body
    assert saved.status == 200 and second != first
    refused = put(sign, path, 3, f"If-Match: {first}")
    assert refused.status == 412 and "has changed" in refused.json["detail"]
    after = sign.restart().get(path)
    assert (after.headers["etag"], after.body) == (second, body)

    if path != DATA:
        assert sign.delete(path, "-H", f"If-Match: {first}").status == 412
        assert sign.get(path, "-H", f"If-None-Match: {second}").status == 304
        assert sign.delete(path, "-H", f"If-Match: {second}").status == 204
        assert put(sign, path, 3, f"If-Match: {second}").status == 412


@every_document
def test_one_of_many_editors_at_once_wins(sign, path):
    tag = put(sign, path, 0).headers["etag"]
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda number: put(sign, path, number, f"If-Match: {tag}"), range(1, 9)))
    [winner] = [reply for reply in replies if reply.status != 412]
    assert sign.get(path).headers["etag"] == winner.headers["etag"]


@pytest.mark.parametrize("path", [PLAYLIST, DATA])
def test_what_was_never_set_has_a_tag_too(sign, path):
    tag = sign.get(path).headers["etag"]
    assert [put(sign, path, number, f"If-Match: {tag}").status for number in (1, 2)] == [200, 412]


def test_tags_are_understood_as_proxies_and_shells_pass_them_on(sign):
    tag = put(sign, DATA, 1).headers["etag"].strip('"')
    for value in f'W/"{tag}"', f'"{tag}-gzip"', tag, f'"a", W/"b" ,"{tag}"', "*":
        assert put(sign, DATA, 1, f"if-match: {value}").status == 200, value
        assert put(sign, DATA, 1, f"If-None-Match: {value}").status == 412, value
    assert put(sign, DATA, 1, 'If-Match: "a"', f'If-Match: "{tag}"').status == 200
    for value in f'"{tag[:-1]}"', f'"{tag}0"', '""', '"*"', ",":
        assert put(sign, DATA, 2, f"If-Match: {value}").status == 412, value
    assert put(sign, DATA, 2, "If-Match;").status == 412


def test_the_tag_of_data_is_that_of_its_pushed_part(sign):
    tag = put(sign, DATA, 1).headers["etag"]
    sign.put("/v1/dashboards/board", {**note(0), "data": {"unit": "kg"}})
    reply = sign.get(DATA, "-H", f"If-None-Match: {tag}")
    assert (reply.status, reply.headers["etag"]) == (200, tag)
    assert (reply.json["pushed"], reply.json["data"]) == ({"price": 1}, {"price": 1, "unit": "kg"})
