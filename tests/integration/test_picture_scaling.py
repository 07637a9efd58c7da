"""Fit, rotate and the quality of resampling."""
import random

import numpy as np
import pytest
from PIL import Image

from harness import encode
from pictures import DISPLAY_P3, difference, draw, exif, icc_profile, scene

NOISE = scene((21, 10), grain=80)


def on_white(image, size):
    page = Image.new("RGB", size, "white")
    page.paste(image, (int((size[0] - image.width) / 2), int((size[1] - image.height) / 2)))
    return page


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("size", [(30, 31), (8, 7), (16, 16)])
def test_fit_none_centres_and_crops_pixel_for_pixel(rotate, size):
    turned = NOISE.transpose(Image.TRANSPOSE).rotate(-rotate, expand=True)
    pixels = draw(encode(NOISE, exif=exif(5)), size, fit="none", rotate=rotate)
    assert difference(pixels, on_white(turned, size)) == 0


def test_contain_cover_and_stretch():
    image, size = scene((300, 150), grain=20), (60, 60)
    data = encode(image)
    assert difference(draw(data, size), on_white(image.resize((60, 30), Image.LANCZOS), size)) < 0.4
    assert difference(draw(data, size, fit="cover"),
                      image.resize(size, Image.LANCZOS, (75, 0, 225, 150))) < 0.4
    assert difference(draw(data, size, fit="stretch"), image.resize(size, Image.LANCZOS)) < 0.4
    assert (draw(data, size, background="#123")[:15] == (0x11, 0x22, 0x33)).all()


@pytest.mark.parametrize("factor", [1, 2, 3, 7])
def test_whole_number_enlargements_have_hard_pixels(factor):
    size = (21 * factor, 10 * factor)
    large = NOISE.resize(size, Image.NEAREST)
    assert difference(draw(encode(NOISE), size), large) == 0
    narrow = (size[0] - 5, size[1])
    assert difference(draw(encode(NOISE), narrow, fit="cover"), on_white(large, narrow)) == 0


def test_other_enlargements_are_smooth_except_in_two_colours():
    assert difference(draw(encode(NOISE), (95, 45), fit="stretch"), NOISE.resize((95, 45), Image.BICUBIC)) < 1
    assert np.isin(draw(encode(NOISE.convert("1")), (410, 195), fit="stretch"), (0, 255)).mean() > 0.9


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
@pytest.mark.parametrize("width", [570, 250, 100, 45, 20])
def test_fine_stripes_become_an_even_grey(kind, width):
    """A sweep through the frequencies that the target cannot show, and the worst for a 2 x 2 average."""
    sweep = np.cumsum(np.linspace(0.8 * width / 2000, 0.5, 2000))
    for phase in (sweep, (0.5 - 0.3 * width / 2000) * np.arange(2000)):
        line = np.round(127.5 + 127 * np.cos(2 * np.pi * phase)).astype(np.uint8)
        image = Image.fromarray(np.tile(line, (200, 1))).convert("RGB")
        turned = image.transpose(Image.TRANSPOSE)
        across = draw(encode(image, kind, quality=95), (width, width // 10), fit="stretch")[0, 3:-3]
        down = draw(encode(turned, kind, quality=95), (width // 10, width), fit="stretch")[3:-3, 0]
        assert max(np.abs(across - 127.5).max(), np.abs(down - 127.5).max()) < 8


def test_any_shape_keeps_flat_colour_flat_and_both_paths_agree():
    choose = random.Random(3).choice
    for _ in range(30):
        source = choose([(1, 1), (1, 5000), (30000, 1), (2, 3), (97, 211), (640, 31), (33, 700)])
        size = choose([(1, 1), (3, 200), (250, 2), (96, 64), (100, 100)])
        options = {"fit": choose(["cover", "stretch"]), "rotate": choose([0, 90, 180, 270])}
        assert (draw(encode(Image.new("RGB", source, (255, 77, 0))), size, **options) == (255, 77, 0)).all()
        data = encode(scene(source, grain=60), choose(["PNG", "JPEG"]), icc_profile=icc_profile(DISPLAY_P3))
        options["fit"] = choose(["contain", "cover", "none"])
        assert (draw(data, size, **options) == draw(data, size, simd="off", **options)).all()


def test_a_sliver_keeps_one_pixel():
    pixels = draw(encode(Image.new("L", (30000, 1))))
    assert (pixels[23] == 0).all() and (pixels == 0).sum() == 64 * 3


def test_a_grey_photograph_in_a_colour_jpeg_stays_grey():
    data = encode(scene((400, 300), grain=40).convert("L").convert("RGB"), "JPEG")
    assert np.ptp(draw(data), axis=2).max() == 0
