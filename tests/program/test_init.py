"""shockmix init."""

import json
import re
import resource
import shlex
from collections.abc import Callable
from pathlib import Path
from subprocess import CompletedProcess
from typing import Any

import jsonschema
import pytest
from conftest import ROOT, SHIPPED, SMALL, read_case, settings, summary

Run = Callable[..., CompletedProcess[str]]
TUBE = """"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "grid": {"lower": [0], "upper": [1], "cells": [8]},
"initial": [{"material": "gas", "density": 1, "pressure": 1}], "time": {"end": 0.1}"""


def resolved(shockmix: Run, case: str) -> dict[str, Any]:
    found: dict[str, Any] = json.loads(shockmix("check", case, "--json").stdout)["case"]
    found.pop("$schema", None)
    return found


def test_the_starter_runs_and_so_it_does_with_every_optional_key(shockmix: Run, tmp_path: Path) -> None:
    shockmix("init", "bubble")
    shockmix("run", "bubble.json", *settings("grid.cells=[40,10]"))
    assert summary(tmp_path / "out/bubble")["time"] == read_case(tmp_path / "bubble.json")["time"]["end"]
    assert (tmp_path / "out/bubble/schlieren_0006.png").exists()

    text, count = re.subn(r'(?m)^ *// (?="\w+":|\{")', "", (tmp_path / "bubble.json").read_text())
    assert count >= 6
    (tmp_path / "all.json").write_text(text)
    case = read_case(tmp_path / "all.json")
    jsonschema.validate(case, json.loads(Path(case["$schema"]).read_text()))
    without_mpi = [] if json.loads(shockmix("info", "--json").stdout)["mpi"] else ["refine=null"]
    shockmix("run", "all.json", *settings("grid.cells=[64,16]", "time.max_steps=3", *without_mpi))
    assert summary(tmp_path / "out/all")["steps"] == 3


@pytest.mark.parametrize("name", ["plain.json", "v1.2", "it's $(a) é", "-dash", "LOUD.JSON"])
def test_the_advice_can_be_typed(shockmix: Run, tmp_path: Path, name: str) -> None:
    advice = shockmix("init", "--", name).stdout.splitlines()[1]
    assert [path.name for path in tmp_path.iterdir()] == [name if name.lower().endswith(".json") else name + ".json"]
    shockmix(*shlex.split(advice)[1:])


@pytest.mark.parametrize("original", SHIPPED, ids=lambda path: path.stem)
def test_a_copy_of_a_shipped_case_loses_only_its_expect_list(shockmix: Run, tmp_path: Path, original: Path) -> None:
    wanted = read_case(original)
    if "refine" in wanted and not json.loads(shockmix("info", "--json").stdout)["mpi"]:
        pytest.skip("this build cannot refine")
    shockmix("init", "mine", "--from", original.stem)
    wanted.pop("expect", None)
    assert read_case(tmp_path / "mine.json") == wanted | {"$schema": str(ROOT / "schema/case.schema.json")}
    text = (tmp_path / "mine.json").read_text()
    assert original.read_text().partition("{\n")[0] in text and "// Regions, painted in order." in text


def test_a_copy_finds_its_files_from_another_folder(shockmix: Run, tmp_path: Path) -> None:
    shockmix("run", *SMALL, *settings("time.max_steps=0"), "-o", "old/data")
    case = read_case(ROOT / "cases/helium-cylinder.json") | {"initial": [{"file": "data/snapshot_0000.h5"}]}
    case["grid"]["cells"] = [100, 10]
    case["expect"] = [{"quantity": "fallbacks", "at_most": 0, "source": "ours", "set": {"time.max_steps": 1}}]
    case["expect"][0]["set"]["initial.0.file"] = "data/snapshot_0000.h5"
    (tmp_path / "old/case.json").write_text(json.dumps(case))
    (tmp_path / "deep/er").mkdir(parents=True)
    (tmp_path / "link").symlink_to("deep/er")
    shockmix("init", "link/new", "--from", "old/case.json")
    assert read_case(tmp_path / "link/new.json")["initial"] == [{"file": "../../old/data/snapshot_0000.h5"}]
    shockmix("verify", "link/new.json")


@pytest.mark.parametrize(
    "text",
    [
        "{" + TUBE + "}",
        '/* { */ { # "grid": {\n "$schema": "old.json", ' + TUBE + ', "description": "a \\" // }",}// end',
        "{" + TUBE + ' // kept\n , "$Schema"\u00a0: "old.json"}',
        "{" + TUBE + ', // kept\n  "$schema": "old.json"}',
        "{" + TUBE + "}, // kept",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_copy_means_the_same_however_it_is_written(shockmix: Run, tmp_path: Path, text: str, encoding: str) -> None:
    (tmp_path / "old.json").write_text(text, encoding=encoding)
    shockmix("init", "new", "--from", "old.json")
    shockmix("init", "newer", "--from", "new.json")
    assert resolved(shockmix, "new.json") == resolved(shockmix, "old.json")
    new = (tmp_path / "new.json").read_text()
    assert "old.json" not in new and new.count("// kept") == text.count("// kept")
    assert (tmp_path / "newer.json").read_text() == new


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "NAME is required"),
        ([""], "no name"),
        (["folder/"], "no name"),
        ([".json"], "no name"),
        (["taken"], "taken.json exists already"),
        (["dangling"], "dangling.json exists already"),
        (["nowhere/new"], "no folder nowhere"),
        (["n" * 300], "too long"),
        (["new", "--from", "helium-cylindre"], 'did you mean "helium-cylinder"'),
        (["new", "--from", ""], "no such file"),
        (["new", "--from", "taken.json"], "materials"),
    ],
)
def test_bad_input_writes_nothing(shockmix: Run, tmp_path: Path, arguments: list[str], cause: str) -> None:
    (tmp_path / "taken.json").write_text("{}")
    (tmp_path / "dangling.json").symlink_to("gone")
    assert cause in shockmix("init", *arguments, code=2).stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dangling.json", "taken.json"]
    assert (tmp_path / "taken.json").read_text() == "{}"


def test_a_case_that_does_not_fit_is_not_left_in_part(shockmix: Run, tmp_path: Path) -> None:
    result = shockmix("init", "new", code=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)))
    assert "cannot write new.json" in result.stderr and not list(tmp_path.iterdir())
