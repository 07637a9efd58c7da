"""Public test pictures, against other decoders."""
import subprocess

import numpy as np
import pytest
from PIL import Image

from pictures import attempt, difference, draw, pillow_view

# Pillow 9 misreads these, so it is given another file of the same picture.
TWINS = {"rgb32bf.bmp": "rgb24.bmp", "pal4rle.bmp": "pal4.bmp"}


def files(folder):
    found = sorted(path for path in folder.iterdir() if path.suffix != ".md")
    assert found
    return found


@pytest.mark.parametrize("folder", ["jpeg", "exif-orientation", "photos", "bmp", "gif", "webp"])
def test_pictures_agree_with_pillow(corpus, folder):
    for path in files(corpus / folder):
        expected = pillow_view(path.with_name(TWINS.get(path.name, path.name)).read_bytes(), largest=1000)
        assert difference(draw(path.read_bytes(), expected.size, fit="stretch"), expected) < 1, path.name


def pngsuite_view(path):
    """Pillow leaves gamma, 16-bit grey and some colour keys to its caller."""
    image = Image.open(path)
    key = image.info.get("transparency") if image.mode.startswith(("I", "L", "RGB")) else None
    gamma = image.info.get("gamma", 1 / 2.2)
    depth = path.read_bytes()[24]
    if image.mode.startswith("I"):
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    pixels = np.asarray(image.convert("RGBA")) / 255
    if key is not None:
        key = np.array(key) >> 8 if depth == 16 else np.array(key) * 255 // (2**depth - 1)
        pixels[..., 3] = (np.asarray(image.convert("RGB")) != key).any(axis=2)
    colour, alpha = pixels[..., :3], pixels[..., 3:]
    if abs(1 / gamma - 2.2) > 0.03:
        light = colour ** (1 / gamma)
        colour = np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    return np.round(255 * (colour * alpha + 1 - alpha))


def test_pngsuite_agrees_with_pillow(corpus):
    for path in files(corpus / "pngsuite"):
        expected = pngsuite_view(path)
        assert difference(draw(path.read_bytes(), expected.shape[1::-1]), expected) < 1, path.name


def test_heif_agrees_with_the_original_and_with_heif_convert(corpus, tmp_path):
    avif = (corpus / "heic-avif/kodim23_yuv420_8bpc.avif").read_bytes()
    assert difference(draw(avif, (768, 512)), Image.open(corpus / "photos/kodim23.png")) < 5
    for path in files(corpus / "heic-avif"):
        subprocess.run(["heif-convert", path, tmp_path / f"{path.stem}.png"], check=True, capture_output=True)
        expected = pillow_view(min(tmp_path.glob(f"{path.stem}*.png")).read_bytes())
        report = attempt(path.read_bytes(), expected.size)
        assert (report["width"], report["height"]) == expected.size
        assert difference(report["pixels"], expected) < 1, path.name
