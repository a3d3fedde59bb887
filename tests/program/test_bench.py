"""The benchmark's arithmetic, files and refusals. Nothing here depends on how fast the machine is."""

import json
import os
import statistics
import subprocess

import numpy as np
import pytest
from conftest import PROGRAM, ROOT, SMALL, contents, same_bits, settings, table
from PIL import Image

TINY = ["sod", "--quick", "--only", "timing"]


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    """The report and the tables of one whole quick run, with two pinned threads."""
    path = tmp_path_factory.mktemp("bench") / "quick.json"
    pinned = {"OMP_NUM_THREADS": "2", "OMP_PROC_BIND": "true", "OMP_WAIT_POLICY": "passive"}
    text = subprocess.check_output([PROGRAM, "bench", "--quick", "--json", path], env=os.environ | pinned, text=True)
    return json.loads(path.read_text()), text


def report_of(shockmix, *arguments, **options):
    return json.loads(shockmix("bench", *arguments, "--json", "-", **options).stdout)


def test_the_report_says_what_ran_where(quick, shockmix):
    report, text = quick
    info = json.loads(shockmix("info", "--json").stdout)
    scales = info["mpi"] and (info["backend"] == "openmp" or len(info["devices"]) > 1)
    assert (report["format_version"], report["status"]) == (1, "passed")
    assert [entry["what"] for entry in report["left_out"]] == ([] if scales else ["scaling over ranks"])
    assert ("Strong scaling" in text and "Weak scaling" in text) == bool(scales)
    assert [report[key] for key in ("version", "backend", "device")] == [
        info["version"],
        info["backend"],
        info["devices"][0],
    ]
    assert any(map(str.isdigit, report["compiler"])) and "-Wall" in report["flags"] and "$<" not in report["flags"]
    case = report["workload"]["case"]
    assert (case["scheme"]["limiter"], case["scheme"]["skip_quiet"], "measure" in case) == ("minmod", False, False)
    assert report["workload"]["id"] in text and "too short" in text


def test_rates_follow_from_the_seconds(quick):
    report, text = quick
    assert [(timing["precision"], timing["cells"]) for timing in report["timings"] + report["sizes"]] == [
        ("double", 16000),
        ("single", 16000),
        *((precision, cells) for precision in ("double", "single") for cells in (4000, 16000, 64000)),
    ]
    for timing in report["timings"] + report["sizes"]:
        seconds = timing["seconds"]
        rate = np.prod(timing["grid"]) * timing["steps"] / statistics.median(seconds)
        assert len(seconds) == 3 and timing["balanced"] and f" {rate / 1e6:.1f} " in text
        assert timing["cell_updates_per_second"] == pytest.approx(rate)
        assert timing["nanoseconds_per_update"] == pytest.approx(1e9 / rate)
        assert timing["spread"] == pytest.approx(np.ptp(seconds) / statistics.median(seconds))
        limit = report["bandwidth"]["bytes_per_second"] / timing["bytes_per_update"]
        assert timing["share_of_bandwidth"] == pytest.approx(rate / limit)
    assert report["timings"][0]["bytes_per_update"] == 2 * report["timings"][1]["bytes_per_update"]


def test_kernels_have_labels_and_fit_into_a_step(quick):
    kernels = quick[0]["kernels"]
    assert len(kernels) > 1 and all(kernel["name"].startswith(("shockmix::", "deep_copy")) for kernel in kernels)
    assert all(kernel["launches_per_step"] > 0 and kernel["seconds_per_step"] > 0 for kernel in kernels)
    assert 0 < sum(kernel["share"] for kernel in kernels) <= 1


def test_children_get_their_threads_and_every_core_of_a_pinned_parent(quick):
    if quick[0]["backend"] != "openmp":
        pytest.skip("a GPU has no thread scaling")
    one, two = quick[0]["thread_scaling"]
    assert (one["threads"], two["threads"], two["processors"]) == (1, 2, len(os.sched_getaffinity(0)))
    assert two["speedup"] == pytest.approx(statistics.median(one["seconds"]) / statistics.median(two["seconds"]))


