"""What a simulated controller saw, from its simulator_log."""
from pathlib import Path


def events(log):
    lines = Path(log).read_text().splitlines() if Path(log).exists() else []
    return [(int(words[0]), words[1]) for words in map(str.split, lines)]


def starts(log):
    return [time for time, event in events(log) if event == "refresh-start"]


def rests(log):
    """Milliseconds between the end of each refresh, or the reset that cut it short, and the next start."""
    gaps, running, ended = [], False, None
    for time, event in events(log):
        if event == "refresh-start":
            assert not running, "a refresh began during another"
            if ended is not None:
                gaps.append(time - ended)
            running = True
        elif running and event in ("refresh-end", "reset"):
            running, ended = False, time
    return gaps
