"""{{ ... }}: values, helpers, and what an expression may not do."""
import json
import re

import numpy as np
import pytest

from layouts import pixels, refusal

SUMMER = ["--timezone", "Europe/Berlin", "--now", "2026-07-01T12:00:00+02:00"]


def same(layout, plain, *flags):
    return np.array_equal(pixels(layout, *flags), pixels(plain))


def values_of(expressions, *flags):
    """Reads the values out of an error, the one place where a layout's text comes back as text."""
    message = refusal({"text": "{{ [%s] | tojson | error }}" % ", ".join(f"({e})" for e in expressions)},
                      *flags)
    return json.loads(message.split(" }}: ", 1)[1].replace("\u00a0", " "))


@pytest.mark.parametrize("language, cases", [
    ("en-GB", {
        '"2026-07-01T10:00:00Z" | fromdate': 1782900000,
        '"2026-07-01 12:00" | timestamp': 1782900000,
        "1782900000000 | time": "12:00",
        '$now | date("long")': "1 July 2026",
        'now | date("%a %-d %b %H:%M %Z")': "Wed 1 Jul 12:00 CEST",
        '"2026-03-28 09:00" | add_days(1) | time': "09:00",
        '"2026-03-29 09:00" | day_start | todate': "2026-03-28T23:00:00Z",
        '"2027-01-01" | date_parts | [.week, .weekday, .days_in_month, .first_weekday]': [53, 5, 31, 1],
        '"2026-07-02 00:30" | [day_name, days_from_today]': ["Tomorrow", 1],
        "[$now + (300, -7200, 259200) | relative]": ["in 5 minutes", "2 hours ago", "in 3 days"],
        "5400 | duration": "1 hr 30 mins",
        '[(1234.5 | number, number(0), money("GBP"), money("JPY")), (-0.01 | number(1)), (0.256 | percent)]':
            ["1,234.5", "1,235", "£1,234.50", "JP¥1,235", "0.0", "26%"],
        "null | date": None,
        "[1, 2 | if . > 1 then if . > 2 then 9 end * 5 end, {if: 0}.if]": [1, 0, 10, 0]}),
    ("de_DE.UTF-8", {
        '$now | date("full")': "Mittwoch, 1. Juli 2026",
        '1234.5 | money("EUR")': "1.234,50 €",
        "$now - 86400 | relative": "gestern",
        '"grün" | upper': "GRÜN",
        '{en: "Free", de: "Frei"} | translate': "Frei"}),
    ("en-US", {"$now + 7200 | time": "2:00 PM", "$now | date_parts.first_weekday": 7}),
    ("pl", {'$now | [date("%-d %B"), date("%B")]': ["1 lipca", "lipiec"]}),
    ("ja", {'$now | date("long")': "2026年7月1日"}),
])
def test_helpers(language, cases):
    assert values_of(cases, *SUMMER, "--language", language) == list(cases.values())


def test_a_lone_expression_keeps_its_type():
    assert same({"text": "{{ .n }} {{ .list[1] }} {{ 0.1 + 0.2 }} {{ {a: {b: \"}}\"}}.a.b }}",
                 "size": "{{ .n }}",
                 "padding": "{{ .list }}", "data": {"n": 30, "list": [4, 8]}},
                {"text": "30 8 0.3 }}", "size": 30, "padding": "4 8"})


def test_repeat_let_and_if():
    layout = {"data": {"rows": [["a", "b"], [], ["c"]], "mark": "!"}, "children": [
        {"repeat": ".rows", "as": "row", "let": {"n": "{{ $row | length }}", "twice": "{{ $n * 2 }}"},
         "if": "$n",
         "children": [{"repeat": "{{ $row }}",
                       "text": "{{ $row_index }}{{ $index }}{{ $item }}{{ $twice }}{{ .mark }}"}]}]}
    assert same(layout, {"children": ["00a4!", "01b4!", "20c2!"]})


