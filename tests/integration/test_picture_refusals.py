"""What cannot be shown is refused whole, with its name and the cure."""
import gzip
import io
import random
import shutil
import struct
import zipfile
import zlib

import numpy as np
import pytest

from harness import BUILD, encode
from pictures import (WRITERS, attempt, bmp_file, heif_file, pdf_file, pdf_stream, png_file, refusal, scene,
                      svg_file)

IMAGE = scene((160, 120), grain=30)
JPEG, PNG = encode(IMAGE, "JPEG"), encode(IMAGE)
STRIPES = b"".join(b"%d 0 0.5 36 re f\n" % x for x in range(48))
DRAWINGS = {"svg": svg_file('<rect width="9" height="9"/>' * 20), "pdf": pdf_file(pdf_stream(STRIPES))}
DRAWINGS["svgz"] = gzip.compress(DRAWINGS["svg"])


def archive(*names):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as made:
        for name in names:
            made.writestr(name, DRAWINGS["pdf"])
    return out.getvalue()


def overwritten(data, at, replacement):
    return data[:at] + replacement + data[at + len(replacement):]


@pytest.mark.parametrize("kind", [*WRITERS, *DRAWINGS])
def test_a_truncated_file_is_never_half_a_picture(kind):
    data = DRAWINGS.get(kind) or WRITERS[kind](IMAGE)
    for length in (24, 60, len(data) // 4, len(data) // 2, len(data) - 40):
        assert "truncated" in refusal(data[:length], 422), length


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP"])
def test_an_animation_cut_after_its_first_frame(kind):
    data = encode(IMAGE, kind, save_all=True, append_images=[IMAGE.rotate(180)])
    assert "truncated" in refusal(data[:-200], 422)


def test_a_progressive_jpeg_cut_between_scans():
    data = WRITERS["jpeg-progressive"](IMAGE)
    assert "truncated" in refusal(data[:data.rindex(b"\xff\xc4")], 422)


DAMAGED = {
    "jpeg ends early": JPEG[:len(JPEG) // 2] + b"\xff\xd9",
    "jpeg lost a piece": JPEG[:2000] + JPEG[3000:],
    "jpeg repeats a piece": JPEG[:3000] + JPEG[2000:],
    "png data": overwritten(PNG, 9000, b"wrong"),
    "png checksum": overwritten(PNG, len(PNG) - 14, b"?"),
    "png line ends": PNG.replace(b"\r\n", b"\n"),
    "png lacks rows": png_file(np.asarray(IMAGE), declared=(160, 200)),
    "png of no size": png_file(np.asarray(IMAGE), declared=(0, 0)),
    "gif": overwritten(WRITERS["gif"](IMAGE), 3000, b"\xff" * 600),
    "webp": overwritten(WRITERS["webp-lossless"](IMAGE), 30, b"\xff" * 600),
    "bmp run": bmp_file(4, 2, 8, bytes([200, 1, 0, 1]), compression=1),
    "bmp depth": bmp_file(4, 2, 7, bytes(64)),
    "svg": svg_file("<rect><g></rect>"),
    "pdf stream": pdf_file(pdf_stream(overwritten(zlib.compress(STRIPES), 30, b"\xff" * 40),
                                      "/Filter /FlateDecode")),
    "pdf stream header": pdf_file(pdf_stream(bytes(9) + zlib.compress(STRIPES), "/Filter /FlateDecode")),
    "pdf objects": b"%PDF-1.4\nnothing\n%%EOF",
    "base64": b"data:image/png;base64,@@@@",
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_file(damage):
    assert "damaged" in refusal(DAMAGED[damage], 422)


@pytest.mark.parametrize("kind", WRITERS)
def test_random_damage_gives_a_picture_or_a_refusal(kind):
    chance = random.Random(kind)
    data = WRITERS[kind](scene(grain=20))
    for _ in range(4):
        report = attempt(overwritten(data, chance.randrange(20, 400), chance.randbytes(2)))
        assert "pixels" in report or report["status"] in (413, 415, 422), report


HUGE = {
    "jpeg": overwritten(JPEG, JPEG.index(b"\xff\xc0") + 5, struct.pack(">HH", 60000, 60000)),
    "jpeg beyond libjpeg": overwritten(JPEG, JPEG.index(b"\xff\xc0") + 5, b"\xff" * 4),
    "png": png_file(np.asarray(IMAGE), declared=(2**31 - 1, 2**31 - 1)),
    "png of one row": png_file(np.asarray(IMAGE), declared=(200_000_000, 1)),
    "gif": overwritten(WRITERS["gif"](IMAGE), 6, b"\xff" * 4),
    "bmp": bmp_file(100000, -2**31, 24, bytes(64)),
    "webp canvas": b"RIFF\x16\0\0\0WEBPVP8X\x0a\0\0\0" + bytes(4) + b"\xff" * 6,
    "webp": overwritten(WRITERS["webp-lossless"](IMAGE), 21, b"\xff\xff\xff\x0f"),
    "svg": svg_file("", 'width="1e12" height="1e12"'),
}


@pytest.mark.parametrize("kind", HUGE)
def test_a_huge_size_is_refused_from_the_header(kind):
    assert "too large" in refusal(HUGE[kind], 413, size=(0, 1))


def test_gzip_may_not_unpack_beyond_the_body_limit():
    assert "too large" in refusal(gzip.compress(b"<svg>" + bytes(65 << 20), 1), 413)


@pytest.mark.parametrize("side", [30000, 100000])
def test_a_huge_heif(side):
    data = heif_file(encode(scene((64, 64))), "avif")
    huge = overwritten(data, data.index(b"ispe") + 8, struct.pack(">II", side, side))
    assert "too large" in refusal(huge, 413, size=(0, 1))


@pytest.mark.parametrize("kind", ["jpeg-progressive", "gif-interlaced", "webp-lossless", "avif"])
def test_formats_that_cannot_stream_respect_the_memory_limit(kind):
    assert "memory" in refusal(WRITERS[kind](IMAGE), 413, memory="16KiB")


@pytest.mark.parametrize("data, words", [
    (encode(IMAGE, "TIFF"), "TIFF"),
    (encode(IMAGE, "ICO"), "ICO"),
    (encode(IMAGE, "PPM"), "Netpbm"),
    (encode(IMAGE, "EPS"), "PostScript"),
    (b"\0\0\0\x18ftypisom\0\0\2\0isomiso2" + bytes(99), "MP4 video"),
    (b"\0\0\0\x14ftypqt  \0\0\0\0qt  ", "MOV"),
    (b"\x1a\x45\xdf\xa3" + bytes(20), "WebM"),
    (b"RIFF\0\0\0\0AVI LIST", "AVI"),
    (archive("[Content_Types].xml", "word/document.xml"), "Word"),
    (archive("ppt/presentation.xml"), "PowerPoint"),
    (archive("menu.pdf"), "ZIP"),
    (b"8BPS\0\1" + bytes(30), "Photoshop"),
    (b"\xff\x0a" + bytes(30), "JPEG XL"),
    (overwritten(JPEG, JPEG.index(b"\xff\xc0") + 4, b"\x0c"), "12-bit"),
    (b"<!DOCTYPE html>\n<html><body><svg></svg></body></html>", "HTML"),
    ("<html><p>hello".encode("utf-16"), "HTML"),
    (b"BMW opening hours, Monday to Friday", "plain text"),
    (b"\xef\xbb\xbfcaf\xe9 menu", "plain text"),
    (b"holiday.JPG", "--data-binary @holiday.JPG"),
    (b"https://example.org/a.png\n", "url="),
    (b"data:text/plain;base64,aGVsbG8=", "plain text"),
    (bytes(range(256)), "any known format"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_other_formats_are_named(data, words):
    assert words in refusal(data, 415)


def test_a_missing_module_names_its_package(tmp_path):
    alone = shutil.copy(BUILD / "draw-picture", tmp_path)
    assert "librsvg2-2" in refusal(DRAWINGS["svg"], 415, program=alone)
    assert "pixels" in attempt(JPEG, program=alone)
