"""exact, verify, measure, study, render, and starting from a file."""

import json
import math
import re
import shutil

import h5py
import numpy as np
import pytest
from conftest import ROOT, SMALL, contents, datasets, read_case, settings, summary, table
from PIL import Image

GASES = {"air": {"eos": "ideal", "gamma": 1.4, "cv": 2}, "light": {"eos": "ideal", "gamma": 1.6, "cv": 5}}


def drifting_ball(velocity=(1, 0.5)):
    state = {"pressure": 1, "velocity": list(velocity)}
    return {
        "materials": GASES,
        "grid": {"lower": [0, 0], "upper": [2, 1.5], "cells": [80, 60]},
        "initial": [
            {"material": "air", "density": 1, **state},
            {"ball": {"center": [0.5, 0.5], "radius": 0.3}, "material": "light", "density": 0.25, **state},
        ],
        "time": {"end": 0.5},
        "output": {"snapshots": 2},
    }


def test_every_shipped_1d_case_verifies(shockmix, tmp_path):
    shockmix("verify", "--quick", "-o", "out")
    rows = table(tmp_path / "out/verify.csv")
    assert len(rows) > 200 and all(row["outcome"] == "ok" and row["source"] for row in rows)
    assert (tmp_path / "out/sod-exact.png").exists()


@pytest.mark.parametrize(
    ("name", "cells", "source", "count"),
    [("helium-cylinder", [600, 60], "Quirk and Karni", 6), ("quirk-duct", [600, 20], "theory", 4)],
)
def test_a_coarse_plane_flow_verifies(shockmix, tmp_path, write_case, name, cells, source, count):
    case = read_case(ROOT / f"cases/{name}.json")
    case["grid"]["cells"] = cells
    case["expect"] = [entry for entry in case["expect"] if source in entry["source"]]
    shockmix("verify", write_case(case), "-o", "out")
    assert [row["outcome"] for row in table(tmp_path / "out/verify.csv")] == ["ok"] * count


@pytest.mark.parametrize(
    "entry",
    [
        {"quantity": "max.density", "value": 1.1, "relative": 0.05},
        {"quantity": "max.density", "within": {"box": {"lower": [2], "upper": [3]}}, "at_most": 9},
        {"quantity": "max_error.density", "reference": "sqrt(x - 0.5)", "at_most": 9},
        {"quantity": "mass", "time": 7, "at_least": 0},
    ],
)
def test_verify_fails_on_a_miss_and_on_nan_or_missing_values(shockmix, entry):
    assert (
        "MISS"
        in shockmix("verify", "sod", *settings("expect=" + json.dumps([entry | {"source": "none"}])), code=1).stdout
    )


def test_exact_writes_the_files_of_a_run(shockmix, tmp_path):
    assert "0.303130178" in shockmix("exact", "sod", "-o", "out").stdout
    profile = datasets(tmp_path / "out/snapshot_0001.h5")
    speed = (profile["x"][150] - 0.5) / 0.2
    assert profile["velocity_x"][150] == pytest.approx((1.4**0.5 + speed) / 1.2, rel=1e-9)
    assert "cavitate" in shockmix("exact", "sod", *settings("initial.1.velocity=[20]"), code=2).stderr


