"""Signing in, and what the browser itself must refuse."""
from selenium.webdriver import Keys

from console import PHONE
from harness import numbered_picture

TOKEN = "a-long-token-for-the-browser-tests"


def test_signing_in_and_out_under_a_path_prefix(start_daemon, open_console):
    daemon = start_daemon(token=TOKEN, sections={"server": {"path_prefix": "/signs/hall"}})
    daemon.show(numbered_picture(1))
    console = open_console(daemon, "/signs/hall", size=PHONE)
    console.sees("Sign in", "h1")
    assert console.errors() == []
    console.allow_errors("v1/displays - .*status of 401")
    console.type("Token", "wrong" + Keys.ENTER)
    console.sees("That is not this sign's token")
    console.audit()

    console.type("Token", f" {TOKEN} " + Keys.ENTER)
    console.shows(".glass img", daemon.glass())
    assert console.focused() == "Displays"
    console.driver.refresh()
    console.shows(".glass img", daemon.glass())
    asked = console.run("return performance.getEntriesByType('resource').map(({ name }) => name)")
    assert all(url.startswith(f"{daemon.url}/signs/hall/") and TOKEN not in url for url in asked), asked
    assert console.run("return localStorage.length") == 0

    console.press("Sign out")
    console.sees("Sign in", "h1")
    assert TOKEN not in console.run("return JSON.stringify([sessionStorage, localStorage])")


def test_a_withdrawn_token_asks_again_and_keeps_the_draft(start_daemon, open_console):
    daemon = start_daemon(token=TOKEN)
    console = open_console(daemon, "/#/send")
    console.allow_errors("status of 401", "v1/events - .*net::ERR_")
    console.type("Token", TOKEN + Keys.ENTER)
    console.press("Message")
    console.type("Your message", "Back soon")
    daemon.token = TOKEN.upper()
    daemon.configure()
    daemon.reload()
    console.type("Token", daemon.token + Keys.ENTER)
    console.press("Send to lobby")
    console.sees("Back soon", ".glass")


def test_markup_cannot_run_and_another_site_cannot_change_the_sign(daemon, open_console, server):
    console = open_console(daemon)
    console.allow_errors("Content Security Policy", "status of 403", "favicon.ico")
    console.sees("Live")
    assert console.run("""
        const refused = new Promise((resolve) => addEventListener("securitypolicyviolation", resolve));
        document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
        return [window.ran, (await refused).effectiveDirective];""") == [None, "script-src-elem"]

    page = f'<form method="post" action="{daemon.url}/v1/displays/lobby/jobs"><input name="text" value="Hi">'
    server.routes["/"] = lambda exchange: exchange.reply(page, headers={"Content-Type": "text/html"})
    console.driver.get(server.url)
    console.run("document.forms[0].submit()")
    console.sees('"status":403')
    assert daemon.get("/v1/displays/lobby/jobs").json["jobs"] == []
