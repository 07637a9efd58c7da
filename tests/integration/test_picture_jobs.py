"""Each decoder works inside the daemon's sandboxed worker as it does in the command."""
import base64

from harness import encode, render
from pictures import WRITERS, pdf_file, pdf_stream, scene, svg_file


def test_every_format_through_the_daemon(daemon):
    image = scene((128, 96))
    uri = "data:image/jpeg;base64," + base64.b64encode(encode(image, "JPEG")).decode()
    files = {
        "uri": uri.encode(),
        "svg photograph": svg_file(f'<image width="64" height="48" xlink:href="{uri}"/>'),
        "svg text": svg_file('<text y="30" font-size="20">Menu</text>'),
        "pdf scan": encode(image, "PDF"),
        "pdf text": pdf_file(pdf_stream(b"BT /F 15 Tf 2 12 Td (Menu) Tj ET"),
                             page="/MediaBox [0 0 48 36] /Resources << /Font << /F 3 0 R >> >>",
                             extra=[b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>"]),
        **{kind: WRITERS[kind](image) for kind in ("jpeg-cmyk", "png", "bmp", "gif", "webp", "heic", "avif")},
    }
    for kind, data in files.items():
        shown = daemon.post("/v1/displays/lobby/preview", data).image
        assert len(shown.getcolors()) > 1, kind
        assert shown.tobytes() == render(data, model="GDEH029A1").image.tobytes(), kind
