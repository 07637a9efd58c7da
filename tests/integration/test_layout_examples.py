"""The shipped examples, the reference and the schema agree with the engine."""
import json
import re

import jsonschema
import pytest

from harness import ROOT
from layouts import pixels, printed

EXAMPLES = sorted((ROOT / "conf/layouts").glob("*.json"))
REFERENCE = (ROOT / "docs/layouts.md").read_text()
SNIPPETS = [json.loads(text) for text in re.findall(r"```json\n(.*?)```", REFERENCE, re.S)]


@pytest.fixture(scope="module")
def schema():
    document = printed("--schema")
    jsonschema.Draft7Validator.check_schema(document)
    return document


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_examples_suit_every_size_without_a_warning(example):
    for model, turn in [("GDEW0097C50", 0), ("GDEW0097C50", 90), ("GDEH029A1", 90), ("GDEM102F91", 0),
                        ("ws-13in3e", 0)]:
        assert 0.05 < (pixels(example.read_bytes(), "--display-rotate", str(turn),
                              model=model) != 1).mean() < 0.8


def test_the_layouts_in_the_reference_render():
    assert len(SNIPPETS) >= 2
    for snippet in SNIPPETS:
        assert (pixels(snippet, model="GDEY116Z91") != 1).any()


def test_examples_satisfy_the_schema(schema):
    validator = jsonschema.Draft7Validator(schema)
    for layout in SNIPPETS + [json.loads(path.read_text()) for path in EXAMPLES]:
        validator.validate(layout)
    for wrong in [{"type": "txet"}, {"text": "a", "colr": 1}, {"children": [{"type": "qr", "level": "X"}]}]:
        assert not validator.is_valid(wrong)


def test_the_reference_lists_every_element_and_key(schema):
    definitions = schema["definitions"]
    keys = {name.split(".")[1] for name in definitions if name.startswith("key.")}
    elements = set(definitions["element"]["properties"]["type"]["enum"]) & set(definitions)
    assert len(keys) > 80 and len(elements) == 16
    assert (keys | elements) - set(re.findall(r"`([$\w]+)`", REFERENCE)) == set()
