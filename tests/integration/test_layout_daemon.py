"""Layouts through the daemon, its sandboxed worker and the simulated glass."""
from pathlib import Path

import pytest

from codes import DMTX, ZBAR, scan

FONTS = Path("/usr/share/fonts/truetype/dejavu")
PREVIEW = "/v1/displays/lobby/preview"


@pytest.mark.parametrize("rotate", [0, 90])
def test_codes_are_read_back_from_the_glass(start_daemon, rotate):
    daemon = start_daemon({"lobby": {"rotate": rotate}})
    for code, reader, expected in [
        ({"type": "qr", "text": "https://example.org/ü€"}, ZBAR, "QR-Code:https://example.org/ü€"),
        ({"format": "ean13", "text": "400638133393"}, ZBAR, "EAN-13:4006381333931"),
        ({"format": "ean8", "text": 96385074}, ZBAR, "EAN-8:96385074"),
        ({"format": "upca", "text": "0 36000 29145 2"}, ZBAR, "UPC-A:036000291452"),
        ({"format": "code128", "text": "Ab-12"}, ZBAR, "CODE-128:Ab-12"),
        ({"format": "datamatrix", "text": "Lot 42/7"}, DMTX, "Lot 42/7"),
    ]:
        daemon.show({"type": "barcode", "background": "black", **code})
        assert scan(daemon.glass(), reader) == expected


def test_the_preview_is_the_frame_that_is_shown(daemon):
    layout = {"background": "#ddd", "children": ["{{ 1234.5 | money(\"EUR\") }} 日本語 😀", "{{ .absent }}"]}
    preview = daemon.post(PREVIEW, layout).image
    job = daemon.show(layout)
    assert preview.tobytes() == daemon.glass().tobytes()
    assert len(job["warnings"]) == 1 and "is null" in job["warnings"][0]


def test_mistakes_are_problem_documents(daemon):
    reply = daemon.post(PREVIEW, {"children": [{"text": "a", "colr": "red"}]})
    assert (reply.status, reply.json["path"]) == (422, "$.children[0].colr")
    reply = daemon.post(PREVIEW, '{"text":\n}')
    assert (reply.status, reply.json["line"], reply.json["column"]) == (400, 2, 1)
    reply = daemon.post(PREVIEW, {"type": "image", "src": "absent"})
    assert (reply.status, reply.json["path"]) == (422, "$.src")


def test_a_replaced_or_deleted_font_does_not_linger(daemon):
    def drawn(font):
        return daemon.post(PREVIEW, {"text": "Brand", "font": font}).image.tobytes()

    for file, family, twin in [("DejaVuSerif", "DejaVu Serif", "serif"),
                               ("DejaVuSansMono", "dejavu sans mono", "mono")]:
        assert daemon.put("/v1/assets/brand", (FONTS / f"{file}.ttf").read_bytes()).status in (200, 201)
        assert drawn("brand") == drawn(family) == drawn(twin) != drawn("sans")
    assert daemon.delete("/v1/assets/brand").status in (200, 204)
    assert daemon.post(PREVIEW, {"text": "Brand", "font": "brand"}).status == 422
