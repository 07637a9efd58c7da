"""A 960 x 640 dashboard, whole process, beside a headless Chromium screenshot of the same page."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from harness import BUILD

ROUNDS = 7
CARDS = 12
ELEMENTS_A_CARD = 8
OTHER_ELEMENTS = 6
LEAST_SPEEDUP, MOST_MIB, MOST_GROWTH = 10, 32, 10

PAGE = """<!doctype html><meta charset="utf-8"><style>
body {margin: 0; padding: 12px; height: 616px; display: flex; flex-direction: column; gap: 8px;
      font: 16px/1.25 "Open Sans"}
header, .top {display: flex; justify-content: space-between; align-items: center}
h1 {margin: 0; font-size: 32px; color: #c00}
main {flex: 1; display: grid; grid-template-columns: repeat(4, 1fr); gap: 8px}
section {display: flex; flex-direction: column; border: 1px solid; border-radius: 8px; padding: 6px}
i {font: 20px "Material Design Icons"} b {font-size: 30px} svg {flex: 1; width: 100%; min-height: 0}
.bar {height: 8px; border: 1px solid} .bar div {height: 100%; background: #000}
</style><header><h1></h1><span></span></header><main></main><footer></footer><script>
const data = DATA, money = new Intl.NumberFormat("en", {style: "currency", currency: "EUR"});
const show = (selector, text) => document.querySelector(selector).textContent = text;
show("h1", data.title);
show("header span", new Date(data.time).toLocaleDateString("en", {dateStyle: "full"}));
show("footer", "Total " + money.format(data.shops.reduce((sum, shop) => sum + shop.sales, 0)));
document.querySelector("main").innerHTML = data.shops.map(shop => `<section>
  <div class="top"><span>${shop.name}</span><i>&#xf110;</i></div>
  <b style="color: ${shop.sales < 2000 ? "#c00" : "#000"}">${money.format(shop.sales)}</b>
  <span>${Math.round(shop.sales / shop.goal * 100)}% of goal</span>
  <svg viewBox="0 0 23 12" preserveAspectRatio="none"><polyline fill="none" stroke="#000" stroke-width="2"
    vector-effect="non-scaling-stroke" points="${shop.hours.map((y, x) => [x, 12 - y]).join(" ")}"/></svg>
  <div class="bar"><div style="width: ${shop.sales / shop.goal * 100}%"></div></div></section>`).join("");
</script>"""


class Cost(NamedTuple):
    seconds: float
    mib: float


def data_of(cards: int) -> dict[str, Any]:
    return {"title": "Sales by shop", "time": "2026-07-01T10:00:00Z", "shops": [
        {"name": f"Shop {i + 1}", "sales": 1000 + i * 377.25 % 4000, "goal": 5000,
         "hours": [(i + hour * hour) % 12 for hour in range(24)]} for i in range(cards)]}


def layout_of(cards: int) -> dict[str, Any]:
    """No `repeat`: each card has expressions of its own. More cards are drawn smaller, to fit."""
    many = cards > CARDS
    card = {"border": 1, "radius": 8, "padding": 1 if many else 6, "children": [
        {"type": "row", "justify": "space-between", "align": "center",
         "children": ["{{ $item.name }}", {"type": "icon", "name": "cart"}]},
        {"text": '{{ $item.sales | money("EUR") }}', "size": 10 if many else 30, "weight": "bold",
         "color": '{{ if $item.sales < 2000 then "red" else "black" end }}'},
        "{{ $item.sales / $item.goal | percent }} of goal",
        {"type": "chart", "kind": "sparkline", "values": "{{ $item.hours }}"},
        {"type": "progress", "value": "{{ $item.sales }}", "max": "{{ $item.goal }}"}]}
    written_out = [json.loads(json.dumps(card).replace("$item", f".shops[{i}]")) for i in range(cards)]
    return {"padding": 12, "gap": 8, "size": 16, "data": data_of(cards), "children": [
        {"type": "row", "justify": "space-between", "align": "center", "children": [
            {"text": "{{ .title }}", "size": 32, "weight": "bold", "color": "accent"},
            '{{ .time | date("full") }}']},
        {"type": "grid", "grow": 1, "columns": 13 if many else 4, "gap": 1 if many else 8,
         "size": 8 if many else 16, "children": written_out},
        'Total {{ [.shops[].sales] | add | money("EUR") }}']}


def cost_of(command: list[str], folder: Path) -> Cost:
    """GNU time gives the peak of the largest process, which flatters a browser."""
    report = folder / "peak"
    start = time.perf_counter()
    subprocess.run(["/usr/bin/time", "-f", "%M", "-o", str(report), *command], check=True,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return Cost(time.perf_counter() - start, int(report.read_text()) / 1024)


def render_command(cards: int, folder: Path) -> list[str]:
    path = folder / f"{cards}.json"
    path.write_text(json.dumps(layout_of(cards)))
    command = [str(BUILD / "epaper-render"), "--model", "GDEY116Z91", "--preview",
               str(folder / f"{cards}.png"),
               "--planes", str(folder / "planes"), str(path)]
    complaints = subprocess.run(command, capture_output=True, text=True).stderr
    if complaints:
        sys.exit(complaints)
    return command


def browser_command(folder: Path) -> list[str]:
    """The profile is kept between rounds, as on a sign."""
    (folder / "page.html").write_text(PAGE.replace("DATA", json.dumps(data_of(CARDS))))
    return [shutil.which("chromium") or sys.exit("layout: chromium is not on PATH"), "--headless",
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", f"--user-data-dir={folder / 'profile'}",
            *(["--no-sandbox"] if os.geteuid() == 0 else []), "--window-size=960,640",
            f"--screenshot={folder / 'page.png'}", (folder / "page.html").as_uri()]


def main() -> None:
    counts = [CARDS, 10 * CARDS + 7]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        commands = [render_command(cards, folder) for cards in counts] + [browser_command(folder)]
        rounds = [[cost_of(command, folder) for command in commands] for _ in range(ROUNDS)]
    small, large, browser = (Cost(min(cost.seconds for cost in costs), max(cost.mib for cost in costs))
                             for costs in zip(*rounds))
    print(f"Layouts: 960 x 640, whole process, fastest of {ROUNDS}")
    labels = [f"{cards * ELEMENTS_A_CARD + OTHER_ELEMENTS} elements" for cards in counts] + ["Chromium"]
    for label, cost in zip(labels, [small, large, browser]):
        print(f"  {label:<14} {cost.seconds * 1000:6.0f} ms {cost.mib:6.1f} MiB")
    speedup, growth = browser.seconds / small.seconds, large.seconds / small.seconds
    for met, finding in [
        (speedup >= LEAST_SPEEDUP, f"{speedup:.1f} times as fast as Chromium (target: {LEAST_SPEEDUP})"),
        (small.mib < MOST_MIB, f"{small.mib:.1f} MiB (target: under {MOST_MIB})"),
        (growth <= MOST_GROWTH,
         f"10 times the elements take {growth:.1f} times as long (target: {MOST_GROWTH})"),
    ]:
        print(f"  {finding}{'' if met else ': MISSED'}")


if __name__ == "__main__":
    main()
