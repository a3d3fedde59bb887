"""Users' names, paths, locales and machines."""

import json
import os
import resource
import shutil
import subprocess
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from conftest import PROGRAM, ROOT, SMALL, contents, datasets, same_bits, settings, table


@pytest.mark.parametrize(
    "name", ["=1+1", "../../up", "/", "..", "a,b;\"c\" 'd'", "<a>&amp;", "$(touch x)`touch y`", "гелий 氦", "<" * 64]
)
def test_a_name_stays_text(shockmix, write_case, tmp_path, name):
    gas, state = {"eos": "ideal", "gamma": 1.4}, {"density": 1, "pressure": 1}
    fraction = "volume_fraction_" + name
    case = {
        "materials": {"air": gas, name: gas},
        "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [8, 2]},
        "initial": [{"material": "air", **state}, {"where": "0.25 - x", "material": name, **state}],
        "time": {"end": 0.01},
        "measure": {
            "probes": {name: [0.5, 0.5]},
            "fronts": {name: {"from": [0, 0], "to": [1, 0], "field": fraction, "level": 0.5}},
            "regions": {name: {"material": name}},
            "events": {name: {"column": "time", "level": 0.005}},
        },
        "output": {"snapshots": 1, "images": [{"field": fraction, "name": name, "width": 100}]},
        "expect": [{"quantity": "mass_" + name, "value": 0.25, "relative": 1e-12, "source": name}],
    }
    folder = tmp_path / "a/b/out"
    shockmix("run", write_case(case), "-o", folder, *settings("time.max_steps=0"))
    shockmix("run", "case.json", "-o", folder, "--resume")
    assert {path.parent for path in tmp_path.rglob("*") if path.is_file()} == {tmp_path, folder}
    assert {path.name for path in tmp_path.iterdir()} == {"a", "case.json"}
    assert len(list(folder.glob("[!.]*_000[01].png"))) == 2

    last = table(folder / "history.csv")[-1]
    for column, value in [("mass_{}", 0.25), ("probe_{}_pressure", 1), ("front_{}_position", 0.25)]:
        assert float(last[column.format(name)]) == pytest.approx(value)
    assert json.loads((folder / "summary.json").read_text(encoding="utf-8"))["events"] == {name: pytest.approx(0.005)}
    attributes = ElementTree.parse(folder / "snapshots.xdmf").iter("Attribute")
    file, dataset = [item[0].text for item in attributes if item.get("Name") == fraction][-1].split(":")
    assert datasets(folder / file)[fraction.replace("/", "%2F")].mean() == 0.25
    with h5py.File(folder / file) as snapshot:
        assert snapshot[dataset][...].mean() == 0.25

    shockmix("verify", "case.json", "-o", "verified")
    assert table(tmp_path / "verified/verify.csv")[0]["source"] == ("'" + name if name[0] == "=" else name)


@pytest.mark.parametrize("name", ["hélium à 氦", os.fsdecode(b"h\xe9lium")], ids=["utf-8", "latin-1"])
def test_a_path_may_be_in_any_script_and_encoding(shockmix, tmp_path, name):
    (tmp_path / name).mkdir()
    case = shutil.copy(ROOT / "cases/sod.json", tmp_path / name / f"{name}.json")
    plain = {"env": {"LC_ALL": "C"}, "errors": "replace"}
    shockmix("run", "sod", "-o", "plain")
    shockmix("run", case, "--set", "time.max_wall_seconds=1e-9", code=3, **plain)
    shockmix("run", case, "--resume", **plain)
    last = tmp_path / "out" / name / "snapshot_0001.h5"
    assert same_bits(tmp_path / "plain/snapshot_0001.h5", last)
    shockmix("render", last, **plain)
    assert (last.parent / "render/profile_0001.png").exists()
    assert json.loads(shockmix("check", case, "--json", **plain).stdout)["cells"] == 400


