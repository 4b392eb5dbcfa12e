"""Chromium, driven as a person would: by the names and text that are on the screen."""

import contextlib
import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import (ElementClickInterceptedException,
                                        StaleElementReferenceException)
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from support import ROOT, wait_until

PATIENCE = 30
# With every reply late, a test that looks without waiting fails each time, and not now and then.
LATENCY_MS = int(os.environ.get("MILLENNIUM_TEST_LATENCY_MS", 0))
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"

# A name for loopback that the browser treats as any plain HTTP site, and not as a secure one.
PLAIN_HOST = "school.test"

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--lang=en-US",
         "--disable-dev-shm-usage", "--force-prefers-reduced-motion", "--no-proxy-server",
         f"--host-resolver-rules=MAP {PLAIN_HOST} 127.0.0.1"]

# While a dialog is open, nothing behind it can be reached.
PRELUDE = """
const root = [...document.querySelectorAll("dialog[open]")].pop() ?? document;
const shown = (scope, css) => [...scope.querySelectorAll(css)].filter((e) => e.checkVisibility());
const captionOf = (label) => label?.querySelector(".label, strong") ?? label;
const nameOf = (e) =>
  (e.ariaLabel ?? (captionOf(e.labels?.[0]) ?? e).innerText).trim().split("\\n")[0];
"""
FIND_CONTROL = PRELUDE + """
const [name, within] = arguments;
return (within ? shown(root, within) : [root])
  .flatMap((scope) => shown(scope, "a, button, input, select, textarea"))
  .find((e) => nameOf(e) === name && e.ariaDisabled !== "true" && e.ariaBusy !== "true");
"""
READ_TEXT = PRELUDE + "return shown(document, arguments[0]).map((e) => e.innerText);"
FIND_UNNAMED = PRELUDE + """
return shown(root, "a, button, input, select, textarea")
  .filter((e) => !(e.ariaLabel || e.labels?.length || (e.matches("a, button") && e.innerText)))
  .map((e) => e.outerHTML);
"""
FIND_OVERFLOW = PRELUDE + """
return [document.documentElement, ...shown(document, ".dialog-body, dialog, .card")]
  .filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => e.outerHTML.slice(0, 120));
"""
RUN_AXE = """
return axe.run({preload: false, resultTypes: ["violations"]}).then(({violations}) =>
  violations.flatMap(({id, nodes}) => nodes.map((n) => `${id}: ${n.html}\\n${n.failureSummary}`)));
"""


def start_chromium():
    programs = {name: shutil.which(name) for name in ("chromium", "chromedriver")}
    assert all(programs.values()), f"not all on PATH: {programs}"
    options = webdriver.ChromeOptions()
    options.binary_location = programs["chromium"]
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    options.set_capability("unhandledPromptBehavior", "accept")
    return webdriver.Chrome(service=Service(programs["chromedriver"]), options=options)


