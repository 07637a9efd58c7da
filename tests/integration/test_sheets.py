"""Sheets as a spreadsheet program shows them."""
from datetime import date, datetime, time, timedelta

import pytest
from odf.table import TableColumn

from documents import WIDE, calendar, item, previewed, read, value_of
from reading import Text
from workbooks import ods, ods_cell, ods_row, xlsx

MENU = "Item,Price\nTea,€2.50\nPie,€12.00\n"


@pytest.fixture
def sign(start_daemon):
    return start_daemon(WIDE, {"server": {"language": "en-GB"}})


def table(sign, text, **settings):
    return previewed(sign,
                     {"template": "table", "settings": settings, "sources": {"table": {"content": text}}})


def uploaded(sign, body, **keys):
    assert sign.put("/v1/assets/book", body).status in (200, 201)
    return read(sign, {"type": "csv", "asset": "book", **keys})


def heading(words):
    return Text(words, "white", "red")


@pytest.mark.parametrize("cell, code, shown", [
    ("€2.50", 'money("EUR")', "€2.50"), ("€2.50", ".", "€2.50"), ("12 %", "percent", "12%"),
    ("1.234,50 €", "tonumber * 2", "2469"), ("£1,200", "number", "1,200"), ("(USD 3.00)", "tonumber", "-3"),
    ("3 kg", "number(1)", "3.0"), ("12,- kr", "tonumber", "12"), ("12B", 'tonumber? // "no"', "no")])
def test_an_amount_is_shown_as_typed_and_is_still_a_number(sign, cell, code, shown):
    layout = {"text": f"{{{{ .m.rows[0].Price | {code} }}}}",
              "sources": {"m": {"type": "csv", "content": f'Item,Price\nTea,"{cell}"\n'}}}
    page, warnings = previewed(sign, layout)
    assert page.image == previewed(sign, {"text": shown})[0].image and warnings == []


def test_a_chart_takes_amounts(sign):
    assert (previewed(sign, {"type": "chart", "values": ["€2.50", "€12.00"]})[0].image
            == previewed(sign, {"type": "chart", "values": [2.5, 12]})[0].image)


def test_a_table_shows_cells_and_headings_as_they_were_typed(sign):
    table(sign, "Talk,Room\nIntro,1.10\nLab,2.1\n")[0].read("1.10", "2.1")
    page, _ = table(sign, "Kim,,Alex,\nChore,Done,Chore,Done\nDishes,yes,Bins,no\n")
    page.read(heading("Alex"), "Chore", "Bins")
    assert not page.search(heading("B")) and not page.search(heading("D"))


def test_a_row_of_units_is_part_of_the_header(sign):
    text = "Item,Weight,Price\n-,kg,[EUR]\nTea,0.5,3\n"
    value = value_of(sign, {"type": "csv", "content": text})
    assert value["units"] == {"Weight": "kg", "Price": "EUR"}
    assert value["rows"] == [{"Item": "Tea", "Weight": 0.5, "Price": 3}]
    table(sign, text)[0].read(heading("Weight (kg)"), "0.5")
    for first in "Shirt,M,m", ",n/a,n/a", "Flour,kg,", ",(5),(6)":
        assert len(value_of(sign, {"type": "csv", "content": f"a,b,c\n{first}\nTea,1,2\n"})["rows"]) == 2


def test_a_misspelt_column_is_named_and_reveals_no_other(sign):
    page, warnings = table(sign, MENU, columns=["item", "Prise"])
    assert page.find("Tea") and warnings == ['the data has no "Prise"; did you mean "Price"?']
    assert not table(sign, MENU, columns=["Dish"])[0].search("Tea")