@pytest.mark.skipif(not os.path.exists("/usr/share/i18n/locales/tr_TR"), reason="needs the sources of the locales")
def test_a_locale_changes_nothing(shockmix, tmp_path):
    """Turkish has a decimal comma, and another lower case of I."""
    subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", tmp_path / "tr_TR"], check=True)
    turkish = {"LOCPATH": str(tmp_path), "LC_ALL": "tr_TR"}
    assert subprocess.check_output(["locale", "decimal_point"], env=os.environ | turkish) == b",\n"
    case = [*SMALL, *settings("scheme.LIMITER=MINMOD", "time.end=0.5*2.5e-4", "output.snapshots=1")]
    for folder, locale in [("c", {"LC_ALL": "C"}), ("turkish", turkish)]:
        shockmix("run", *case, "-o", folder, env=locale)
    assert same_bits(tmp_path / "c/snapshot_0001.h5", tmp_path / "turkish/snapshot_0001.h5")
    for name in ("history.csv", "snapshots.xdmf", "schlieren_0001.png"):
        assert contents(tmp_path / "c")[name] == contents(tmp_path / "turkish")[name]


def test_a_file_past_the_limit_is_refused_with_its_size(shockmix, tmp_path):
    (tmp_path / "big.json").write_bytes(b" " * (2**24 + 5))
    assert f"has {2**24 + 5} bytes; the limit is {2**24}" in shockmix("run", "big.json", code=2).stderr


def test_what_does_not_fit_into_memory_is_refused_with_the_shortfall(shockmix, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (400_000_000, 400_000_000))

    if subprocess.run([PROGRAM, "run", "sod", "-o", "fits"], cwd=tmp_path, preexec_fn=limit).returncode != 0:
        pytest.skip("sanitizers and GPU drivers need more address space")
    # 96 bytes a cell are just under the limit, of which the program itself has taken some.
    message = shockmix("run", *SMALL, *settings("grid.cells=[2000,2000]"), code=2, preexec_fn=limit).stderr
    assert "4000000 cells need" in message and "MB too little" in message
    regions = json.dumps({f"r{k}": {"box": {"lower": [0, 0], "upper": [1, 1]}} for k in range(200)})
    many = settings("grid.cells=[1500,1500]", "measure.regions=" + regions)
    message = shockmix("run", *SMALL, *many, code=2, preexec_fn=limit).stderr
    assert "measure.regions.r" in message and "too little" in message
    assert not (tmp_path / "out").exists()


def test_an_expect_entry_that_does_not_apply_stops_only_verify(shockmix, tmp_path):
    entry = {"quantity": "mass_helium", "at_least": 0, "source": "theory"}
    case = [*SMALL, *settings("expect=" + json.dumps([entry]), "output.snapshots=1", "time.max_steps=2")]
    other = [*case, *settings("model=gamma-transport")]
    shockmix("run", *other, "-o", "out")
    shockmix("render", "out/snapshot_0001.h5")
    shockmix("study", *case, "--vary", "model=volume-fraction,gamma-transport")
    assert 'has no "mass_helium"' in shockmix("check", *other).stderr
    assert 'has no "mass_helium"' in shockmix("verify", *other, code=2).stderr


def test_a_long_run_hits_the_same_times_in_both_precisions(shockmix, tmp_path):
    case = ["sod", *settings("grid.cells=[4]", "initial.1=null", "time.end=19100.3", "output.snapshots=7")]
    for precision in ("double", "single"):
        shockmix("run", *case, "-o", precision, *settings("output.images=[]", f"scheme.precision={precision}"))
        stored = [dict(h5py.File(path).attrs) for path in sorted((tmp_path / precision).glob("snapshot_*.h5"))]
        assert [entry["time"] for entry in stored] == [19100.3 * k / 7 for k in range(7)] + [19100.3]
        assert (
            stored[-1]["step"] == pytest.approx(19100.3 * 1.4**0.5 / (0.9 * 0.25), abs=8) and stored[-1]["step"] > 1e5
        )


def test_the_comparison_of_snapshots_fails_on_nan_and_on_nothing(tmp_path):
    for number, fields in enumerate([{"density": [1, np.nan]}, {"density": []}, {}, {"density": [1, 2]}]):
        with h5py.File(tmp_path / "a.h5", "w") as file:
            file.update(fields)
        assert same_bits(tmp_path / "a.h5", tmp_path / "a.h5") == (number == 3)