def test_measurements_of_a_drifting_ball(shockmix, write_case, tmp_path):
    line = {"from": [0, 0.25], "to": [2, 1.25], "field": "volume_fraction_light"}
    case = drifting_ball() | {
        "measure": {
            "probes": {"p": [1.1, 0.8]},
            "fronts": {"rear": line | {"level": 0.5, "fit": ["arrival - 0.2", "arrival"]}, "none": line | {"level": 2}},
            "regions": {"ball": {"material": "light"}, "corner": {"box": {"lower": [1.51, -1], "upper": [3, 0.26]}}},
            "events": {
                "arrival": {"column": "probe_p_density", "level": 0.625},
                "never": {"column": "max_pressure", "level": 2},
            },
        }
    }
    assert (
        "missing"
        in shockmix("run", write_case(case), "-o", "out", *settings("output.plots=[region_ball_volume]")).stdout
    )
    found, last = summary(tmp_path / "out"), table(tmp_path / "out/history.csv")[-1]
    speed = math.hypot(1, 0.5)
    assert found["events"] == {"arrival": pytest.approx((math.hypot(0.6, 0.3) - 0.3) / speed, abs=0.01), "never": None}
    assert found["fronts"] == {"rear": {"speed": pytest.approx(speed, rel=0.01)}, "none": {"speed": None}}
    assert last["front_none_position"] == ""
    expected = {
        "probe_p_pressure": 1,
        "probe_p_velocity_y": 0.5,
        "region_ball_volume": 0.09 * math.pi,
        "region_ball_mass": 0.0225 * math.pi,
        "region_ball_centroid_x": 1,
        "region_ball_centroid_y": 0.75,
        "region_ball_max_pressure": 1,
        "region_corner_mass": 0.49 * 0.26,
    }
    assert {name: float(last[name]) for name in expected} == pytest.approx(expected, rel=1e-3)
    assert float(last["region_ball_extent_x"]) == pytest.approx(0.6, abs=0.026)
    assert (tmp_path / "out/fronts.png").exists() and (tmp_path / "out/history.png").exists()


def test_derived_fields_and_circulation_of_a_rigid_rotation(shockmix, write_case, tmp_path):
    case = drifting_ball(("-3*y", "3*x")) | {
        "measure": {"regions": {"disc": {"ball": {"center": [1, 0.7], "radius": 0.5}}}}
    }
    shockmix(
        "run",
        write_case(case),
        "-o",
        "out",
        *settings("time.max_steps=0", "output.fields=[vorticity,speed,sound_speed,thermal_energy,temperature]"),
    )
    fields = datasets(tmp_path / "out/snapshot_0000.h5")
    assert float(table(tmp_path / "out/history.csv")[0]["region_disc_circulation"]) == pytest.approx(
        6 * math.pi / 4, rel=1e-3
    )
    at_centre = {
        name: fields[name][20, 20] for name in ("vorticity", "speed", "sound_speed", "thermal_energy", "temperature")
    }
    assert at_centre == pytest.approx(
        {
            "vorticity": 6,
            "speed": 3 * 0.5125 * 2**0.5,
            "sound_speed": 6.4**0.5,
            "thermal_energy": 4 / 0.6,
            "temperature": 4 / 3,
        }
    )


def test_study_reports_second_order_and_does_not_redo_runs(shockmix, tmp_path):
    command = ["study", "sound-wave", "-o", "out", "--vary", "grid.cells=[64],[128],[256],[512]"]
    shockmix(*command)
    assert float(table(tmp_path / "out/study.csv")[2]["order"]) == pytest.approx(2, abs=0.15)
    before = contents(tmp_path / "out/cells=64")
    assert shockmix(*command).stdout.count("done before") == 4
    assert "another case" in shockmix(*command, *settings("scheme.limiter=minmod"), code=2).stderr
    assert contents(tmp_path / "out/cells=64") == before and (tmp_path / "out/study.png").exists()


def test_study_keeps_the_other_runs_when_one_fails(shockmix, tmp_path):
    shockmix("study", "aluminum-impact", "-o", "out", "--vary", "initial.1.velocity=[-100],[9000],[-200]", code=1)
    assert [row["status"] for row in table(tmp_path / "out/study.csv")] == ["done", "failed", "done"]
    broken = tmp_path / "out/velocity=9000"
    assert summary(broken)["status"] == "failed" and re.search(
        r"step \d+, at time .* x = .* pressure", summary(broken)["error"]
    )
    assert np.isfinite(datasets(broken / "last_good.h5")["pressure"]).all()


