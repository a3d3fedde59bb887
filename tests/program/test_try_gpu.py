"""The scripts that hold a GPU to the CPU's answer must not pass a wrong one."""

import os
import runpy
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from conftest import PROGRAM, ROOT, contents

SCRIPT = ROOT / "scripts/compare-fields"
script = runpy.run_path(str(SCRIPT))


@pytest.fixture(scope="module")
def snapshot(tmp_path_factory):
    return script["run"]([PROGRAM], ["sod"], 5, tmp_path_factory.mktemp("sod"))


def with_field(snapshot, tmp_path, name, change):
    copy = tmp_path / "copy.h5"
    shutil.copy(snapshot, copy)
    with h5py.File(copy, "r+") as file:
        values = change(file.pop(name)[...])
        if values is not None:
            file[name] = values
    return copy


def in_one_cell(amount):
    return lambda values: values + np.where(np.arange(values.size) == 7, amount, 0)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("density", in_one_cell(1e-8), "density differs by 1e-08"),
        ("velocity_x", in_one_cell(np.nan), "not finite"),
        ("pressure", lambda values: values[:0], "empty"),
        ("pressure", lambda values: None, "missing"),
        ("density", lambda values: values[:1], "different shapes"),
        ("x", lambda values: None, "different fields"),
    ],
)
def test_a_wrong_field_fails_on_either_side(snapshot, tmp_path, name, change, cause):
    wrong = with_field(snapshot, tmp_path, name, change)
    for pair in ((snapshot, wrong), (wrong, snapshot)):
        with pytest.raises(script["Mismatch"], match=cause):
            script["compare"](*pair)


def test_round_off_passes(snapshot, tmp_path):
    assert script["compare"](snapshot, with_field(snapshot, tmp_path, "density", in_one_cell(1e-12))) == "within 1e-12"


@pytest.mark.parametrize(
    ("other", "code", "text"), [(PROGRAM, 0, "sod: equal"), ("true", 1, "is missing"), ("false", 1, "with code 1")]
)
def test_two_programs_are_run_and_one_that_writes_nothing_fails(other, code, text):
    result = subprocess.run([sys.executable, SCRIPT, PROGRAM, other, "sod"], capture_output=True, text=True)
    assert result.returncode == code and text in result.stdout, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"), [([], "needs a GPU"), (["--rehearse", "-o", "."], "exists"), (["--fast"], "unknown")]
)
def test_the_cpu_is_never_taken_for_a_gpu_and_no_folder_is_reused(tmp_path, arguments, cause):
    environment = os.environ | {"SHOCKMIX_BACKEND": "openmp"}
    command = [ROOT / "scripts/try-gpu", *arguments]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert result.returncode == 2 and cause in result.stderr and not contents(tmp_path)
