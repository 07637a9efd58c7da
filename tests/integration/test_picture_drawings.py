"""SVG and PDF: drawn at the target's size, from nothing but their own bytes."""
import base64
import gzip
import select
import socket

import numpy as np
import pytest
from PIL import Image

from harness import encode
from layouts import bounds, runs
from pictures import attempt, difference, draw, pdf_file, pdf_stream, refusal, scene, svg_file

CORNER = '<rect width="16" height="12" fill="red"/>'
SVG = svg_file(CORNER)
PDF = pdf_file(pdf_stream(b"1 0 0 rg 0 27 12 9 re f"))
RED = encode(Image.new("RGB", (8, 8), "red"))
DECLARED = '<?xml version="1.0" encoding="{}"?>\n<!-- café <html> -->\n' + SVG.decode()


def corner():
    image = Image.new("RGB", (64, 48), "white")
    image.paste("red", (0, 0, 16, 12))
    return image


@pytest.mark.parametrize("data", [SVG, PDF], ids=["svg", "pdf"])
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("fit, size",
                         [("contain", (128, 128)), ("cover", (336, 336)), ("stretch", (192, 384)),
                          ("none", (80, 80))])
def test_a_drawing_is_sharp_and_lands_where_a_bitmap_would(data, rotate, fit, size):
    options = {"rotate": rotate, "fit": fit}
    assert (draw(data, size, **options) == draw(encode(corner()), size, **options)).all()


SVG_FORMS = {
    "svgz": gzip.compress(SVG),
    "mark": DECLARED.format("UTF-8").encode("utf-8-sig"),
    "utf-16": DECLARED.format("UTF-16").encode("utf-16"),
    "utf-16 that says utf-8": DECLARED.format("UTF-8").encode("utf-16-le"),
    "latin-1": DECLARED.format("ISO-8859-1").encode("latin-1"),
    "latin-1 that says utf-8": DECLARED.format("UTF-8").encode("latin-1"),
    "latin-1 that says nothing": SVG.replace(b"<rect", b"<title>caf\xe9</title><rect"),
    "blank lines": b"\r\n\r\n" + DECLARED.format("UTF-8").encode() + b"\r\n\0",
    "entities": (b'<!DOCTYPE svg PUBLIC "a" "b" [ <!ENTITY ink "red"> <!-- it\'s > --> ]>' +
                 SVG.replace(b'"red', b'"&ink;')),
    "no namespace": f'<svg viewBox="0 0 64 48">{CORNER}</svg>'.encode(),
    "prefix": SVG.replace(b"svg ", b"s:svg ").replace(b"</", b"</s:").replace(b"<rect", b"<s:rect").replace(
        b"xmlns=", b"xmlns:s="),
    "percentages": svg_file(CORNER, 'width="100%" height="100%" viewBox="0 0 64 48"'),
    "millimetres": svg_file(CORNER, 'width="400mm" height="300mm" viewBox="0 0 64 48"'),
    "no size": svg_file('<rect width="64" height="48" fill="white"/>' + CORNER, ""),
    "data URI": b"data:image/svg+xml;utf8," + SVG,
}


@pytest.mark.parametrize("form", SVG_FORMS)
def test_svg_as_editors_save_it(form):
    assert difference(draw(SVG_FORMS[form]), corner()) == 0


def test_an_svg_lies_on_the_background_and_a_pdf_on_its_paper():
    assert draw(SVG, background="black")[40, 40].tolist() == [0, 0, 0]
    pixels = draw(PDF, (64, 64), background="black")
    assert (pixels[0, 40].tolist(), pixels[40, 40].tolist()) == ([0, 0, 0], [255, 255, 255])


def test_an_embedded_picture_is_drawn():
    uri = "data:image/png;base64," + base64.b64encode(RED).decode()
    report = attempt(svg_file(f'<image width="48" height="48" xlink:href="{uri}"/>'))
    assert report["pixels"][24, 24].tolist() == [255, 0, 0] and report["warnings"] == []