def test_render_draws_what_the_run_drew(shockmix, tmp_path):
    image = {
        "field": "pressure",
        "below": {"field": "vorticity", "range": [-9e3, 9e3]},
        "range": [1e5, 2e5],
        "interface": True,
    }
    shockmix("run", *SMALL, "-o", "out", *settings("output.snapshots=2", "output.images=" + json.dumps([image])))
    shockmix("render", "out/snapshot_0001.h5")
    drawn, redrawn = (
        np.asarray(Image.open(tmp_path / folder / "pressure_0001.png"), int) for folder in ("out", "out/render")
    )
    assert drawn.std() > 20 and (drawn == redrawn).all()
    assert "--overwrite" in shockmix("render", "out/snapshot_0001.h5", code=2).stderr
    assert "output.fields" in shockmix("render", "out/snapshot_0001.h5", "--field", "sound_speed", code=2).stderr
    assert "cannot be drawn" in shockmix("render", "out/summary.json", code=2).stderr


def test_render_holds_one_range_over_a_series_of_slices(shockmix, tmp_path):
    shockmix("run", "helium-sphere", "-o", "out", *settings("grid.cells=[40,8,8]", "output.snapshots=2"))
    shockmix(
        "render", *sorted((tmp_path / "out").glob("snapshot*.h5")), "--field", "pressure", "--set", 'slice={"y": 0.01}'
    )
    bars = [np.asarray(Image.open(path))[:, -150:] for path in sorted((tmp_path / "out/render").glob("*.png"))]
    assert len(bars) == 3 and bars[0].std() > 0 and (bars[0] == bars[2]).all()


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
def test_a_movie_takes_any_name(shockmix, tmp_path):
    shockmix(
        "run", *SMALL, "--output=-a%d b", *settings("output.images.0.movie=true", "output.images.0.name=$(touch x)/..")
    )
    (movie,) = (tmp_path / "-a%d b").glob("*.mp4")
    assert movie.read_bytes()[4:8] == b"ftyp" and not (tmp_path / "x").exists()


def test_a_run_starts_from_our_own_snapshot(shockmix, write_case, tmp_path):
    shockmix("run", write_case(drifting_ball()), "-o", "first")
    shockmix(
        "run",
        "case.json",
        "-o",
        "second",
        *settings('initial=[{"file": "first/snapshot_0001.h5"}]', "time.max_steps=0"),
    )
    first, second = datasets(tmp_path / "first/snapshot_0001.h5"), datasets(tmp_path / "second/snapshot_0000.h5")
    for name in ("density", "pressure", "velocity_y", "volume_fraction_light"):
        np.testing.assert_allclose(second[name], first[name], atol=1e-13, equal_nan=False)


def test_a_run_starts_from_a_users_file_on_another_grid(shockmix, write_case, tmp_path):
    x, y = np.linspace(0, 2, 7), np.linspace(0, 1.5, 4) ** 2
    with h5py.File(tmp_path / "mine.h5", "w") as file:
        file.update(
            {
                "x": x,
                "y": y,
                "density": 1 + x + 2 * y[:, None],
                "pressure": np.ones((4, 7), int),
                "volume_fraction_air": x / 2 + 0 * y[:, None],
            }
        )
    name = write_case(drifting_ball() | {"initial": [{"file": "mine.h5"}]})
    shockmix("run", name, "-o", "out", *settings("time.max_steps=0"))
    fields = datasets(tmp_path / "out/snapshot_0000.h5")
    np.testing.assert_allclose(fields["density"], 1 + fields["x"] + 2 * fields["y"][:, None], equal_nan=False)
    np.testing.assert_allclose(fields["volume_fraction_light"][0], 1 - fields["x"] / 2, equal_nan=False)
    assert "reach only" in shockmix("run", name, *settings("grid.upper=[3,1]"), code=2).stderr
    assert "lost.h5" in shockmix("check", name, *settings("initial.0.file=lost.h5"), code=2).stderr