def test_the_three_formats_give_the_same_sheet(sign):
    text = 'Menu,,,\nItem,Price,Room,Day\n"Tea\nfor two",€2.50,1.10,13/01/2027\nPie,"€1,200.00",2.25,\n'
    header = ["Item", "Price", "Room", "Day"]
    euros = '[$€-407]#,##0.00'
    excel = xlsx([["Menu"], header,
                  ["Tea\nfor two", (2.5, euros), (1.1, "0.00"), (date(2027, 1, 13), "mm-dd-yy")],
                  ["Pie", (1200, euros), 2.25]])
    calc = ods(Menu=[
        ods_row("Menu", ods_cell("", numbercolumnsrepeated=16383)), ods_row(*header),
        ods_row(ods_cell("Tea\nfor two", note="Ask"), ods_cell(
            "€2.50", 2.5), ods_cell("1.10", 1.1), "13/01/2027"),
        ods_row("Pie", ods_cell("€1,200.00", 1200), ods_cell("2.25", 2.25)),
        ods_row(ods_cell("", numbercolumnsrepeated=16384), numberrowsrepeated=1048572)])
    wanted = value_of(sign, {"type": "csv", "content": text})
    assert wanted["title"] == "Menu"
    assert (wanted["rows"][0]["Room"], wanted["typed"][0]["Room"]) == (1.1, "1.10")
    assert uploaded(sign, excel) == uploaded(sign, calc) == (wanted, None, None)


@pytest.mark.parametrize("language, cells", [
    ("en-GB",
     [(0.1 + 0.2, "General", "0.3"), (4006381333931, "General", "4006381333931"), (True, "General", "TRUE"),
      (0.125, "0.0%", "12.5%"), (2.675, "0.00", "2.68"), (-5, '#,##0;[Red]\\(#,##0\\)', "(5)"),
      (-1234.5, '"$"#,##0.00', "-$1,234.50"), (0, '0.00;-0.00;"free"', "free"), (7, "000", "007"),
      (5551234, "000-0000", "555-1234"), (1500000, '0.0,, "m"', "1.5 m"), (0.5, "#.##", ".5"),
      (3, '_-* #,##0.00\\ "€"_-;\\-* #,##0.00\\ "€"_-', "3.00 €"), (12345, "0.00E+00", "1.23E+04"),
      (1.5, "# ?/?", "1 1/2"), (0.3, "# ?/8", "2/8"), (5551234, "[<=9999999]###-####;0", "555-1234"),
      (2125551234, "[<=9999999]###-####;\\(###\\) ###-####", "(212) 555-1234"),
      (2, 'General "kg"', "2 kg"), (time(14, 5), "h:mm AM/PM", "2:05 pm"),
      (time(9), "hh:mm", "09:00"),
      (timedelta(hours=26, minutes=5), "[h]:mm", "26:05"),
      (datetime(2027, 1, 13, 8, 30), "ddd d mmm yyyy, hh:mm", "Wed 13 Jan 2027, 08:30")]),
    ("de", [(1234.5, "#,##0.00", "1.234,50"), (date(2027, 3, 1), "mm-dd-yy", "01.03.2027"),
            (date(2027, 3, 1), "d\\. mmmm", "1. März")])])
def test_excels_formats_are_applied_in_the_signs_language(start_daemon, language, cells):
    sign = start_daemon(sections={"server": {"language": language}})
    book = xlsx([["Shown"], *([(value, code)] for value, code, _ in cells)])
    assert [row["Shown"] for row in uploaded(sign, book).value["typed"]] == [shown for *_, shown in cells]


def test_a_workbook_gives_the_exact_number_behind_a_rounded_one(sign):
    value = uploaded(sign, xlsx([["Share", "Count"], [(1 / 3, "0.00"), (1234, "#,##0")]])).value
    assert value["rows"] == [{"Share": pytest.approx(1 / 3), "Count": 1234}]
    assert value["typed"] == [{"Share": "0.33", "Count": "1,234"}]


def test_what_is_hidden_stays_hidden_and_a_sheet_is_chosen_by_name(sign):
    def prepare(book):
        menu = book.active
        menu.column_dimensions["B"].hidden = menu.row_dimensions[2].hidden = True
        book.create_sheet("Costs", 0).sheet_state = "hidden"
        for row in ["Drink"], ["Milk"]:
            (book["Bar"] if "Bar" in book else book.create_sheet("Bar")).append(row)

    excel = xlsx([["Item", "Cost", "Price"], ["Old", 1, 2], ["Tea", 1, 3]], prepare)
    calc = ods(Menu=[TableColumn(), TableColumn(visibility="collapse"), ods_row("Item", "Cost", "Price"),
                     ods_row("Old", "1", "2", visibility="filter"), ods_row("Tea", "1", "3")],
               Bar=[ods_row("Drink"), ods_row("Milk")])
    for book in excel, calc:
        assert uploaded(sign, book).value["rows"] == [{"Item": "Tea", "Price": 3}]
        assert uploaded(sign, book, sheet="bar").value["rows"] == [{"Drink": "Milk"}]
        assert 'did you mean "Bar"' in uploaded(sign, book, sheet="Barr").error


