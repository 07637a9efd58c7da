"""epaper-render as a command: flags, inputs, outputs and errors."""
import base64
import functools
import http.server
import io
import json
import subprocess
import threading

import pytest
from PIL import Image

from harness import BUILD, SANITIZED, encode, numbered_picture, render

SMALL = "GDEH029A1"
PICTURE = numbered_picture(5)
EXPECTED = Image.open(io.BytesIO(PICTURE)).convert("L").tobytes()
needs_allocator = pytest.mark.skipif(SANITIZED, reason="sanitizer builds have no memory limit")


def run(*words, stdin=b""):
    return subprocess.run([BUILD / "epaper-render", *words], input=stdin, capture_output=True, timeout=120)


def planes(picture, *flags):
    result = run("--model", SMALL, "--planes", "-", *flags, "-", stdin=picture)
    assert result.returncode == 0, result.stderr
    return result.stdout


def pixels(source, *flags):
    result = render(source, *flags, model=SMALL)
    assert result.returncode == 0, result.stderr
    return result.image.convert("L").point(lambda grey: 255 * (grey > 127)).tobytes()


def layout(**members):
    return json.dumps(members).encode()


def test_file_pipe_and_data_uri_agree():
    assert pixels(PICTURE) == EXPECTED
    assert pixels(b"data:image/png;base64," + base64.b64encode(PICTURE)) == EXPECTED
    piped = run("--model=gdeh029a1", "--preview=-", "-", stdin=PICTURE)
    assert Image.open(io.BytesIO(piped.stdout)).tobytes() == render(PICTURE, model=SMALL).image.tobytes()


def test_a_mounted_display_has_an_upright_preview_and_turned_planes():
    wide = encode(Image.open(io.BytesIO(PICTURE)).transpose(Image.Transpose.ROTATE_90))
    upside_down = encode(Image.open(io.BytesIO(PICTURE)).transpose(Image.Transpose.ROTATE_180))
    assert render(wide, "--display-rotate", "90", model=SMALL).image.size == (296, 128)
    assert planes(wide, "--display-rotate", "90") == planes(PICTURE)
    assert planes(wide, "--display-rotate", "270") == planes(upside_down) != planes(PICTURE)


def test_ink_changes_the_palette():
    assert render(PICTURE, "--ink", "red=#a02020").image.getpalette()[6:9] == [0xA0, 0x20, 0x20]


def test_timings_are_one_json_object():
    timings = json.loads(render(PICTURE, "--timings", "--simd", "off").stderr)
    assert timings.pop("simd") == "portable"
    assert set(timings) == {"decode_ms", "scale_ms", "dither_ms"} and timings["dither_ms"] > 0


def test_information():
    assert "gdeh029a1" in [model["id"] for model in json.loads(run("--list-models").stdout)["models"]]
    assert "$schema" in json.loads(run("--schema").stdout)
    assert run("--version").stdout.startswith(b"epaper-render ")
    assert b"--display-rotate" in run("--help").stdout


@pytest.mark.parametrize("words, message", [
    (["in.png"], "--model is missing"),
    (["--model", "GDEH029A", "in.png"], 'did you mean "gdeh029a1"'),
    (["--model", SMALL], "input is missing"),
    (["--model", SMALL, "--preveiw", "a", "b"], "did you mean --preview"),
    (["--model", SMALL, "--fit", "covr", "a"], 'did you mean "cover"'),
    (["--model", SMALL, "a", "--preview"], "--preview needs a value"),
    (["--model", SMALL, "--Preview", "--timings", "a"], "--Preview needs a value"),
    (["--model", SMALL, "--timings=yes", "a"], "--timings takes no value"),
    (["--mod", SMALL, "a"], "unknown option --mod;"),
    (["--model", SMALL, "--", "-a", "--b"], "two inputs, -a and --b"),
    (["-model", SMALL, "--Display_Rotate=45", "a"], '--Display_Rotate: "45" is not'),
    (["--model", SMALL, "a", "b"], "two inputs"),
    (["--model", SMALL, "--ink", "red=#a00", "a"], 'unknown ink "red"'),
    (["--model", SMALL, "--timezone", "Mars/Olympus", "a"], "time zone"),
    (["--model", SMALL, "--preview", "-", "--planes", "-", "a"], "cannot both"),
])
def test_a_wrong_command_line(words, message):
    result = run(*words)
    assert result.returncode == 2 and message in result.stderr.decode()


@pytest.mark.parametrize("content, flags, message", [
    (b"", [], "is empty"),
    (PICTURE[:-40], [], "truncated"),
    (b'{"type": "text",\n "text": }', [], "line 2"),
    (PICTURE, ["--body-size", "100"], "limit of 100 bytes"),
    (PICTURE, ["--planes", "/dev/null/out.bin"], "cannot write /dev/null/out.bin"),
    (PICTURE, ["--planes", "/dev/full"], "No space left"),
    (layout(type="text", text="{{ last(range(1e15)) }}"), ["--render-time", "300ms"], "time limit of 0.3 s"),
    pytest.param(layout(type="text", text='{{ "x" * 1e8 | length }}'), ["--render-memory", "24MiB"],
                 "memory limit of 24 MiB", marks=needs_allocator),
], ids=["empty", "truncated", "syntax", "large", "no-folder", "disk-full", "hang", "balloon"])
def test_a_failure_leaves_the_old_output_and_nothing_else(tmp_path, content, flags, message):
    (tmp_path / "input").write_bytes(content)
    (tmp_path / "out.png").write_bytes(b"old")
    result = run("--model", SMALL, "--preview", tmp_path / "out.png", *flags, tmp_path / "input")
    assert result.returncode == 1 and message in result.stderr.decode()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["input", "out.png"]
    assert (tmp_path / "out.png").read_bytes() == b"old"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_layout_and_data_in_any_encoding(tmp_path, encoding):
    (tmp_path / "data.json").write_text('{"word": "Tür"}', encoding)
    saved = ' \r\n{"type": "text", "text": "{{ .word }}"}'.encode(encoding)
    assert pixels(saved, "--data", tmp_path / "data.json") == pixels(layout(type="text", text="Tür"))


def test_variables_time_and_zone_reach_the_layout():
    text = '{{ $sign.variables.room }} {{ $now | strflocaltime("%H:%M") }} {{ $sign.language }}'
    flags = ["--var", "room=A=1", "--now", "2026-07-01T12:00:00Z", "--timezone", "Asia/Tokyo",
             "--language", "de"]
    assert pixels(layout(type="text", text=text), *flags) == pixels(layout(type="text", text="A=1 21:00 de"))


def test_assets_come_from_the_layouts_folder_only(tmp_path):
    (tmp_path / "logo.png").write_bytes(PICTURE)
    (tmp_path / "sign.json").write_bytes(layout(type="image", asset="logo"))
    assert pixels(tmp_path / "sign.json") == EXPECTED
    assert pixels(layout(type="image", asset="logo.png"), "--assets", tmp_path) == EXPECTED
    (tmp_path / "inner").mkdir()
    escaping = render(layout(type="image", asset="../logo.png"), "--assets", tmp_path / "inner")
    assert escaping.returncode == 1 and "not a valid asset name" in escaping.stderr


def test_urls(tmp_path):
    (tmp_path / "a.png").write_bytes(PICTURE)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/a.png"
        try:
            assert pixels(url) == EXPECTED
            assert pixels(layout(type="image", url=url)) == EXPECTED
            assert "404" in render(url + "x").stderr
        finally:
            server.shutdown()
