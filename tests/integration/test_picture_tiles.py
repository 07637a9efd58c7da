"""Tiled HEIC and AVIF, which are decoded a row of tiles at a time."""
import struct
import subprocess

import pytest
from PIL import Image

from heif_grid import box, grid_file
from pictures import attempt, difference, draw, refusal, scene

IMAGE = scene((200, 150))


def decoded_whole(data, folder):
    (folder / "in.heic").write_bytes(data)
    subprocess.run(["heif-convert", folder / "in.heic", folder / "out.png"], check=True, capture_output=True)
    return Image.open(folder / "out.png").convert("RGB")


@pytest.mark.parametrize("kind", ["heic", "avif"])
def test_tiles_need_less_memory_than_the_picture(kind):
    image = scene((300, 700))
    data = grid_file(image, kind)
    assert difference(draw(data, image.size, memory="1MiB"), image) < 2.5
    assert "memory" in refusal(data, 413, memory="256KiB")


def test_more_columns_than_threads():
    image = scene((700, 100))
    assert difference(draw(grid_file(image, "heic"), image.size), image) < 2.5


@pytest.mark.parametrize("steps", ["r1", "r2", "r3", "m0", "m1", "r1 m0", "r1 m1", "r3 m1", "m0 r1", "m1 r3"])
def test_turns_and_mirrors_agree_with_libheif(steps, tmp_path):
    properties = [box(b"irot" if step[0] == "r" else b"imir", bytes([int(step[1])]))
                  for step in steps.split()]
    data = grid_file(IMAGE, "heic", properties=properties)
    expected = decoded_whole(data, tmp_path)
    report = attempt(data, expected.size)
    assert (report["width"], report["height"]) == expected.size
    assert difference(report["pixels"], expected) < 1


def test_a_cropped_grid_keeps_its_crop():
    data = grid_file(IMAGE, "heic", properties=[box(b"clap", struct.pack(">8I", 100, 1, 50, 1, 0, 1, 0, 1))])
    assert difference(draw(data, (100, 50)), IMAGE.crop((50, 50, 150, 100))) < 2.5


@pytest.mark.parametrize("kind", ["heic", "avif"])
@pytest.mark.parametrize("spoil", [lambda tiles: tiles[:-1], lambda tiles: [*tiles[:-1], tiles[-1][:9]]],
                         ids=["missing", "broken"])
def test_a_bad_last_tile_refuses_the_picture(kind, spoil):
    assert "damaged" in refusal(grid_file(IMAGE, kind, spoil=spoil), 422)
