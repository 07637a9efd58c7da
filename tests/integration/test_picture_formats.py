"""Every format, in the forms that people's programs write."""
import base64
import gzip
import io
import struct
import urllib.parse

import numpy as np
import pytest
from PIL import Image

from harness import encode
from pictures import (ADOBE_RGB, DISPLAY_P3, WRITERS, attempt, bmp_file, difference, draw, exif, heif_file,
                      icc_profile, pillow_view, png_chunk, png_file, scene, to_srgb)

JPEG = encode(scene(), "JPEG", quality=95)
PNG = encode(scene(grain=9))
TURNS = {2: Image.FLIP_LEFT_RIGHT, 3: Image.ROTATE_180, 4: Image.FLIP_TOP_BOTTOM, 5: Image.TRANSPOSE,
         6: Image.ROTATE_270, 7: Image.TRANSVERSE, 8: Image.ROTATE_90}
GREYS = Image.fromarray(np.arange(256, dtype=np.uint8).reshape(1, 256)).convert("RGB")


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_is_known_by_its_content_and_drawn(kind):
    image = scene((128, 96))
    data = WRITERS[kind](image)
    info = attempt(data, (0, 1))
    name = kind.split("-")[0]
    assert (info["format"], info["media_type"]) == (name, f"image/{name}")
    assert (info["width"], info["height"]) == image.size
    whole = draw(data, image.size)
    assert difference(whole, image) < (6 if name == "gif" else 2.5)
    assert difference(draw(data, (40, 30)), image.resize((40, 30), Image.LANCZOS)) < 3.5
    assert (draw(data + b"\r\ntrailing bytes\0\0", image.size) == whole).all()


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "heic"])
def test_exif_orientation(kind, orientation):
    stored = scene((96, 64))
    upright = stored.transpose(TURNS[orientation]) if orientation > 1 else stored
    data = encode(stored, "JPEG" if kind == "heic" else kind, quality=95, exif=exif(orientation))
    if kind == "heic":
        data = heif_file(data, kind)
    small = (upright.width // 4, upright.height // 4)
    report = attempt(data, small)
    assert (report["width"], report["height"]) == upright.size
    assert difference(report["pixels"], upright.resize(small, Image.LANCZOS)) < 4


def test_exif_in_either_byte_order_and_after_the_pixels():
    little = b"II*\0" + struct.pack("<IHHHIHH", 8, 1, 0x0112, 3, 1, 3, 0)
    data = png_file(np.asarray(scene()), after=png_chunk(b"eXIf", little))
    assert difference(draw(data), scene().rotate(180)) == 0


@pytest.mark.parametrize("block", [exif(0), exif(9), exif(6)[:20], b"Exif\0\0MM\0*\xff\xff\xff\xff"],
                         ids=range(4))
def test_broken_exif_is_ignored(block):
    assert (draw(encode(scene(), "JPEG", quality=95, exif=block)) == draw(JPEG)).all()


@pytest.mark.parametrize("size", [(1, 1), (2, 3), (5, 1), (1, 9), (33, 17)])
def test_interlaced_png_with_empty_passes(size):
    image = scene(size, grain=40)
    assert difference(draw(png_file(np.asarray(image), interlaced=True), size), image) == 0


@pytest.mark.parametrize("sampling", ["4:4:4", "4:2:2", "4:2:0"])
@pytest.mark.parametrize("size", [(67, 50), (8, 6), (2, 1)])
def test_jpeg_planes_line_up_at_any_reduction(sampling, size):
    data = encode(scene((403, 301)), "JPEG", quality=95, subsampling=sampling)
    assert difference(draw(data, size, fit="stretch"), pillow_view(data).resize(size, Image.LANCZOS)) < 1.2


@pytest.mark.parametrize("kind", ["PNG", "WEBP", "GIF", "avif"])
def test_transparency_lies_on_the_background(kind):
    image = Image.new("RGBA", (64, 48), (0, 0, 0, 0))
    image.paste((255, 0, 0, 255), (0, 0, 32, 48))
    data = heif_file(encode(image), kind) if kind == "avif" else encode(image, kind, lossless=True)
    assert draw(data)[20, 50].tolist() == [255, 255, 255]
    pixels = draw(data, background="#00f")
    assert pixels[20, 50].tolist() == [0, 0, 255] and difference(pixels[20, 10], [255, 0, 0]) < 2


def test_hidden_colours_do_not_bleed_when_scaled():
    samples = np.zeros((96, 128, 4), np.uint8)
    samples[...] = (0, 255, 0, 0)
    samples[:, 41:90] = (0, 0, 0, 128)
    pixels = draw(png_file(samples), (40, 30))
    assert np.ptp(pixels, axis=2).max() == 0 and pixels[15, 20, 0] == 127


@pytest.mark.parametrize("kind", ["GIF", "WEBP", "PNG"])
def test_an_animation_shows_its_first_frame(kind):
    first, second = Image.new("RGB", (64, 48), "red"), Image.new("RGB", (64, 48), "blue")
    data = encode(first, kind, save_all=True, append_images=[second], lossless=True)
    assert (draw(data) == (255, 0, 0)).all()


def test_a_gif_frame_keeps_its_place_on_a_larger_screen():
    data = bytearray(encode(Image.new("RGB", (8, 8), "red"), "GIF"))
    data[6:10] = struct.pack("<HH", 64, 48)
    at = data.index(b",\0\0\0\0\x08\0")
    data[at + 1:at + 5] = struct.pack("<HH", 10, 20)
    expected = Image.new("RGB", (64, 48), "white")
    expected.paste("red", (10, 20, 18, 28))
    assert difference(draw(data), expected) == 0


def test_a_gif_needs_no_trailer():
    data = WRITERS["gif"](scene())
    assert (draw(data[:-1]) == draw(data)).all()


def test_a_webp_too_large_for_memory_is_reduced_by_its_decoder():
    data = encode(scene((1001, 751)), "WEBP", method=0)
    assert difference(draw(data, memory="2MiB"), draw(data)) < 1.5


@pytest.mark.parametrize("sampling", ["4:4:4", "4:2:0"])
@pytest.mark.parametrize("size", [(803, 601), (64, 48)])
def test_a_progressive_jpeg_is_packed_to_fit_memory(sampling, size):
    data = encode(scene((803, 601), grain=6), "JPEG", progressive=True, subsampling=sampling)
    assert (draw(data, size, memory="1MiB") == draw(data, size)).all()
    coarse = data[:data.rindex(b"\xff\xc4")] + b"\xff\xd9"  # without its last scan
    assert (draw(coarse, size, memory="1MiB") == draw(coarse, size)).all()


def test_bmp_runs_and_skipped_pixels():
    runs = bytes([2, 1, 0, 2, 1, 0, 1, 0, 0, 0, 0, 3, 1, 0, 1, 0, 0, 1])
    data = bmp_file(4, 2, 8, runs, compression=1, palette=b"\0\0\0\0\0\0\xff\0")
    red, black, white = [255, 0, 0], [0, 0, 0], [255, 255, 255]
    assert draw(data, (4, 2)).tolist() == [[red, black, red, white], [red, red, white, black]]


@pytest.mark.parametrize("alpha, second", [(255, [255, 255, 255]), (0, [0, 0, 0])])
def test_bmp_alpha_counts_unless_it_is_all_zero(alpha, second):
    data = bmp_file(2, -1, 32, bytes([3, 2, 1, alpha, 0, 0, 0, 0]), 3, (0xff0000, 0xff00, 0xff, 0xff000000))
    assert draw(data, (2, 1)).tolist() == [[[1, 2, 3], second]]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "heic"])
