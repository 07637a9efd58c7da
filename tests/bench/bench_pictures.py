"""A 12-megapixel phone JPEG to planes, beside Pillow and djpeg; then ten times the pixels.

The photograph is EPAPERD_CORPUS/jpeg/phone-12mp.jpg, or else one made from conf/sample.jpg.
"""
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from harness import BUILD, CORPUS, ROOT, encode
from pictures import exif, png_file

RUNS = 15
UPLOAD_PIECE = 32768
MEMORY_NOISE_MIB = 2.5  # rows are held, and ten times the pixels have three times the width
PILLOW = """
import sys
from PIL import Image, ImageOps
image = Image.open(sys.argv[1])
turned = image.getexif().get(0x0112, 1) > 4
image.draft("RGB", (640, 480) if turned else (853, 640))
image = ImageOps.pad(ImageOps.exif_transpose(image), (960, 640), Image.Resampling.LANCZOS, "white")
inks = Image.new("P", (1, 1))
inks.putpalette([0, 0, 0, 255, 255, 255, 255, 0, 0])
sys.stdout.buffer.write(image.quantize(palette=inks).tobytes("raw", "P;2"))
"""


class Cost(NamedTuple):
    ms: float
    mib: float


def ours(path: Path, *flags: str) -> list[str]:
    return [str(BUILD / "epaper-render"), "--model", "GDEH116Z91", "--planes", "/dev/null", *flags, str(path)]


def wall_ms(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return (time.perf_counter() - start) * 1000


def peak_mib(command: list[str]) -> float:
    """Through time(1), as a child of this process would inherit its peak."""
    result = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE, check=True)
    return int(result.stderr.split()[-1]) / 1024


def measure(commands: list[list[str]], runs: int) -> list[Cost]:
    """Whole processes, in turns; each one's best time."""
    times = zip(*([wall_ms(command) for command in commands] for _ in range(runs)))
    return [Cost(min(taken), peak_mib(command)) for taken, command in zip(times, commands)]


def report(line: str, met: bool) -> bool:
    print(f"  {line}{'' if met else '  MISSED'}")
    return met


def photograph(size: tuple[int, int]) -> Image.Image:
    """Tiles with sensor noise, so that every size has the same detail in each pixel."""
    tile = np.asarray(Image.open(ROOT / "conf" / "sample.jpg").convert("RGB").resize((1008, 756)))
    tile = (tile + np.random.default_rng(1).normal(0, 5, tile.shape)).clip(0, 255).astype(np.uint8)
    return Image.fromarray(np.tile(tile, (size[1] // 756 + 1, size[0] // 1008 + 1, 1))[:size[1], :size[0]])


def bench_phone(folder: Path) -> bool:
    path = CORPUS / "jpeg" / "phone-12mp.jpg" if CORPUS else folder / "made-12mp.jpg"
    if not CORPUS:
        photograph((4032, 3024)).save(path, quality=92, exif=exif(6))
    us, portable, pillow, djpeg = measure([ours(path), ours(path, "--simd", "off"),
                                           [sys.executable, "-c", PILLOW, str(path)],
                                           ["djpeg", "-scale", "3/8", str(path)]], RUNS)
    print(f"{path.name} to 960 x 640 planes: {us.ms:.1f} ms (portable kernels {portable.ms:.1f} ms)")
    return all([
        report(f"Pillow {pillow.ms:.1f} ms: {pillow.ms / us.ms:.2f}x faster, target 2.5x",
               pillow.ms / us.ms >= 2.5),
        report(f"djpeg -scale 3/8 {djpeg.ms:.1f} ms: {us.ms / djpeg.ms:.2f}x its time, target 1.4x, aim 1.1x",
               us.ms / djpeg.ms <= 1.4),
        report(f"peak memory {us.mib:.1f} MiB (Pillow {pillow.mib:.1f}), target 24, aim 12", us.mib <= 24),
    ])


def save(image: Image.Image, kind: str, path: Path) -> None:
    """In pieces, as an upload is. One large write is cached, and so mapped, 2 MiB at a time."""
    if kind == "interlaced PNG":
        data = png_file(np.asarray(image), interlaced=True)
    elif kind == "GIF":
        data = encode(image.convert("L"), kind, interlace=False)
    else:
        data = encode(image, kind, quality=90, compress_level=1, method=0)
    with open(path, "wb", buffering=0) as file:
        for start in range(0, len(data), UPLOAD_PIECE):
            file.write(data[start:start + UPLOAD_PIECE])


def bench_growth(folder: Path) -> bool:
    print("Ten times the pixels, 2 to 20 megapixels: at most 10x the time, and the same memory")
    images = [photograph((1632, 1224)), photograph((5161, 3871))]
    paths = [folder / "small", folder / "large"]
    met = []
    for kind in ("JPEG", "PNG", "interlaced PNG", "BMP", "GIF", "WebP"):
        for image, path in zip(images, paths):
            save(image, kind, path)
        small, large = measure([ours(path) for path in paths], 3)
        met.append(report(f"{kind:14} {small.ms:6.1f} to {large.ms:6.1f} ms ({large.ms / small.ms:3.1f}x)"
                          f"  {small.mib:4.1f} to {large.mib:4.1f} MiB",
                          large.ms <= 10 * small.ms and large.mib <= small.mib + MEMORY_NOISE_MIB))
    return all(met)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        return 0 if all([bench_phone(Path(folder)), bench_growth(Path(folder))]) else 1


if __name__ == "__main__":
    sys.exit(main())
