"""Reads barcodes with programs that share nothing with the renderer."""
import subprocess
import tempfile

from PIL import Image

ZBAR = ("zbarimg", "-q", "--nodbus", "-Supca.enable")
DMTX = ("dmtxread", "-N1")


def scan(image, reader=ZBAR):
    """What the reader prints. A small frame is enlarged by a whole number, as a camera would see it."""
    factor = 3 if min(image.size) < 400 else 1
    enlarged = image.convert("L").resize((image.width * factor, image.height * factor), Image.NEAREST)
    with tempfile.NamedTemporaryFile(suffix=".pgm") as file:
        enlarged.save(file.name)
        return subprocess.run([*reader, file.name], capture_output=True, timeout=60).stdout.decode().strip()
