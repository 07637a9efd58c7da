"""Starts Debian's Chromium, headless and able to reach only loopback."""
import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

BROWSER, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
FLAGS = [
    "--headless=new", "--lang=en-US", "--disable-dev-shm-usage", "--hide-scrollbars",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server",
    "--disable-background-networking", "--disable-component-update", "--disable-domain-reliability",
    "--disable-sync", "--no-pings", "--no-first-run", "--disable-default-apps", "--disable-extensions",
    # Without these, an emulated GPU and the browser's own pages take most of the processor time.
    "--disable-gpu", "--disable-software-rasterizer", "--force-prefers-reduced-motion",
    "--in-process-gpu", "--enable-features=NetworkServiceInProcess2", "--disable-site-isolation-trials",
    "--disable-component-extensions-with-background-pages",
    "--disable-features=Translate,OptimizationHints,MediaRouter,AutofillServerCommunication,"
    "BackForwardCache,SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI",
]


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    options.ignore_local_proxy_environment_variables()
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    options.add_experimental_option("prefs", {"credentials_enable_service": False})
    # Chromium's sandbox refuses to run as root.
    for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    driver = webdriver.Chrome(service=Service(DRIVER), options=options)
    driver.set_script_timeout(120)
    return driver