def test_a_damaged_or_uncalculated_workbook_is_named(sign, server):
    book = xlsx([["Item", "Sum"], ["Tea", "=1+1"]])
    assert "formulas have no saved results" in uploaded(sign, book).warning
    server.routes["/cut.xlsx"] = book[:len(book) // 2]
    assert "cut short" in read(sign, {"type": "xlsx", "url": server.url + "/cut.xlsx"}).error
    assert sign.put("/v1/assets/cut", server.routes["/cut.xlsx"]).status == 422
    huge = ods(Huge=[ods_row(ods_cell("x", numbercolumnsrepeated=1000), numberrowsrepeated=1000000)])
    assert "more than 1000000 cells" in uploaded(sign, huge).error


@pytest.mark.parametrize("link, asked", [
    ("d/1a-B_c/edit?gid=5#gid=77", "d/1a-B_c/export?format=csv&gid=77"),
    ("u/1/d/1a/edit?usp=sharing", "d/1a/export?format=csv"), ("d/1a", "d/1a/export?format=csv"),
    ("d/e/2PACX-1/pubhtml?gid=3&single=true", "d/e/2PACX-1/pub?output=csv&gid=3"),
    ("d/e/2PACX-1/pub?gid=3&output=tsv", None), ("d/1a/gviz/tq?tqx=out:csv", None)])
def test_a_google_sheets_link_is_taken_as_copied(daemon, server, link, asked):
    wanted = f"/spreadsheets/{asked or link}"
    server.routes[wanted.split("?")[0]] = MENU
    assert len(value_of(daemon, {"type": "csv", "url": f"{server.url}/spreadsheets/{link}"})["rows"]) == 2
    assert [path for path, _ in server.requests] == [wanted]


def test_a_sign_in_page_says_how_to_share(daemon, server):
    page = "<!doctype html><html><title>Sign in</title></html>"
    server.routes.update({"/page": page, "/denied": lambda exchange: exchange.reply(page, 401)})
    for path in server.routes:
        assert "Anyone with the link" in read(daemon, {"type": "csv", "url": server.url + path}).error


def test_a_sheet_or_a_calendar_can_be_an_asset(daemon):
    files = {"menu.csv": (MENU, "sheet", "text/csv"), "cars": ("BMW;Bay\r\nX1;2\r\n", "sheet", "text/csv"),
             "rooms": (calendar(item(["DTSTART:20270113"])), "calendar", "text/calendar")}
    for name, (body, kind, media_type) in files.items():
        assert daemon.put(f"/v1/assets/{name}", body).json["kind"] == kind
        stored = daemon.get(f"/v1/assets/{name}")
        assert (stored.body, stored.headers["content-type"]) == (body.encode(), media_type)
    assert daemon.put("/v1/assets/note", "Only a line").status == 415
    assert previewed(daemon, {"template": "month", "settings": {"url": "rooms"}})[1] == []
    assert daemon.put("/v1/displays/lobby/playlist", {"items": [{"asset": "rooms"}]}).status == 422

    missing = daemon.put("/v1/dashboards/menu?strict=true",
                         {"template": "table", "settings": {"url": "menu"}})
    assert missing.status == 422 and "$.sources.table.asset" in missing.json["detail"]
    daemon.put("/v1/dashboards/menu", {"text": "{{ .m.rows[0].Price }}",
                                       "sources": {"m": {"type": "csv", "asset": "menu.csv"}}})
    daemon.put("/v1/displays/lobby/pin?dashboard=menu")
    daemon.wait_to_show({"text": "€2.50"})
    daemon.put("/v1/assets/menu.csv", MENU.replace("2.50", "2.80"))
    daemon.wait_to_show({"text": "€2.80"})
    assert daemon.delete("/v1/assets/menu.csv").status == 409
