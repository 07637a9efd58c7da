"""Sending pictures and messages, the assets and the history."""
import re

from PIL import Image

from console import PHONE
from harness import ROOT, encode, numbered_picture

PHOTO = ROOT / "conf/sample.jpg"
PREVIEW = "/v1/displays/lobby/preview"


def jobs(daemon, display="lobby"):
    return daemon.get(f"/v1/displays/{display}/jobs").json["jobs"]


def test_a_photo_is_sent_from_a_phone_exactly_as_previewed(daemon, open_console):
    console = open_console(daemon, size=PHONE)
    console.press("Send", within="main")
    console.pick_files("Choose a picture", PHOTO)
    console.press("Fill")
    console.press("90°")
    console.set("Dither", "atkinson")
    console.set("Brightness", "1.2")
    console.set("Contrast", "0.8")
    options = "fit=cover&rotate=90&dither=atkinson&brightness=1.2&contrast=0.8"
    wanted = daemon.post(f"{PREVIEW}?{options}", PHOTO.read_bytes()).image
    console.shows(".preview img", wanted)
    console.audit()
    assert jobs(daemon) == []

    console.press("Send to lobby")
    console.shows(".glass img", wanted)
    console.sees("sample.jpg", ".glass")
    assert daemon.glass().tobytes() == wanted.tobytes()


def test_a_message_goes_to_two_displays_at_the_signs_time(start_daemon, open_console):
    daemon = start_daemon({"lobby": {}, "door": {}, "spare": {}})
    console = open_console(daemon, "/#/send", scheme="dark")
    console.press("Message")
    console.type("Your message", "Closed {{ 1 + 1 }} & gone")
    console.press("door")
    console.press("At a time")
    console.set("Date and time", "2037-07-01T08:00")
    console.audit()
    console.press("Schedule for 2 displays")
    console.sees("Wed 1 Jul 2037 08:00", "[aria-label=door] .queue")
    for display in ("lobby", "door"):
        [job] = jobs(daemon, display)
        assert (job["at"], job["label"]) == ("2037-07-01T08:00:00.000+02:00", "Closed {{ 1 + 1 }} & gone")

    console.sees("Waiting (1)", "[aria-label=door]")
    console.press("Cancel Closed {{ 1 + 1 }} & gone", within="[aria-label=door]")
    console.loses("Waiting (1)", "[aria-label=door]")
    states = [[job["state"] for job in jobs(daemon, name)] for name in ("lobby", "door", "spare")]
    assert states == [["queued"], ["cancelled"], []]


def test_a_notice_keeps_its_time_and_an_alert_covers_it_until_it_is_ended(daemon, open_console):
    daemon.put("/v1/assets/menu", numbered_picture(1))
    console = open_console(daemon, size=PHONE)
    for text, when in ("Back soon", "Now"), ("Closed", "As an alert"):
        console.press("Send", within="main")
        console.press("Message")
        console.type("Your message", text)
        console.press(when)
        console.audit()
        console.press("Send to lobby")
        console.sees(text, ".glass")
        daemon.put("/v1/displays/lobby/playlist", {"items": [{"asset": "menu", "duration": f"{len(text)}m"}]})
    console.sees("An alert covers all else until it is ended")
    console.press("End the alert")
    console.sees("Back soon", ".glass")
    console.sees(re.compile("Next refresh in 1[45] min"))


def test_files_are_dropped_or_pasted_and_a_bad_one_is_explained(daemon, open_console):
    console = open_console(daemon)
    console.allow_errors("status of 415")
    console.sees("Nothing has been shown yet")
    rubbish = bytes(range(256))
    console.hand_over_file("drop", "notes.bin", rubbish)
    console.sees(daemon.post(PREVIEW, rubbish).json["detail"][1:], "[role=alert]")
    console.press("Send to lobby")
    console.sees("Not sent to lobby")

    # So large that a reduced copy gives the first look.
    large = encode(Image.open(PHOTO), "BMP")
    console.hand_over_file("paste", "pasted.bmp", large)
    console.shows(".preview img", daemon.post(PREVIEW, large).image)
    console.sees("Exact preview")
    console.loses("Not sent")
    assert jobs(daemon) == []


def test_assets_are_added_shown_and_deleted(daemon, open_console, tmp_path):
    file = tmp_path / "Café menu.png"
    file.write_bytes(numbered_picture(5))
    console = open_console(daemon, "/#/assets", size=PHONE)
    console.pick_files("Add files", file)
    console.shows(".tile img", daemon.post(PREVIEW, file.read_bytes()).image)
    console.pick_files("Add files", file)
    console.press("Keep both")
    console.sees("Cafe-menu-2", ".tiles")
    console.audit()

    console.press("Delete Cafe-menu-2")
    console.press("Delete")
    console.loses("Cafe-menu-2", ".tiles")
    assert [asset["name"] for asset in daemon.get("/v1/assets").json["assets"]] == ["Cafe-menu"]
    console.press("Show Cafe-menu")
    console.press("Send to lobby")
    console.sees("Cafe-menu", ".glass")
    assert daemon.shows(file.read_bytes())


def test_the_history_is_live_and_shows_a_picture_again(daemon, open_console):
    daemon.show(numbered_picture(1), "label=First")
    first = daemon.glass()
    console = open_console(daemon, "/#/history", size=PHONE, scheme="dark")
    console.shows(".tile img", first)
    daemon.show(numbered_picture(2), "label=Second")
    console.shows(".tile img", daemon.glass())
    console.audit()
    console.press("Show again: First")
    daemon.wait_to_show(numbered_picture(1))

    console.tab_to("State")
    console.keys("C")
    console.sees("Nothing here yet")
    assert console.focused() == "State"
