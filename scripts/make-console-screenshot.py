#!/usr/bin/python3
"""Draws docs/images/console.png: the built console on a desktop and on a phone, with made-up data."""
import io
import sys
import tempfile
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from PIL import Image, ImageOps

TESTS = Path(__file__).resolve().parent.parent / "tests"
sys.path[:0] = [str(TESTS), str(TESTS / "browser")]
import sample_sources  # noqa: E402
from chromium import start_chromium  # noqa: E402
from console import Console  # noqa: E402
from harness import ROOT, Daemon  # noqa: E402
from source_server import SourceServer  # noqa: E402

ZONE = "Europe/Berlin"
MODELS = {"lobby": "GDEY116Z91", "hall": "GDEH116Z91", "cafe": "GDEM102F91"}
DESKTOP, PHONE, GAP = (1280, 700), (360, 700), 24
# Taken large and then reduced, so that every dot of a panel counts.
SCALE = 4


def stock(daemon: Daemon, source_url: str) -> None:
    daemon.show(sample_sources.PICTURE.read_bytes(), "label=Balloons")
    daemon.submit(None, "text=Back+at+14:00")
    for display, template in (("hall", "weather"), ("cafe", "agenda")):
        settings = sample_sources.settings(source_url)[template]
        daemon.put(f"/v1/dashboards/{template}", {"template": template, "settings": settings})
        daemon.put(f"/v1/displays/{display}/playlist", {"items": [{"dashboard": template}]})
        daemon.wait_for_status(lambda status: status["refresh_count"], display)


def capture(console: Console) -> Image.Image:
    picture = Image.open(io.BytesIO(console.driver.get_screenshot_as_png())).convert("RGB")
    return ImageOps.expand(picture.reduce(SCALE), 1, "#bbb")


def draw(console: Console, daemon: Daemon) -> Image.Image:
    console.emulate(DESKTOP, scale=SCALE)
    console.driver.get(daemon.url)
    for display in MODELS:
        console.shows(f"[aria-label={display}] .glass img", daemon.glass(display))
    console.until(lambda: console.run("return document.querySelector('.queue img')"), "the queue")
    desktop = capture(console)

    console.emulate(PHONE, "dark", scale=SCALE)
    console.press("Send")
    console.pick_files("Choose a picture", sample_sources.PICTURE)
    console.sees("Exact preview")
    console.run("scrollTo(0, document.querySelector('.preview').getBoundingClientRect().top - 8)")
    phone = capture(console)

    sheet = Image.new("RGB", (desktop.width + GAP + phone.width, desktop.height), "white")
    sheet.paste(desktop)
    sheet.paste(phone, (desktop.width + GAP, 0))
    return sheet


def main() -> None:
    server = SourceServer()
    server.routes.update(sample_sources.documents(datetime.now(ZoneInfo(ZONE))))
    displays = {name: {"model": model, "min_interval": "180s"} for name, model in MODELS.items()}
    sections = {"server": {"timezone": ZONE, "language": "en-GB"}, "fetch": {"weather_url": server.url}}
    with tempfile.TemporaryDirectory() as folder, start_chromium() as driver:
        daemon = Daemon(folder, displays, sections).start()
        try:
            stock(daemon, server.url)
            draw(Console(driver), daemon).save(ROOT / "docs/images/console.png", optimize=True)
        finally:
            daemon.stop()
            server.close()


if __name__ == "__main__":
    main()
