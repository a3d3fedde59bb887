"""The editors' schema allows what the reader allows. The reader's side comes from its own error messages."""

import copy
import json
import re
import subprocess
import sys
from collections import defaultdict

import pytest
from conftest import PROGRAM, ROOT, SHIPPED, read_case
from jsonschema import Draft7Validator

SCHEMA = json.loads((ROOT / "schema/case.schema.json").read_text(encoding="utf-8"))
VALIDATOR = Draft7Validator(SCHEMA)
# What must have its keys and words in the samples: all but a material, which scripts/update-schema writes.
SAMPLED = copy.deepcopy(SCHEMA)
del SAMPLED["definitions"]["material"], SAMPLED["properties"]["materials"]["additionalProperties"]
SAMPLES = sorted((ROOT / "tests/case/every_key").glob("*.json"))
PLACEHOLDERS = {"COLUMN": "mass", "FIELD": "density", "NAME": "a"}


def allows(rule, value):
    return VALIDATOR.evolve(schema=rule).is_valid(value)


def branches(rule, value=None):
    """A rule and its alternatives: all of them, or those that allow the value."""
    if "$ref" in rule:
        yield from branches(SAMPLED["definitions"][rule["$ref"].split("/")[-1]], value)
        return
    yield rule
    for branch in rule.get("anyOf", []) + rule.get("oneOf", []):
        if value is None or allows(branch, value):
            yield from branches(branch, value)


def walk(rule, value, path=()):
    """Each value of a case, with its path and its rule."""
    yield path, value, rule
    for branch in branches(rule, value):
        if isinstance(value, list) and "items" in branch:
            for position, item in enumerate(value):
                yield from walk(branch["items"], item, (*path, position))
        for key in value if isinstance(value, dict) else []:
            inner = branch.get("properties", {}).get(key, branch.get("additionalProperties"))
            if inner and "const" not in inner:
                yield from walk(inner, value[key], (*path, key))


def rules_with(keyword, rule=SAMPLED):
    if isinstance(rule, dict) and keyword in rule:
        yield rule
    for inner in rule.values() if isinstance(rule, dict) else rule if isinstance(rule, list) else []:
        yield from rules_with(keyword, inner)


def offered(shockmix, sample, path):
    """What the reader offers in place of a word, or beside a key, that it does not know."""
    setting = ".".join(map(str, path)) + "=qqqqqqqqq"
    message = shockmix("check", sample, "--set", setting, code=2).stderr
    choice = re.search(r"unknown (?:key|value).*; choose (.*)", message)
    assert choice and "of the others" not in message, message
    return set(re.split(", | or ", choice[1]))


def test_the_schema_is_up_to_date():
    command = [sys.executable, ROOT / "scripts/update-schema", "--check", PROGRAM]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_every_shipped_case_is_valid_as_written_and_as_resolved(shockmix):
    Draft7Validator.check_schema(SCHEMA)
    for path in SHIPPED + SAMPLES:
        VALIDATOR.validate(read_case(path))
        VALIDATOR.validate(json.loads(shockmix("check", path, "--json").stdout)["case"])


def test_the_schema_has_the_readers_keys_and_no_others(shockmix):
    readers, used = defaultdict(set), defaultdict(set)
    for sample in SAMPLES:
        for path, value, rule in walk(SAMPLED, read_case(sample)):
            for branch in branches(rule, value):
                if branch.get("additionalProperties") is False and not set(value) <= used[id(branch)]:
                    used[id(branch)] |= set(value)
                    readers[id(branch)] |= offered(shockmix, sample, (*path, "qqqqqqqqq"))
    for rule in rules_with("additionalProperties"):
        if rule["additionalProperties"] is False:
            assert set(rule["properties"]) == readers[id(rule)]
            assert set(rule["properties"]) == used[id(rule)], "add the key to a case in tests/case/every_key"
            for key, inner in rule["properties"].items():
                assert "description" in inner or "description" in next(branches(inner)), key


def test_the_schema_has_the_readers_words_and_no_others(shockmix):
    readers = defaultdict(set)
    free_texts = {"$schema", "description", "source", "name", "file", "material", "follow", "title"}
    for sample in SAMPLES:
        for path, value, rule in walk(SAMPLED, read_case(sample)):
            lists = [branch for branch in branches(rule) if "enum" in branch]
            if not isinstance(value, str) or path[-1] in free_texts:
                continue
            if not lists:
                assert allows(rule, 1) or allows(rule, 0.5) or allows(rule, 100), f"{path} takes words, not a formula"
                continue
            words = offered(shockmix, sample, path)
            for word in words:
                example = re.sub("|".join(PLACEHOLDERS), lambda match: PLACEHOLDERS[match[0]], word)
                assert allows({"anyOf": [b for b in branches(rule) if {"enum", "pattern"} & set(b)]}, example), path
            for branch in lists:
                readers[id(branch)] |= words
    for rule in rules_with("enum"):
        assert set(rule["enum"]) <= readers[id(rule)]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_the_reader_needs_what_the_schema_requires(shockmix, write_case, sample):
    case, tried = read_case(sample), set()
    for path, value, rule in walk(SAMPLED, case):
        for branch in branches(rule, value):
            for key in branch.get("required", []) if id(branch) not in tried else []:
                assert shockmix("check", sample, "--set", ".".join(map(str, (*path, key))) + "=null", code=2).stderr
            tried.add(id(branch))
    broken = copy.deepcopy(case)
    broken["grid"]["cells"] = 4
    assert not VALIDATOR.is_valid(broken)


def test_the_schema_allows_every_builtin_material_with_each_override(shockmix):
    rule = SCHEMA["definitions"]["material"]
    for name, material in json.loads(shockmix("info", "--json").stdout)["materials"].items():
        assert allows(rule, name) and allows(rule, {"eos": material["eos"], **material["constants"]})
        assert all(allows(rule, {"builtin": name, key: value}) for key, value in material["constants"].items())


@pytest.mark.parametrize(
    "material",
    [
        "water",
        1.4,
        {},
        {"gamma": 1.4},
        {"eos": "ideal"},
        {"eos": "ideal", "gamma": 1},
        {"eos": "stiffened", "gamma": 2, "p_inf": -1},
        {"builtin": "air", "p_inf": 1},
        {"builtin": "air", "eos": "ideal", "gamma": 1.4},
        {"builtin": "copper-cochran-chan", "E1": 1},
    ],
    ids=json.dumps,
)
def test_the_schema_and_the_reader_refuse_a_bad_material(shockmix, material):
    assert not allows(SCHEMA["definitions"]["material"], material)
    assert "materials.gas" in shockmix("check", "sod", "--set", f"materials.gas={json.dumps(material)}", code=2).stderr
