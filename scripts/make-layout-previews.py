#!/usr/bin/python3
"""Renders conf/layouts/ into docs/images/layout-*.png. Run it after `make`."""
import io
import os
import subprocess
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
RENDER = Path(os.environ.get("EPAPERD_BUILD", ROOT / "build")) / "epaper-render"
FRAME = "#888888"
MARGIN = 4

# Each picture is one or more panels side by side: a model, and how it is turned.
PANELS = {
    "meeting-room": [("ws-7in5b-v2", 0)],
    "menu-board": [("ws-7in3g", 0)],
    "departures": [("ws-7in3g", 0)],
    "metrics": [("ws-7in5b-v2", 0)],
    "shelf-label": [("GDEH029A1", 90), ("GDEW0097C50", 90), ("GDEW0097C50", 0)],
}


def render(name: str, model: str, turn: int) -> Image.Image:
    png = subprocess.check_output([RENDER, "--model", model, "--display-rotate", str(turn),
                                   "--language", "en-GB", "--preview", "-",
                                   ROOT / f"conf/layouts/{name}.json"])
    return Image.open(io.BytesIO(png)).convert("RGB")


def main() -> None:
    for name, panels in PANELS.items():
        pictures = [render(name, model, turn) for model, turn in panels]
        sheet = Image.new("RGB", (sum(picture.width + MARGIN for picture in pictures) + MARGIN,
                                  max(picture.height for picture in pictures) + 2 * MARGIN), FRAME)
        x = MARGIN
        for picture in pictures:
            sheet.paste(picture, (x, (sheet.height - picture.height) // 2))
            x += picture.width + MARGIN
        sheet.quantize(16).save(ROOT / f"docs/images/layout-{name}.png", optimize=True)


if __name__ == "__main__":
    main()