def test_given_data_is_laid_over_the_layouts_own(tmp_path):
    (tmp_path / "data.json").write_text('{"b": 3}')
    assert same({"text": "{{ .a }}{{ .b }}", "data": {"a": 1, "b": 2}}, {"text": "13"}, "--data",
                tmp_path / "data.json")


def test_data_stays_text():
    data = {"value": "<b>&amp; {{ .secret }}</b>", "secret": "no"}
    literal = '<b>&amp; {{ "{{" }} .secret }}</b>'
    assert same({"text": "{{ .value }}", "data": data}, {"text": literal})
    assert not same({"text": "{{ .value }}", "data": data}, {"text": "&amp; {{ \"{{\" }} .secret }}"})
    table = {"type": "table", "rows": [[1]]}
    assert same({**table, "columns": "{{ [{title: .value}] }}", "data": data},
                {**table, "columns": [{"title": literal}]})
    assert "cannot come from data" in refusal({**table, "columns": '{{ [{"if": ".secret"}] }}'})


def test_shortcuts_past_jq_agree_with_jq():
    """Paths and lone helpers are not compiled; in brackets they are."""
    data = {"a": [{"b": 2.5}, "x;y"], "t": 1782900000}
    codes = [".a[0].b", ".a[7].b // 1", ".a[0] | .b | floor", ".a[0].b |= 1 | .a[0].b", ".a[0].b | number(2)",
             '.a[0].b|money("EUR"; 0)', '.t | date("%H;%M")', "$now | time", "$sign.inks[1] | upper",
             "$sign | .width + $sign.height", ".a[1] | length, length", '.t | date("%d"), date("%m")']
    short, long = ({"data": data, "children": [form % code for code in codes]}
                   for form in ("{{%s}}", "{{(%s)}}"))
    assert np.array_equal(pixels(short, *SUMMER), pixels(long, *SUMMER))


def test_many_distinct_expressions():
    cells = {"type": "grid", "columns": 20, "size": 7}
    assert same({**cells, "children": ["{{ %d + 1 }}" % i for i in range(600)]},
                {**cells, "children": [str(i + 1) for i in range(600)]})


def check_refused(expression, words):
    message = refusal({"children": ["{{ %s }}" % expression, "{{ 1 + 1 }}"]})
    assert "$.children[0].text: " in message and message.count("\n") == 1, message
    assert re.search(words, message), message


@pytest.mark.parametrize("expression", [
    "env.HOME", "$ENV.HOME", "$ ENV", "{$ENV}", '"\\(env)"', "[1][env:]", "input", "[inputs]",
    "input_filename",
    "$__loc__", "$__prog_args", "debug", "stderr", "halt", '"x" | halt_error', '"a" | modulemeta',
    "get_search_list",
])
def test_nothing_reaches_outside(expression):
    """Several of these would fail anyway, once they had run."""
    check_refused(expression, "is not available")


@pytest.mark.parametrize("expression", [
    'import "a" as a; 1', 'include "a"; 1', "1), (2", "1) # (", "def f: 1;", "1 end", '"\\(1")"',
])
def test_nothing_breaks_out_of_its_braces(expression):
    check_refused(expression, "syntax error|closes nothing|is missing")


def test_forbidden_names_may_be_fields_and_comments_end():
    assert same({"text": '{{ {env: "a", input: "b"} | .env + .input # ) env }}c'}, {"text": "abc"})


def test_definitions_in_the_home_folder_are_not_read(tmp_path, monkeypatch):
    (tmp_path / ".jq").write_text('def secret: "x";')
    monkeypatch.setenv("HOME", str(tmp_path))
    assert "unknown function" in refusal({"text": "{{ secret }}"})


@pytest.mark.parametrize("expression, words", [
    ("last(repeat(1))", "may run for 3 s"),
    ("repeat(1)", "over 100000 values"),
    ("reduce range(40) as $i (1; [., .])", "too large"),
])
def test_an_endless_expression_is_stopped_and_named(expression, words):
    message = refusal({"children": ["{{ 1 + 1 }}", "{{ %s }}" % expression]})
    assert "$.children[1].text" in message and words in message, message