@pytest.mark.parametrize("profile", [icc_profile(DISPLAY_P3), icc_profile(ADOBE_RGB),
                                     icc_profile(ADOBE_RGB, (1.8, 1.9, 2))], ids=["p3", "adobe", "uneven"])
def test_profiles_are_converted_as_lcms_does(kind, profile):
    image = scene((128, 96))
    data = encode(image, "PNG" if kind == "heic" else kind, icc_profile=profile, quality=98, lossless=True)
    if kind == "heic":
        data = heif_file(data, kind)
    expected = to_srgb(image, profile)
    assert difference(np.asarray(image, int), expected) > 4
    assert difference(draw(data, image.size), expected) < (0.3 if kind in ("PNG", "WEBP") else 2.5)
    assert difference(draw(data, (32, 24)), expected.resize((32, 24), Image.LANCZOS)) < 2.5


@pytest.mark.parametrize("profile", [icc_profile(DISPLAY_P3), icc_profile(ADOBE_RGB, (2.15, 2.2, 2.25))],
                         ids=["matrix", "general"])
def test_greys_stay_grey_through_a_profile(profile):
    pixels = draw(encode(GREYS, icc_profile=profile), GREYS.size)[0]
    assert np.ptp(pixels, axis=1).max() == 0 and (pixels[0, 0], pixels[255, 0]) == (0, 255)