def test_a_case_of_ones_own_reaches_the_children_as_it_is(shockmix, tmp_path):
    name = "-my $(case); 'a'.json"
    (tmp_path / name).write_text((ROOT / "cases/sod.json").read_text())
    change = settings("model=gamma-transport", "grid.cells=[300]", "description=`x` & y")
    report = report_of(shockmix, f"./{name}", *change, "--only", "threads,precisions", "--steps", 7, "--repeats", 2)
    assert report["workload"]["name"] == name[:-5] and report["sizes"] == [] and report["bandwidth"] is None
    assert len(report["thread_scaling"]) >= (report["backend"] == "openmp")
    for timing in report["timings"] + report["thread_scaling"]:
        assert (timing["cells"], timing["steps"], len(timing["seconds"])) == (300, 7, 2)
    assert [entry["what"] for entry in report["left_out"]] == ["single precision"]


@pytest.mark.parametrize(
    ("case", "balanced"),
    [
        (["helium-sphere-axisymmetric", *settings("grid.cells=[400,10]")], True),
        (["helium-sphere", *settings("grid.cells=[400,4,5]")], True),
        (["sod", *settings("grid.cells=[10]"), "--steps", 20], False),  # its waves leave during the warm-up
    ],
)
def test_the_balance_counts_what_flows_in_or_says_that_it_cannot(shockmix, case, balanced):
    assert report_of(shockmix, *case, "--quick", "--only", "timing")["timings"][0]["balanced"] == balanced


def test_the_large_workload_comes_after_the_released_one(shockmix, quick):
    report = report_of(shockmix, "--quick", "--only", "large,precisions")
    assert [(timing["precision"], timing["balanced"]) for timing in report["large"]] == [
        ("double", True),
        ("single", True),
    ]
    assert report["workload"] == quick[0]["workload"]


def test_later_runs_take_the_tuned_shape_and_keep_their_bits(shockmix, tmp_path):
    cache = {"SHOCKMIX_CACHE": str(tmp_path / "cache")}
    short = [*SMALL, *settings("time.max_steps=20")]
    assert "nothing was kept" in shockmix("bench", "--tune", *SMALL, "--quick", env=cache).stdout
    assert not (tmp_path / "cache").exists()
    shockmix("run", *short, "-o", "default", env=cache)

    assert shockmix("bench", "--tune", *SMALL, "--steps", 2, env=cache).stdout.count(" best\n") == 2
    (kept,) = (tmp_path / "cache/launch-shapes").glob("*-2d-double.json")
    shape = {"fused": False, "rows": 3}
    kept.write_text(json.dumps(json.loads(kept.read_text()) | shape))
    assert report_of(shockmix, "--quick", "--only", "timing", env=cache)["timings"][0]["launch_shape"] == shape
    shockmix("run", *short, "-o", "tuned", env=cache)
    assert same_bits(*(max((tmp_path / folder).glob("snapshot_*.h5")) for folder in ("default", "tuned")))

    for damaged in ("", "[]", '{"fused": true, "rows": -1, "cell_updates_per_second": 1}'):
        kept.write_text(damaged)
        assert "is damaged" in shockmix("run", *short, "-o", "tuned", "--overwrite", env=cache).stderr


def test_a_report_is_replaced_only_on_request(shockmix, tmp_path):
    (tmp_path / "mine.json").write_text("notes")
    assert "--overwrite" in shockmix("bench", *TINY, "--json", "mine.json", code=2).stderr
    assert contents(tmp_path) == {"mine.json": b"notes"}
    shockmix("bench", *TINY, "--json", "mine.json", "--overwrite")
    assert json.loads((tmp_path / "mine.json").read_text())["workload"]["name"] == "sod"
    shockmix("bench", *TINY, "--json", "mine.json", "--overwrite")
    assert contents(tmp_path).keys() == {"mine.json", "mine.json.old"}
    assert (tmp_path / "mine.json.old").read_text() == "notes"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--json", "nowhere/a.json"], "folder does not exist"),
        (["--json", ".", "--overwrite"], "plain file"),
        (["--only", "size"], 'did you mean "sizes"'),
        (["--steps", "0"], "--steps"),
        (["--device", "99", "--quick", "--json", "a.json"], "--device 99"),
        (["--set", "initial.0.pressure=-1"], "pressure"),
        (["--set", "grid.cells=[10000000,1000000]"], "memory"),
        (["-o", "out"], "--compare"),
        (["--tune", "--json", "a.json"], "excludes"),
        (["--tune", "sod"], "2D or 3D"),
        (["--quick", "--compare", "a.json"], "excludes"),
        (["--compare", "a.json"], "cannot be read"),
        (["--compare", ROOT / "cases/sod.json"], "not a report"),
    ],
)
def test_bad_input_writes_nothing(shockmix, tmp_path, arguments, cause):
    result = shockmix("bench", *arguments, code=2)
    assert cause in result.stderr and not result.stdout and not contents(tmp_path)


