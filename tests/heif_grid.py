"""Tiled HEIC and AVIF files, laid out as phones do it, which heif-enc cannot write."""
import struct

from harness import encode
from pictures import heif_file


def box(kind, *parts):
    return struct.pack(">I4s", 8 + sum(map(len, parts)), kind) + b"".join(parts)


def boxes(data):
    while data:
        size, kind = struct.unpack(">I4s", data[:8])
        yield kind, data[8:size]
        data = data[size:]


def grid_file(image, kind, side=128, properties=(), spoil=lambda tiles: tiles):
    """`properties` are boxes for the whole picture. `spoil` may change the list of coded tiles."""
    across, down = range(0, image.width, side), range(0, image.height, side)
    files = [dict(boxes(heif_file(encode(image.crop((x, y, x + side, y + side))), kind)))
             for y in down for x in across]
    shared = [box(*each) for each in boxes(dict(boxes(dict(boxes(files[0][b"meta"][4:]))[b"iprp"]))[b"ipco"])]
    own = [box(b"ispe", struct.pack(">4xII", *image.size)), *properties]
    grid = struct.pack(">2xBBHH", len(down) - 1, len(across) - 1, *image.size)
    items = [grid, *spoil([file[b"mdat"] for file in files])]
    ids = range(1, len(items) + 1)

    def entry(item):
        coding = b"grid" if item == 1 else b"av01" if kind == "avif" else b"hvc1"
        return box(b"infe", struct.pack(">B2xBH2x4sx", 2, item > 1, item, coding))

    def links(item):
        numbers = range(1, len(shared) + 1) if item > 1 else range(len(shared) + 1, len(shared + own) + 1)
        return struct.pack(">HB", item, len(numbers)) + bytes(numbers)

    def head(start):
        places = (struct.pack(">H2xHII", i + 1, 1, start + sum(map(len, items[:i])), len(item))
                  for i, item in enumerate(items))
        return box(b"ftyp", files[0][b"ftyp"]) + box(
            b"meta", bytes(4), box(b"hdlr", struct.pack("8x4s13x", b"pict")),
            box(b"pitm", struct.pack(">4xH", 1)),
            box(b"iloc", struct.pack(">4xBxH", 0x44, len(ids)), *places),
            box(b"iinf", struct.pack(">4xH", len(ids)), *map(entry, ids)),
            box(b"iref", bytes(4), box(b"dimg", struct.pack(f">{len(ids) + 1}H", 1, len(ids) - 1, *ids[1:]))),
            box(b"iprp", box(b"ipco", *shared, *own),
                box(b"ipma", struct.pack(">4xI", len(ids)), *map(links, ids))))

    return head(len(head(0)) + 8) + box(b"mdat", *items)