class Page:
    """Every method that looks for something waits for it."""

    def __init__(self, driver, downloads):
        self.driver = driver
        self.downloads = downloads
        self.expected_failures = []
        downloads.mkdir(exist_ok=True)
        self.devtools("Network.clearBrowserCookies")
        self.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(downloads))
        # Far from every school in these tests, so that a use of the device's zone shows.
        self.devtools("Emulation.setTimezoneOverride", timezoneId="Pacific/Auckland")
        self.devtools("Emulation.setEmulatedMedia", media="", features=[])
        if LATENCY_MS:
            driver.set_network_conditions(latency=LATENCY_MS, throughput=-1)
        self.prefer_languages("en-US")
        self.resize(1366, 800)

    def devtools(self, command, **parameters):
        return self.driver.execute_cdp_cmd(command, parameters)

    def prefer_languages(self, tags):
        self.devtools("Emulation.setUserAgentOverride", acceptLanguage=tags,
                      userAgent=self.run("return navigator.userAgent"))

    def resize(self, width, height):
        self.devtools("Emulation.setDeviceMetricsOverride", width=width, height=height,
                      deviceScaleFactor=1, mobile=False)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def wait(self, condition, what):
        def holds():
            # The page may draw an element afresh between its being found and used.
            with contextlib.suppress(StaleElementReferenceException):
                return condition()

        try:
            return wait_until(holds, PATIENCE)
        except AssertionError:
            raise AssertionError(f"waited for {what}; the page says:\n{self.text()}") from None

    def open(self, url):
        self.driver.get(url)
        self.see("Millennium")
        return self

    def texts(self, css):
        return self.run(READ_TEXT, css)

    def text(self, css="body"):
        return "\n".join(self.texts(css))

    def see(self, text, css="body"):
        self.wait(lambda: text in self.text(css), f"{text!r} in {css}")

    def see_no(self, css):
        self.wait(lambda: not self.texts(css), f"{css} to go")

    def control(self, name, within=None):
        """The enabled control with this accessible name."""
        return self.wait(lambda: self.run(FIND_CONTROL, name, within), f"a control {name!r}")

    def press(self, name, within=None):
        def attempt():
            control = self.control(name, within)
            try:
                self.run("arguments[0].scrollIntoView({block: 'center'})", control)
                control.click()
            except ElementClickInterceptedException:
                return False
            return True

        self.wait(attempt, f"{name!r} to take a click")

    def show(self, course):
        """Opens a course of the student's catalog."""
        opener = f"[data-course='{course}'] [aria-expanded]"
        self.wait(lambda: self.texts(opener), f"the course {course}")
        self.run("const opener = document.querySelector(arguments[0]);"
                 "if (opener.ariaExpanded === 'false') opener.click();", opener)
        self.wait(lambda: self.texts(f"[data-course='{course}'] .section"), "its sections")
        return self

    def choose(self, verb, section):
        """Presses "Add" or the like on a section such as CS101-1, in the catalog."""
        self.show(section.split("-")[0]).press(f"{verb} {section}", "#catalog")

    def confirm(self, name):
        """Presses a dialog's button, and waits for the dialog to close."""
        self.press(name, "footer")
        self.see_no("dialog")

    def fill(self, name, value, within=None):
        self.wait(lambda: self._fill(self.control(name, within), value) or True, name)

    def _fill(self, control, value):
        kind = control.get_attribute("type")
        if kind in ("date", "time", "datetime-local", "select-one"):
            # The keys that these take depend on the browser's locale.
            self.run("arguments[0].value = arguments[1];"
                     "arguments[0].dispatchEvent(new Event('change'))", control, value)
        else:
            control.clear()
            control.send_keys(value)

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def focused(self):
        return self.run(PRELUDE + "return nameOf(document.activeElement)")

    def hover(self, css):
        self.wait(lambda: self.texts(css), css)
        element = self.driver.find_element(By.CSS_SELECTOR, css)
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        ActionChains(self.driver, duration=0).move_to_element(element).perform()

    def upload(self, path):
        self.control("Choose a file, or drop it here").send_keys(str(path))

    def download(self, pattern):
        def finished():
            return [path for path in self.downloads.glob(pattern) if path.stat().st_size]

        return self.wait(finished, f"a download {pattern}")[0].read_text(encoding="utf-8-sig")

    def sign_in(self, url, student, code):
        self.open(url).press("Sign in")
        self.fill("Student ID", student)
        self.fill("Access code", code)
        self.confirm("Sign in")
        self.see("Seats are live")
        return self

    def sign_in_as_registrar(self, url, token):
        self.open(f"{url}/admin").fill("Registrar's token", token)
        self.press("Sign in")
        self.see("Enrolments over time")
        return self

    def assert_usable(self):
        """Nothing scrolls sideways, and every control has a name."""
        assert self.run(FIND_OVERFLOW) == []
        assert self.run(FIND_UNNAMED) == []

    def assert_accessible(self):
        """axe-core finds nothing in what is on the screen."""
        if not self.run("return 'axe' in window"):
            assert AXE.exists(), "run `npm ci` first"
            self.run(AXE.read_text())
        assert self.run(RUN_AXE) == []

    def finish(self):
        """Leaves the page, and asserts that its console holds no error or warning.

        Chromium itself logs each failed request, so a test that causes one says so by adding part
        of that line to `expected_failures`.
        """
        entries = self.driver.get_log("browser")
        self.run("try { localStorage.clear(); sessionStorage.clear(); } catch {}")
        self.driver.get("about:blank")
        self.driver.get_log("browser")
        assert [entry["message"] for entry in entries
                if entry["level"] in ("SEVERE", "WARNING")
                and not (entry["source"] == "network" and
                         any(part in entry["message"] for part in self.expected_failures))] == []
