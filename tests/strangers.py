"""Work that takes as long as it is allowed to, for others to wait behind."""
from pathlib import Path

NOISE = ("<svg xmlns='http://www.w3.org/2000/svg' width='128' height='296'><filter id='f'>"
         "<feTurbulence baseFrequency='0.1' numOctaves='9'/><feMorphology radius='9'/></filter>"
         + "<rect width='128' height='296' filter='url(%23f)'/>" * 20 + "</svg>")
# Quick until {"slow": true} is pushed to it.
SLOW_LAYOUT = {"type": "stack", "children": [
    "Slow",
    {"type": "image", "repeat": "if .slow then 5000 else 0 end", "src": "data:image/svg+xml," + NOISE}]}


def hanging_layout(kind, url):
    if kind == "image":
        return {"type": "image", "url": url}
    return {"text": "{{ .a }}", "sources": {"a": {"type": "json", "url": url}}}


def is_rendering(daemon):
    """Whether a child of the daemon is at work on an SVG."""
    try:
        children = [pid for task in Path(f"/proc/{daemon.process.pid}/task").iterdir()
                    for pid in (task / "children").read_text().split()]
        return any("librsvg" in Path(f"/proc/{pid}/maps").read_text() for pid in children)
    except OSError:
        return False
