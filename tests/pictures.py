"""Makes picture files for tests, and draws them as epaper-render does before it dithers."""
import io
import json
import struct
import subprocess
import tempfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps

from harness import BUILD, encode

# Red, green and blue as XYZ under D50.
DISPLAY_P3 = ((0.51512, 0.24120, -0.00105), (0.29198, 0.69225, 0.04189), (0.15710, 0.06657, 0.78407))
ADOBE_RGB = ((0.60974, 0.31111, 0.01947), (0.20528, 0.62567, 0.06087), (0.14919, 0.06322, 0.74457))
ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


def attempt(data, size=(64, 48), program=BUILD / "draw-picture", **options):
    """The picture's info and "pixels" (rows of RGB), or a problem document."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        result = subprocess.run([program, file.name, *map(str, size),
                                 *(f"{k}={v}" for k, v in options.items())],
                                capture_output=True, timeout=120)
    assert result.returncode == 0, result.stderr.decode(errors="replace")
    header, pixels = result.stdout.split(b"\n", 1)
    report = json.loads(header)
    if pixels:
        rows = np.frombuffer(pixels, np.uint8).reshape(size[1], size[0], 4)
        report["pixels"] = rows[..., 2::-1].astype(int)
    return report


def draw(data, size=(64, 48), **options):
    report = attempt(data, size, **options)
    assert "pixels" in report, report
    return report["pixels"]


def refusal(data, status, **options):
    report = attempt(data, **options)
    assert report.pop("pixels", None) is None and report["status"] == status, report
    return report["detail"]


def difference(pixels, expected):
    return np.abs(pixels - np.asarray(expected, int)).mean()


def scene(size=(64, 48), grain=0):
    """Smooth colours that look different after any turn or mirroring."""
    y, x = np.mgrid[0:1:size[1] * 1j, 0:1:size[0] * 1j]
    pixels = np.stack([30 + 200 * x, 30 + 200 * y, 128 + 90 * np.sin(5 * x + 3 * y * y)], axis=-1)
    pixels += np.random.default_rng(1).normal(0, grain, pixels.shape)
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def exif(orientation):
    block = Image.Exif()
    block[0x0112] = orientation
    return block.tobytes()


def to_srgb(image, profile):
    return ImageCms.profileToProfile(image, io.BytesIO(profile), ImageCms.createProfile("sRGB"), 1, "RGB",
                                     flags=0x2000)  # relative colorimetric, black point compensation


def pillow_view(data, largest=2000):
    """What Pillow makes of a file: upright, in sRGB, on white, and a sixth the size if it is large."""
    image = Image.open(io.BytesIO(data))
    profile = image.info.get("icc_profile")
    image = ImageOps.exif_transpose(image)
    if image.width > largest:
        image = image.resize((image.width // 6, image.height // 6), Image.LANCZOS)
    if profile and image.mode in ("RGB", "CMYK"):
        image = to_srgb(image, profile)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")


def icc_profile(primaries=None, gammas=(2.2, 2.2, 2.2)):
    """A matrix profile, or without primaries a grey one."""
    def xyz(values):
        return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(value * 65536) for value in values))

    white = xyz((0.9642, 1, 0.8249))
    tags = {b"wtpt": white}
    for letter, gamma in zip("rgb" if primaries else "k", gammas):
        tags[letter.encode() + b"TRC"] = b"curv\0\0\0\0" + struct.pack(">IHH", 1, round(gamma * 256), 0)
    for letter, primary in zip("rgb", primaries or ()):
        tags[letter.encode() + b"XYZ"] = xyz(primary)
    tags[b"cprt"] = b"text\0\0\0\0" + bytes(range(32, 124))  # libpng drops a profile that packs too small
    start = 132 + 12 * len(tags)
    table = body = b""
    for name, content in tags.items():
        table += name + struct.pack(">II", start + len(body), len(content))
        body += content
    header = (struct.pack(">I4xI", start + len(body), 0x02100000) + b"mntr"
              + (b"RGB " if primaries else b"GRAY") +
              b"XYZ " + bytes(12) + b"acsp" + bytes(28) + white[8:])
    return header.ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + body


def png_chunk(name, content):
    return struct.pack(">I", len(content)) + name + content + struct.pack(">I", zlib.crc32(name + content))


def png_file(samples, interlaced=False, before=b"", after=b"", declared=None):
    """What Pillow cannot write. `samples` is rows of pixels of 1 to 4 channels, of 8 or 16 bits."""
    height, width, channels = samples.shape
    stored = samples.astype(samples.dtype.newbyteorder(">"))
    passes = [stored[y::down, x::across] for x, y, across, down in ADAM7] if interlaced else [stored]
    rows = b"".join(b"\0" + row.tobytes() for part in passes if part.size for row in part)
    header = struct.pack(">IIBBBBB", *(declared or (width, height)), 8 * samples.itemsize,
                         (0, 4, 2, 6)[channels - 1], 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header) + before
            + png_chunk(b"IDAT", zlib.compress(rows, 1)) +
            after + png_chunk(b"IEND", b""))


def bmp_file(width, height, depth, pixels, compression=0, masks=None, palette=b""):
    header = struct.pack("<IiiHHI20x", 108 if masks else 40, width, height, 1, depth, compression)
    if masks:
        header += struct.pack("<4I52x", *masks)
    start = 14 + len(header) + len(palette)
    return b"BM" + struct.pack("<I4xI", start + len(pixels), start) + header + palette + pixels


def jpegtran(data, *flags):
    return subprocess.run(["jpegtran", *flags], input=data, capture_output=True, check=True).stdout


def heif_file(source, kind):
    """A "heic" or an "avif" made from the bytes of a PNG or a JPEG."""
    with tempfile.TemporaryDirectory() as folder:
        given = Path(folder, "in.png" if b"PNG" in source[:4] else "in.jpg")
        made = Path(folder, f"out.{kind}")
        given.write_bytes(source)
        codec = ["-A", "-p", "speed=9"] if kind == "avif" else ["-p", "preset=ultrafast"]
        result = subprocess.run(["heif-enc", "-q", "85", *codec, "-o", made, given],
                                capture_output=True, text=True)
        if "encoder available" in result.stderr:
            pytest.skip(f"no {kind} encoder: install libheif-plugin-x265 and libheif-plugin-aomenc")
        assert result.returncode == 0, result.stderr
        return made.read_bytes()


def svg_file(body, size='width="64" height="48"'):
    return (f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {size}>'
            f"{body}</svg>").encode()


def pdf_stream(content, keys=""):
    return f"<< /Length {len(content)} {keys} >>\nstream\n".encode() + content + b"\nendstream"


def pdf_file(*streams, page="/MediaBox [0 0 48 36]", extra=()):
    """A page for each content stream. The `extra` objects are numbered from 3."""
    first = 3 + len(extra)
    kids = " ".join(f"{first + 2 * i} 0 R" for i in range(len(streams)))
    objects = [b"<< /Type /Catalog /Pages 2 0 R >>",
               f"<< /Type /Pages /Count {len(streams)} /Kids [{kids}] >>".encode(), *extra]
    for stream in streams:
        objects += [f"<< /Type /Page /Parent 2 0 R {page} /Contents {len(objects) + 2} 0 R >>".encode(),
                    stream]
    out, table = b"%PDF-1.4\n", b"0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(out)
        out += b"%d 0 obj\n%s\nendobj\n" % (number, content)
    count = len(objects) + 1
    return out + b"xref\n0 %d\n%strailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (
        count, table, count, len(out))


WRITERS = {
    "jpeg": lambda image: encode(image, "JPEG", quality=95),
    "jpeg-progressive": lambda image: encode(image, "JPEG", quality=95, progressive=True),
    "jpeg-arithmetic": lambda image: jpegtran(encode(image, "JPEG", quality=95), "-arithmetic"),
    "jpeg-restarts": lambda image: jpegtran(encode(image, "JPEG", quality=95), "-restart", "1"),
    "jpeg-cmyk": lambda image: encode(image.convert("CMYK"), "JPEG", quality=95),
    "png": encode,
    "png-interlaced": lambda image: png_file(np.asarray(image), interlaced=True),
    "png-16": lambda image: png_file(np.asarray(image).astype(np.uint16) * 257),
    "bmp": lambda image: encode(image, "BMP"),
    "gif": lambda image: encode(image.quantize(), "GIF", interlace=False),
    "gif-interlaced": lambda image: encode(image.quantize(), "GIF", interlace=True),
    "webp": lambda image: encode(image, "WEBP", quality=95),
    "webp-lossless": lambda image: encode(image, "WEBP", lossless=True, method=0),
    "heic": lambda image: heif_file(encode(image), "heic"),
    "avif": lambda image: heif_file(encode(image), "avif"),
}