def test_the_background_does_not_pass_through_the_profile():
    data = encode(Image.new("RGBA", (128, 48)), icc_profile=icc_profile(ADOBE_RGB))
    assert (draw(data, background="#c86432") == (200, 100, 50)).all()


@pytest.mark.parametrize("data, middle", [
    (encode(GREYS.convert("L"), icc_profile=icc_profile(gammas=[1])), 188),
    (png_file(np.asarray(GREYS), before=png_chunk(b"gAMA", struct.pack(">I", 100000))), 188),
    (png_file(np.asarray(GREYS), before=png_chunk(b"gAMA", struct.pack(">I", 45455))), 128),
    (png_file(np.asarray(GREYS), before=png_chunk(b"cICP", bytes([1, 8, 0, 1]))), 188),
    (png_file(np.asarray(GREYS), before=png_chunk(b"cICP", bytes([9, 16, 0, 1]))), 181),  # 94 of 203 cd/m2
], ids=["grey profile", "linear", "2.2", "cICP", "HDR"])
def test_tone_curves(data, middle):
    assert draw(data, GREYS.size)[0, [0, 128, 255]].tolist() == [[0] * 3, [middle] * 3, [255] * 3]


def test_primaries_given_by_number():
    flat = Image.new("RGB", (64, 48), (200, 100, 80))
    data = bytearray(heif_file(encode(flat), "avif"))
    at = data.index(b"nclx") + 4
    data[at:at + 4] = struct.pack(">HH", 12, 13)  # Display P3
    assert difference(draw(data), [215, 93, 73]) < 1.5


def test_cmyk_black_is_black():
    assert (draw(encode(Image.new("CMYK", (64, 48), (0, 0, 0, 255)), "JPEG")) == 0).all()


ODD_JPEGS = {
    "no end": JPEG[:-2],
    "padding": JPEG[:-2] + bytes(500) + JPEG[-2:],
    "stray bytes": JPEG.replace(b"\xff\xdb", b"stray\xff\xdb", 1),
    "motion photo": JPEG + b"\0\0\0\x18ftypmp42" + bytes(3000),
    "MPO": encode(scene(), "MPO", quality=95, save_all=True, append_images=[Image.new("RGB", (64, 48))]),
    "progressive, no end": encode(scene(), "JPEG", quality=95, progressive=True)[:-2],
    "bad profile": encode(scene(), "JPEG", quality=95, icc_profile=b"not a profile" * 30),
    "cut profile": encode(scene(), "JPEG", quality=95, icc_profile=icc_profile(DISPLAY_P3)[:200]),
}


@pytest.mark.parametrize("oddity", ODD_JPEGS)
def test_harmless_jpeg_oddities(oddity):
    assert (draw(ODD_JPEGS[oddity]) == draw(JPEG)).all()


@pytest.mark.parametrize("chunk", [png_chunk(b"tEXt", b"a\0b")[:-1] + b"?", png_chunk(b"iCCP", b"x\0\0bad"),
                                   png_chunk(b"gAMA", bytes(4)), png_chunk(b"prVt", bytes(9))], ids=range(4))
def test_harmless_png_oddities(chunk):
    assert difference(draw(png_file(np.asarray(scene()), before=chunk)), scene()) == 0


TEXT = base64.b64encode(PNG).decode()
URI = "data:image/png;base64," + TEXT
WRAPPED = {
    "plain": URI.encode(),
    "wrong type": f"DATA:text/plain;charset=utf-8;BASE64,{TEXT}\n".encode(),
    "lines": b"data:;base64," + base64.encodebytes(PNG).replace(b"\n", b"\r\n"),
    "url-safe": b"data:;base64," + base64.urlsafe_b64encode(PNG).rstrip(b"="),
    "percent": ("data:;base64," + urllib.parse.quote(TEXT, safe="")).encode(),
    "no base64": b"data:image/png," + urllib.parse.quote(PNG).encode(),
    "quoted": f' "{URI}"\r\n'.encode(),
    "bare": base64.encodebytes(PNG),
    "gzip": gzip.compress(PNG),
    **{name: URI.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
}


@pytest.mark.parametrize("form", WRAPPED)
def test_data_uris_and_other_wrappings(form):
    assert difference(draw(WRAPPED[form]), Image.open(io.BytesIO(PNG))) == 0