def test_compare_makes_a_table_and_a_chart(quick, shockmix, write_case, tmp_path):
    report = quick[0]
    faster = report | {"device": '=made up, "fast"', "backend": "cuda"}
    for key in ("timings", "sizes"):
        faster[key] = [t | {"cell_updates_per_second": 8 * t["cell_updates_per_second"]} for t in report[key]]
    files = [write_case(report, "a.json"), write_case(faster, "b.json")]
    assert faster["device"] in shockmix("bench", "--compare", *files, "-o", "out").stdout
    rows = table(tmp_path / "out/comparison.csv")
    assert [(row["file"], row["ratio"]) for row in rows[::2]] == [("a.json", "1.00"), ("b.json", "8.00")]
    assert rows[2]["device"] == "'" + faster["device"]
    pixels = np.asarray(Image.open(tmp_path / "out/comparison.png").convert("RGB"), dtype=int)[:350, :1100]
    first, second = (np.nonzero(abs(pixels - color).max(2) < 3)[0] for color in ([0, 114, 178], [213, 94, 0]))
    assert second.mean() < first.mean()  # the faster one lies higher
    assert "--overwrite" in shockmix("bench", "--compare", *files, "-o", "out", code=2).stderr


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"status": "failed"}, "failed its checks"),
        ({"format_version": 2}, "newer"),
        ({"timings": []}, "no timings"),
        ({"sizes": [{"precision": "double", "cells": None}]}, "not a report"),
    ],
)
def test_compare_refuses_a_bad_report(quick, shockmix, write_case, tmp_path, change, cause):
    files = [write_case(quick[0], "a.json"), write_case(quick[0] | change, "b.json")]
    assert cause in shockmix("bench", "--compare", *files, code=2).stderr
    assert not (tmp_path / "out").exists()


def test_compare_goes_by_what_is_computed(shockmix, write_case):
    def save(name, *change):
        report = report_of(shockmix, *TINY, *change)
        write_case(report, name)
        return report["workload"]["id"]

    plain = save("plain")
    assert save("same", *settings("description=other", "scheme.cfl=0.9", "time.end=5", "grid.upper=[1.0]")) == plain
    shockmix("bench", "--compare", "plain", "same")
    for name, change in {"scheme.limiter": settings("scheme.limiter=superbee"), "steps": ["--steps", 5]}.items():
        assert save(name, *change) != plain
        error = shockmix("bench", "--compare", "plain", name, code=2).stderr
        assert "different workloads" in error and f"{name} is " in error


def test_accuracy_gives_a_table_and_a_chart_of_every_scheme(shockmix, tmp_path):
    printed = shockmix("bench", "--accuracy", "--quick").stdout
    rows = table(tmp_path / "out/accuracy-1/accuracy.csv")
    errors = {(row["flow"], row["scheme"], row["cells"]): float(row["L1 error of density"]) for row in rows}
    assert len(errors) == 3 * 4 * 2 and all(float(row["seconds"]) > 0 for row in rows)
    for flow, cells in [("vortex", "64x64"), ("Shu-Osher", "400"), ("helium", "96x24")]:
        assert 0 < errors[flow, "order 5", cells] < errors[flow, "order 2", cells] < errors[flow, "Runge-Kutta", cells]
    assert errors["vortex", "order 5", "64x64"] == pytest.approx(2.9e-4, rel=0.15)  # independent prototype
    assert "as a share of that of order 2" in printed and (tmp_path / "out/accuracy-1/accuracy.png").exists()
    assert "--overwrite" in shockmix("bench", "--accuracy", "-o", "out/accuracy-1", code=2).stderr