@pytest.mark.parametrize("data", [
    svg_file('<text x="2" y="30" font-family="sans-serif" font-size="20">Menu</text>'),
    pdf_file(pdf_stream(b"BT /F 15 Tf 2 12 Td (Menu) Tj ET"),
             page="/MediaBox [0 0 48 36] /Resources << /Font << /F 3 0 R >> >>",
             extra=[b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>"]),
], ids=["svg", "pdf"])
def test_text_is_drawn_without_colour_fringes(data):
    pixels = draw(data)
    assert np.ptp(pixels, axis=2).max() == 0
    # In whichever font stands in, "Menu" is a capital and three small letters.
    dark = pixels[..., 0] < 128
    capital, *small = (bounds(dark[:, x:x + width])[3] for x, width in runs(~dark.any(axis=0)))
    assert len(small) == 3 and all(0.6 * capital < height < 0.9 * capital for height in small)


def test_pdf_pages():
    data = pdf_file(pdf_stream(b"1 0 0 rg 0 0 48 36 re f"), pdf_stream(b"0 0 1 rg 0 0 48 36 re f"))
    assert (draw(data) == (255, 0, 0)).all() and (draw(data, page=2) == (0, 0, 255)).all()
    assert "has 2 pages" in refusal(data, 422, page=3)


def test_a_turned_pdf_page_and_a_scan():
    turned = pdf_file(pdf_stream(b"1 0 0 rg 0 27 12 9 re f"), page="/MediaBox [0 0 48 36] /Rotate 90")
    assert difference(draw(turned, (48, 64)), corner().rotate(-90, expand=True)) == 0
    assert difference(draw(b"\r\n" + encode(scene((640, 480)), "PDF") + b"\0" * 3000), scene()) < 3


@pytest.fixture
def outside(tmp_path):
    """Files and a server of our own that a drawing might reach for. The server must stay unvisited."""
    (tmp_path / "red.png").write_bytes(RED)
    (tmp_path / "red.svg").write_bytes(svg_file('<rect id="a" width="64" height="48" fill="red"/>'))
    (tmp_path / "red.css").write_text("rect { fill: red !important }")
    (tmp_path / "red.xml").write_text(CORNER)
    (tmp_path / "red.txt").write_text("1 0 0 rg 0 0 48 36 re f")
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield [str(tmp_path), tmp_path.as_uri(), f"http://127.0.0.1:{server.getsockname()[1]}"]
        assert not select.select([server], [], [], 0)[0]


def test_an_svg_reads_no_file_and_fetches_nothing(outside):
    for place in outside:
        report = attempt(f'<?xml-stylesheet type="text/css" href="{place}/red.css"?>'.encode() + svg_file(
            f'<style>@import url("{place}/red.css");</style><rect width="9" height="9" fill="white"/>'
            f'<image width="48" height="48" xlink:href="{place}/red.png"/>'
            f'<use xlink:href="{place}/red.svg#a"/><filter id="f"><feImage xlink:href="{place}/red.png"/>'
            '</filter><rect width="9" height="9" filter="url(#f)"/>'))
        assert (report["pixels"] == 255).all() and "Embed it" in report["warnings"][0]
        entity = f'<!DOCTYPE svg SYSTEM "{place}/a.dtd" [<!ENTITY x SYSTEM "{place}/red.xml">]>'
        include = f'<x:include xmlns:x="http://www.w3.org/2001/XInclude" href="{place}/red.svg"/>'
        for data in (entity.encode() + svg_file("&x;"), svg_file(include)):
            report = attempt(data)
            assert report.get("status") == 422 or (report["pixels"] == 255).all()


def test_a_pdf_reads_no_file_and_fetches_nothing(outside):
    for place in outside:
        name = f"<< /FS /URL /F ({place}/red.txt) >>" if "://" in place else f"({place}/red.txt)"
        report = attempt(pdf_file(pdf_stream(b"", f"/F {name}")))
        assert report.get("status") == 422 or (report["pixels"] == 255).all()
