"""A run says when it is not to be trusted, and the default choices survive a restart."""

import json

import pytest
from conftest import same_bits, settings, summary

BUBBLE = ["bubble-growth", *settings("grid.cells=[100]", "time.end=4e-3", "output.images=[]", "output.plots=null")]
PULLED_APART = {
    "materials": {"water": "water-linear-shock"},
    "grid": {"lower": [0], "upper": [1], "cells": [100]},
    "initial": [{"material": "water", "density": 1000, "pressure": 1e5, "velocity": ["x < 0.5 ? -300 : 300"]}],
    "time": {"end": 1e-4},
    "output": {"snapshots": 0},
}


def warnings_of(shockmix, tmp_path, *arguments):
    said = shockmix("run", *arguments, "-o", "out", "--overwrite").stderr
    warnings = summary(tmp_path / "out")["warnings"]
    assert all(said.count(warning) == 1 for warning in warnings)
    return "\n".join(warnings)


def test_a_sound_run_has_no_warnings(shockmix, tmp_path):
    assert warnings_of(shockmix, tmp_path, *BUBBLE) == ""
    assert json.loads(shockmix("check", *BUBBLE, "--json").stdout)["warnings"] == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("model=volume-fraction", "take scheme.relaxation pressure"),
        ("boundaries.x=outflow", "take open"),
        ("parameters.R=1e-3", "not resolved"),
    ],
)
def test_check_and_run_warn_of_a_choice_that_is_far_off(shockmix, tmp_path, change, words):
    assert words in shockmix("check", *BUBBLE, "--set", change).stderr
    assert words in warnings_of(shockmix, tmp_path, *BUBBLE, "--set", change)


def test_single_precision_with_a_tait_liquid_is_warned_of(shockmix, tmp_path):
    single = settings("grid.cells=[50,20]", "scheme.precision=single", "output.images=[]")
    assert "pure Tait liquid" in warnings_of(shockmix, tmp_path, "air-cavity", *single)


def test_a_side_whose_pressure_drifts_is_named(shockmix, tmp_path):
    assert "the high x side had drifted" in warnings_of(shockmix, tmp_path, *BUBBLE, "--set", "boundaries.x=outflow")


def test_a_material_that_leaves_its_range_is_named(shockmix, tmp_path, write_case):
    assert "water left the range" in warnings_of(shockmix, tmp_path, write_case(PULLED_APART))


def test_only_a_cut_off_that_adds_energy_is_warned_of(shockmix, tmp_path, write_case):
    cut_off = [write_case(PULLED_APART), *settings("scheme.min_pressure=2300", "materials.water=water-stiffened")]
    assert warnings_of(shockmix, tmp_path, *cut_off) == ""
    assert "has added energy" in warnings_of(shockmix, tmp_path, *cut_off, "--set", "model=volume-fraction")


def test_a_time_step_that_collapses_is_reported_with_its_place(shockmix, tmp_path):
    thin = settings("initial.1.density=1e-9", "initial.1.pressure=1e-9", "time.max_steps=100", "model=volume-fraction")
    warnings = warnings_of(shockmix, tmp_path, "sod", *thin)
    assert "the time step had fallen" in warnings and "at x = 0.5" in warnings


def test_open_sides_and_warnings_go_on_from_a_checkpoint(shockmix, tmp_path):
    bubble = [*BUBBLE, *settings("parameters.R=8e-3")]
    shockmix("run", *bubble, "-o", "whole")
    shockmix("run", *bubble, "--set", "time.max_steps=333", "-o", "parts")
    shockmix("run", *bubble, "--resume", "-o", "parts")
    last = [max((tmp_path / name).glob("snapshot_*.h5")) for name in ("whole", "parts")]
    assert same_bits(*last)
    assert summary(tmp_path / "whole")["warnings"] == summary(tmp_path / "parts")["warnings"] != []


def test_a_run_resumes_with_the_scheme_and_sides_that_it_started_with(shockmix, tmp_path):
    earlier = settings("model=volume-fraction", "boundaries.x=outflow")
    shockmix("run", *BUBBLE, *earlier, "-o", "whole")
    shockmix("run", *BUBBLE, *earlier, "--set", "time.max_steps=50", "-o", "parts")
    shockmix("run", *BUBBLE, "--resume", "-o", "parts")
    assert same_bits(*(max((tmp_path / name).glob("snapshot_*.h5")) for name in ("whole", "parts")))


def test_a_study_knows_its_runs_from_before_there_were_choices(shockmix, tmp_path):
    study = ["study", *BUBBLE, "--vary", "parameters.R=0.04,0.05", "-o", "out"]
    shockmix(*study, *settings("model=volume-fraction", "boundaries.x=outflow"))
    for record in (tmp_path / "out").glob("*.case"):
        case = json.loads(record.read_text())
        for key in ("relaxation", "wave_speeds", "safeguards", "shock_fix"):
            del case["scheme"][key]
        record.write_text(json.dumps(case))
    assert shockmix(*study).stdout.count("done before") == 2


def test_check_gives_temperatures_the_numbers_of_a_cell_and_the_limit_of_the_step(shockmix):
    real = settings("materials.air.viscosity=1.8e-5", "physics.surface_tension=0.072")
    result = shockmix("check", "water-column", *real, "--json")
    found = json.loads(result.stdout)
    air, water, shocked = found["states"]
    speed, width = shocked["velocity"][0], 0.024 / 800
    assert air["temperature"] == pytest.approx(1e5 / (0.4 * 717.6 * 1.2))
    assert air["cell_reynolds"] == pytest.approx(1.2 * speed * width / 1.8e-5) and "cell_reynolds" not in water
    assert water["cell_weber"] == pytest.approx(1000 * speed**2 * width / 0.072) and "temperature" not in water
    assert (found["time_step_limit"], found["diffusion_passes"]) == ("sound", 1)
    assert "hides the fluid's" in result.stderr

    for case, change, limit in [
        ("couette", "parameters.mu=10", "viscosity"),
        ("couette", "parameters.k=100", "heat conduction"),
        ("error-function", "physics.diffusivity=1", "diffusion"),
        ("laplace-drop", "physics.surface_tension=1e5", "surface tension"),
    ]:
        result = shockmix("check", case, *settings(change))
        assert f"{limit} limits the time step" in result.stdout and "hides" not in result.stderr
    assert "slips along a no-slip wall" in shockmix("check", "sod", *settings("boundaries.x=No_Slip")).stderr
    sod = json.loads(shockmix("check", "sod", *settings("materials.gas.viscosity=1"), "--json").stdout)
    assert sod["states"][0]["cell_reynolds"] == pytest.approx(0.927 / 400, rel=0.3)  # the exact star velocity


def test_a_viscous_flow_is_not_held_to_the_solution_of_eulers_equations(shockmix):
    assert "without viscosity" in shockmix("exact", "sod", *settings("materials.gas.viscosity=0.01"), code=2).stderr
