"""The console as a user meets it: controls are found by their labels, and every step waits."""
import base64
import io
import re

from PIL import Image
from selenium.common import exceptions
from selenium.webdriver import ActionChains, Keys

from harness import ROOT, wait_until

AXE = ROOT / "web/node_modules/axe-core/axe.min.js"
PHONE, DESKTOP = (360, 740), (1280, 800)
# A redraw may replace an element, or a notice cover it, between finding it and using it.
PASSING = (exceptions.StaleElementReferenceException, exceptions.ElementClickInterceptedException,
           exceptions.ElementNotInteractableException)

FIND_CONTROL = """
const [name, within] = arguments;
const scope = document.querySelector("dialog[open]") ?? document.querySelector(within);
const nameOf = (e) => e.getAttribute("aria-label") ?? (e.labels?.[0] ?? e).innerText.trim();
return [...scope?.querySelectorAll("a, button, input, select, textarea, summary, [role=textbox]") ?? []]
  .find((e) => e.checkVisibility() && !e.ariaDisabled && nameOf(e).split("\\n").includes(name));
"""

READ_PICTURE = """
const image = document.querySelector(arguments[0]);
if (!image?.complete || !image.naturalWidth) return null;
const canvas = document.createElement("canvas");
Object.assign(canvas, { width: image.naturalWidth, height: image.naturalHeight });
canvas.getContext("2d").drawImage(image, 0, 0);
return canvas.toDataURL().split(",")[1];
"""

AUDIT = """
const { violations } = await axe.run({ resultTypes: ["violations"], preload: false });
return violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
  .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}: ${failureSummary}`));
"""

HAND_OVER_FILE = """
const [type, name, encoded] = arguments;
const transfer = new DataTransfer();
transfer.items.add(new File([Uint8Array.from(atob(encoded), (c) => c.charCodeAt(0))], name));
const init = { bubbles: true, cancelable: true, dataTransfer: transfer, clipboardData: transfer };
document.activeElement.dispatchEvent(new (type === "drop" ? DragEvent : ClipboardEvent)(type, init));
"""


class Console:
    def __init__(self, driver):
        self.driver = driver
        self.allowed_errors = []
        self.missed_audit = False

    def emulate(self, size=DESKTOP, scheme="light", zone="America/Los_Angeles", scale=1):
        """By default the browser is nine hours behind the sign."""
        command = self.driver.execute_cdp_cmd
        command("Emulation.setDeviceMetricsOverride",
                {"width": size[0], "height": size[1], "deviceScaleFactor": scale, "mobile": False})
        command("Emulation.setEmulatedMedia",
                {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        command("Emulation.setTimezoneOverride", {"timezoneId": zone})

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def until(self, attempt, what):
        def patient():
            try:
                return attempt()
            except PASSING:
                return None

        try:
            return wait_until(patient, 60, what, pause=0.15)
        except AssertionError as error:
            raise AssertionError(f"{error}. The page says:\n{self.text()}") from None

    def use(self, name, action, within="body"):
        """Acts on the visible, enabled control of that name. An open dialog hides the others."""
        def attempt():
            control = self.run(FIND_CONTROL, name, within)
            if control:
                action(control)
            return control

        return self.until(attempt, f"the control {name!r}")

    def press(self, name, within="body"):
        def click(control):
            self.run("arguments[0].scrollIntoView({block: 'center'})", control)
            control.click()

        self.use(name, click, within)

    def type(self, name, text):
        self.use(name, lambda control: control.send_keys(Keys.CONTROL, "a", Keys.NULL, text))

    def set(self, name, value):
        """For menus, sliders and dates, whose keys differ by locale and platform."""
        self.use(name, lambda control: self.run("""
            arguments[0].value = arguments[1];
            for (const type of ["input", "change"]) arguments[0].dispatchEvent(new Event(type));
            """, control, value))

    def value(self, name):
        return self.use(name, lambda control: None).get_property("value")

    def pick_files(self, name, *paths):
        self.use(name, lambda control: control.send_keys("\n".join(map(str, paths))))

    def hand_over_file(self, event, name, content):
        """A drop or a paste, which WebDriver cannot bring from outside the browser."""
        self.run(HAND_OVER_FILE, event, name, base64.b64encode(content).decode())

    def paste(self, name, text):
        self.use(name, lambda control: self.run("""
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", arguments[1]);
            arguments[0].dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
            """, control, text))

    def keys(self, *keys):
        ActionChains(self.driver, duration=0).send_keys(*keys).perform()

    def insert(self, text):
        """Replaces what the focused editor holds, as pasting does."""
        self.driver.switch_to.active_element.send_keys(Keys.CONTROL, "a")
        self.driver.execute_cdp_cmd("Input.insertText", {"text": text})

    def focused(self):
        return self.driver.switch_to.active_element.accessible_name

    def tab_to(self, name):
        for _ in range(40):
            if self.focused() == name:
                return
            self.keys(Keys.TAB)
        raise AssertionError(f"Tab does not reach {name!r}")

    def text(self, within="body"):
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".filter((e) => e.checkVisibility()).map((e) => e.innerText).join('\\n')", within)

    def sees(self, text, within="body"):
        """Waits for text, or for a compiled pattern."""
        pattern = re.escape(text) if isinstance(text, str) else text
        return self.until(lambda: re.search(pattern, self.text(within)), f"the text {text!r}")

    def loses(self, text, within="body"):
        self.until(lambda: text not in self.text(within), f"the end of the text {text!r}")

    def shows(self, selector, image):
        """Waits until a picture on the page has exactly the pixels of `image`."""
        def same():
            encoded = self.run(READ_PICTURE, selector)
            shown = encoded and Image.open(io.BytesIO(base64.b64decode(encoded)))
            return shown and shown.convert("RGB").tobytes() == image.convert("RGB").tobytes()

        self.until(same, f"the picture in {selector}")

    def audit(self):
        """The page fits the window's width, and axe-core finds nothing serious."""
        assert self.run("return document.documentElement.scrollWidth - innerWidth") <= 0
        if not AXE.exists():
            self.missed_audit = True
            return
        if not self.run("return 'axe' in window"):
            self.driver.execute_cdp_cmd("Runtime.evaluate", {"expression": AXE.read_text() + ";0"})
        assert self.run(AUDIT) == []

    def allow_errors(self, *patterns):
        """Chromium itself logs each refused or failed request as an error."""
        self.allowed_errors += patterns

    def errors(self):
        messages = [entry["message"] for entry in self.driver.get_log("browser")
                    if entry["level"] in ("SEVERE", "WARNING")]
        return [text for text in messages if not any(re.search(known, text) for known in self.allowed_errors)]
