"""`selftest`, and the scripts that hold a GPU to the CPU's answer, must not pass a wrong one."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, contents, table

FIELDS_OF_SOD = ["selftest", "sod", "--only=fields", "--steps=5", "-o", "out"]

# Runs shockmix, and then spoils what a run has written.
SPOILER = """#!{python}
import json, subprocess, sys
from pathlib import Path

code = subprocess.call([{program!r}, *sys.argv[1:]])
if "--quiet" in sys.argv and "run" in sys.argv:
    import h5py, numpy as np

    folder = Path(sys.argv[sys.argv.index("-o") + 1])
    def field(name, change):
        with h5py.File(folder / "snapshot_0001.h5", "r+") as file:
            values = change(file.pop(name)[...])
            if values is not None:
                file[name] = values
    def add(name, amount):
        field(name, lambda values: values + np.where(np.arange(values.size) == 7, amount, 0))
    def history(change):
        rows = [line.split(",") for line in (folder / "history.csv").read_text().splitlines()]
        (folder / "history.csv").write_text("".join(",".join(row) + "\\n" for row in change(rows)))
    def cell(column, text):
        history(lambda rows: [*rows[:-1], [text if name == column else old for name, old in zip(rows[0], rows[-1])]])
    def summary(**changes):
        (folder / "summary.json").write_text(json.dumps(json.loads((folder / "summary.json").read_text()) | changes))
    {harm}
sys.exit(code)
"""


@pytest.fixture
def spoiled(tmp_path):
    def make(harm):
        path = tmp_path / "spoiled shockmix"
        path.write_text(SPOILER.format(python=sys.executable, program=PROGRAM, harm=harm))
        path.chmod(0o755)
        return path

    return make


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        ("add('density', 1e-8)", "density differs by 1e-08"),
        ("add('velocity_x', np.nan)", "velocity_x is not finite"),
        ("field('pressure', lambda values: values[:0])", "pressure has another shape"),
        ("field('pressure', lambda values: None)", "pressure is missing"),
        ("field('density', lambda values: values[:1])", "density has another shape"),
        ("cell('dt', '1')", "dt differs"),
        ("cell('energy', '')", "energy differs"),
        ("history(lambda rows: rows[:1])", "no step"),
        ("history(lambda rows: rows[:-1])", "different lengths"),
        ("summary(fallbacks=3)", "fallbacks"),
        ("code = 70", "ended with code 70"),
        ("code = 1; print('shockmix: no launch\\nNo traceback')", "ended with code 1: shockmix: no launch"),
    ],
)
@pytest.mark.parametrize("side", ["--program", "--reference"])
def test_a_wrong_run_fails_on_either_side(shockmix, spoiled, tmp_path, harm, cause, side):
    said = shockmix(*FIELDS_OF_SOD, side, spoiled(harm), code=1).stdout
    assert cause in said.partition("FAIL  sod: ")[2].splitlines()[0]
    assert "fields: FAILED" in (tmp_path / "out/summary.txt").read_text()
    assert {"failed-1-reference.h5", "failed-1-tested.h5"} <= contents(tmp_path / "out").keys()


def test_round_off_passes(shockmix, spoiled):
    assert "ok    sod: within 1e-12" in shockmix(*FIELDS_OF_SOD, "--program", spoiled("add('density', 1e-12)")).stdout


def test_it_tries_every_pairing_and_leaves_one_folder(shockmix, tmp_path):
    (tmp_path / "tmp").mkdir()
    said = shockmix("selftest", "--quick", "--reference", PROGRAM, env={"TMPDIR": str(tmp_path / "tmp")}).stdout
    for pairing in json.loads(shockmix("info", "--json").stdout)["pairings"]:
        assert "ok    {model} {method} {solver}: equal".format(**pairing) in said
    folder = tmp_path / "out/selftest-1"
    # Open MPI 5 leaves empty folders of its own.
    left = [path for path in (tmp_path / "tmp").iterdir() if not path.name.startswith("ompi.")]
    assert not left and list((tmp_path / "out").iterdir()) == [folder]
    verdicts = [line.split(";")[0] for line in (folder / "summary.txt").read_text().splitlines()[:-1]]
    assert verdicts == [f"{part}: passed" for part in ("start", "fields", "values", "speed")]
    assert {row["outcome"] for row in table(folder / "verify.csv")} == {"ok"}
    assert [Path(row["file"]).name for row in table(folder / "comparison.csv")] == ["reference.json", "tested.json"]


def test_the_runner_comes_before_the_tested_program_alone(shockmix, tmp_path):
    shockmix(*FIELDS_OF_SOD, "--reference", PROGRAM, env={"SHOCKMIX_RUNNER": "env  MARK=1"})
    runs = [line for line in (tmp_path / "out/selftest.log").read_text().splitlines() if " run --quiet " in line]
    assert [line.startswith("$ env MARK=1 ") for line in runs] == [True, False]
    assert subprocess.run(runs[0][2:].replace(" -o ", " -o again"), shell=True, cwd=tmp_path).returncode == 0


def test_a_device_that_cannot_start_is_named_in_the_folder(shockmix, tmp_path):
    (tmp_path / "broken").write_text("#!/bin/sh\necho 'the driver is too old' >&2\nexit 1\n")
    (tmp_path / "broken").chmod(0o755)
    shockmix("selftest", "--quick", "--program", "./broken", "-o", "out", code=1)
    assert "start: FAILED; the first run ended with code 1: the driver is too old" in (
        (tmp_path / "out/summary.txt").read_text()
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--only", "field"], 'did you mean "fields"'),
        (["--device", "99"], "--device 99"),
        (["--program", "./absent"], "cannot run ./absent"),
        (["--reference", "./absent"], "cannot run ./absent"),
        (["absent"], "absent"),
    ],
)
def test_bad_input_writes_nothing(shockmix, tmp_path, arguments, cause):
    assert cause in shockmix("selftest", "--quick", *arguments, code=2).stderr and not contents(tmp_path)


def test_a_folder_is_replaced_only_on_request(shockmix, tmp_path):
    shockmix(*FIELDS_OF_SOD)
    (tmp_path / "out/notes.txt").write_text("mine")
    before = contents(tmp_path / "out")
    assert "--overwrite" in shockmix(*FIELDS_OF_SOD, code=2).stderr and contents(tmp_path / "out") == before
    shockmix(*FIELDS_OF_SOD, "--overwrite")
    assert (tmp_path / "out/notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("other", "code", "text"), [(PROGRAM, 0, "sod: equal"), ("true", 1, "is missing"), ("false", 1, "with code 1")]
)
def test_two_programs_are_run_and_one_that_writes_nothing_fails(other, code, text):
    command = [sys.executable, ROOT / "scripts/compare-fields", PROGRAM, other, "sod"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == code and text in result.stdout, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"), [([], "needs a GPU"), (["--rehearse", "-o", "."], "exists"), (["--fast"], "unknown")]
)
def test_the_cpu_is_never_taken_for_a_gpu_and_no_folder_is_reused(tmp_path, arguments, cause):
    environment = os.environ | {"SHOCKMIX_BACKEND": "openmp"}
    command = [ROOT / "scripts/try-gpu", *arguments]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert result.returncode == 2 and cause in result.stderr and not contents(tmp_path)
