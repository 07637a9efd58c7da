#!/usr/bin/python3
"""Draws docs/images/dithering.png. Usage: make-dithering-figure.py EPAPER-RENDER PICTURE OUT"""
import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

SIZE = (480, 320)
CAPTION = 26
MODELS = (("ws-13in3k", "2 inks"), ("gdeh116z91", "3 inks"), ("ws-7in3e", "6 inks"))


def render(program: str, model: str, picture: Image.Image) -> Image.Image:
    """The middle of the preview, where a picture that is not scaled lies."""
    with tempfile.TemporaryDirectory() as folder:
        source, preview = Path(folder, "source.png"), Path(folder, "preview.png")
        picture.save(source)
        subprocess.run([program, "--model", model, "--fit", "none", "--preview", preview, source], check=True)
        shown = Image.open(io.BytesIO(preview.read_bytes()))
    left, top = (shown.width - picture.width) // 2, (shown.height - picture.height) // 2
    return shown.crop((left, top, left + picture.width, top + picture.height))


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    picture = Image.open(sys.argv[2]).resize(SIZE, Image.Resampling.LANCZOS)
    sheet = Image.new("RGB", (2 * SIZE[0] + 8, len(MODELS) * (SIZE[1] + CAPTION)), "white")
    draw = ImageDraw.Draw(sheet)
    font = ImageFont.truetype("DejaVuSans.ttf", 15)
    for row, (model, inks) in enumerate(MODELS):
        ours = render(sys.argv[1], model, picture)
        theirs = picture.convert("1") if row == 0 else picture.quantize(palette=ours)
        for column, (name, shown) in enumerate((("Pillow", theirs), ("epaperd", ours))):
            left, top = column * (SIZE[0] + 8), row * (SIZE[1] + CAPTION)
            draw.text((left, top + 5), f"{name}, {inks}", fill="black", font=font)
            sheet.paste(shown.convert("RGB"), (left, top + CAPTION))
    sheet.quantize(64, dither=Image.Dither.NONE).save(sys.argv[3], optimize=True)


if __name__ == "__main__":
    main()
