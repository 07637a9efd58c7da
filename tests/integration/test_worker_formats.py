"""Every library gives the same pixels in the worker's sandbox as outside it."""
import ctypes
import errno
import json
import os
import socket
import struct
import subprocess

import pytest
from PIL import Image

from harness import BUILD, encode, render
from heif_grid import grid_file
from pictures import scene

LIMITS = {"body_bytes": 1 << 26, "pixels": 250000000, "layout_bytes": 1 << 20, "layout_depth": 64,
          "layout_elements": 10000, "time_ms": 60000, "memory_bytes": 256 << 20}
MODEL = "gdeh029a1"
GRADIENT = Image.radial_gradient("L").convert("RGB")
PDF = (b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
       b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
       b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 100 100]/Contents 4 0 R/Resources"
       b"<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
       b"4 0 obj<</Length 34>>stream\nBT /F 30 Tf 10 40 Td (Menu) Tj ET\nendstream endobj\n"
       b"trailer<</Root 1 0 R>>\n%%EOF\n")
INPUTS = {
    "jpeg": encode(GRADIENT, "JPEG"),
    "webp": encode(GRADIENT, "WEBP"),
    "gif": encode(GRADIENT, "GIF"),
    "pdf": PDF,
    "svg": b'<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100"><filter id="b">'
           b'<feGaussianBlur stdDeviation="3"/></filter><circle cx="50" cy="25" r="15" filter="url(#b)"/>'
           b'<text y="80" font-size="30">Menu</text></svg>',
    "layout": '{"type": "text", "text": "Tür {{ 0 | strflocaltime(\\"%H:%M\\") }}"}'.encode("utf-16"),
}


def has_landlock():
    number = ctypes.CDLL("libseccomp.so.2").seccomp_syscall_resolve_name(b"landlock_create_ruleset")
    tell_version = 1
    return ctypes.CDLL(None).syscall(number, None, ctypes.c_size_t(0), tell_version) >= 1


def hide_landlock():
    seccomp = ctypes.CDLL("libseccomp.so.2")
    seccomp.seccomp_init.restype = ctypes.c_void_p
    allow, fail = 0x7FFF0000, 0x00050000
    rules = ctypes.c_void_p(seccomp.seccomp_init(allow))
    number = seccomp.seccomp_syscall_resolve_name(b"landlock_create_ruleset")
    assert seccomp.seccomp_rule_add(rules, fail | errno.ENOSYS, number, 0) == 0
    assert seccomp.seccomp_load(rules) == 0


def ask(peer, head, descriptors=()):
    text = json.dumps(head).encode()
    socket.send_fds(peer, [struct.pack("II", len(text), 0) + text], descriptors)
    head_size, blob_size = struct.unpack("II", peer.recv(8, socket.MSG_WAITALL))
    body = peer.recv(head_size + blob_size, socket.MSG_WAITALL)
    return json.loads(body[:head_size]), body[head_size:]


@pytest.fixture(scope="module", params=[None, hide_landlock], ids=["landlock", "broker"])
def worker(request):
    if request.param is None and not has_landlock():
        pytest.skip("needs a kernel with Landlock")
    ours, theirs = socket.socketpair()
    process = subprocess.Popen(["sh", "-c", 'exec "$0" --worker 3<&0', BUILD / "epaper-render"], stdin=theirs,
                               env={"LANG": "C.UTF-8"}, start_new_session=True, preexec_fn=request.param)
    theirs.close()
    with ours:
        assert ask(ours, {"limits": LIMITS})[0] == {"sandbox_gap": None}
        yield ours
    assert process.wait(30) == 0
    try:
        os.waitpid(-process.pid, 0)
    except ChildProcessError:
        assert request.param is None, "there was no broker"
    else:
        assert request.param is not None, "the broker stood in for Landlock"


def check_same(worker, path):
    expected = render(path, "--timezone", "Asia/Tokyo", model=MODEL)
    assert expected.returncode == 0, expected.stderr
    colours = bytes(expected.image.getpalette())
    inks = [{"name": "black", "rgb": colours[:3].hex()}, {"name": "white", "rgb": colours[3:6].hex()}]
    with open(path, "rb") as file:
        head, frame = ask(worker, {"do": "render", "width": 128, "height": 296, "inks": inks,
                                   "sign": {"timezone": "Asia/Tokyo"}}, [file.fileno()])
    assert "result" in head, head
    assert frame == expected.image.tobytes() and len(set(frame)) == 2


@pytest.mark.parametrize("name", INPUTS)
def test_format(worker, tmp_path, name):
    (tmp_path / name).write_bytes(INPUTS[name])
    check_same(worker, tmp_path / name)


@pytest.mark.parametrize("kind", ["heic", "avif"])
def test_tiled_picture(worker, tmp_path, kind):
    (tmp_path / "tiled").write_bytes(grid_file(scene((600, 200)), kind))
    check_same(worker, tmp_path / "tiled")


@pytest.mark.parametrize("ending", ["heic", "avif"])
def test_phone_picture(worker, corpus, ending):
    files = (path for path in corpus.glob(f"heic-avif/**/*.{ending}") if path.stat().st_size > 20000)
    check_same(worker, min(files, key=lambda path: path.stat().st_size))
