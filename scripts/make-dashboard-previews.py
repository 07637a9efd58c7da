#!/usr/bin/python3
"""Draws docs/images/dashboard-*.png with the built daemon, from the made-up data of the tests."""
import sys
import tempfile
from datetime import datetime, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

from PIL import Image, ImageOps

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
import sample_sources  # noqa: E402
from harness import ROOT, Daemon  # noqa: E402
from source_server import SourceServer  # noqa: E402

# Model, rotation, and place on the sheet.
DISPLAYS = {"large": ("ws-7in5b-v2", 0, (0, 0)), "middle": ("ws-4in2-v2", 0, (818, 0)),
            "small": ("GDEH029A1", 90, (818, 352)), "tiny": ("GDEW0097C50", 0, (1132, 312))}
SHEET = (1222, 498)


def draw(daemon: Daemon, request: dict[str, object]) -> Image.Image:
    sheet = Image.new("RGB", SHEET, "white")
    for name, (_, _, place) in DISPLAYS.items():
        picture = daemon.post(f"/v1/displays/{name}/preview", request).image.convert("RGB")
        sheet.paste(ImageOps.expand(picture, 1, "grey"), place)
    return sheet.quantize(16)


def main() -> None:
    # A zone in which it is mid-morning now, so that the day's events are still to come.
    zone = f"Etc/GMT{(datetime.now(timezone.utc).hour + 2) % 24 - 12:+d}"
    server = SourceServer()
    server.routes.update(sample_sources.documents(datetime.now(ZoneInfo(zone))))
    displays = {name: {"model": model, "rotate": rotate} for name, (model, rotate, _) in DISPLAYS.items()}
    with tempfile.TemporaryDirectory() as folder:
        daemon = Daemon(folder, displays, {"server": {"timezone": zone, "language": "en-GB"},
                                           "fetch": {"weather_url": server.url}}).start()
        try:
            for template, settings in sample_sources.settings(server.url).items():
                sheet = draw(daemon, {"template": template, "settings": settings})
                sheet.save(ROOT / f"docs/images/dashboard-{template}.png", optimize=True)
        finally:
            daemon.stop()
            server.close()


if __name__ == "__main__":
    main()
