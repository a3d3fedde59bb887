"""Independent readers get back what was written."""

import json
import math

import h5py
import numpy as np
import pytest
from conftest import ODD_NAME, READERS, SMALL, paraview_series, settings, table
from PIL import Image


def ramps(dim):
    """Every field is its own function of position, on a grid with unequal spacings away from the origin."""
    z = " + 100*z" if dim == 3 else ""
    state = {"pressure": f"900 + x - 10*y{z}", "velocity": ["x*y", "x - y", "z"][:dim]}
    return {
        "materials": {"air": {"eos": "ideal", "gamma": 1.4}, ODD_NAME: {"eos": "ideal", "gamma": 1.6}},
        "grid": {"lower": [1, -2, 0.5][:dim], "upper": [2, 1, 0.75][:dim], "cells": [5, 3, 2][:dim]},
        "initial": [
            {"material": "air", "density": f"50 + x + 10*y{z}", **state},
            {"material": ODD_NAME, "density": f"50 + x + 10*y{z}", "share": "x/4", **state},
        ],
        "time": {"end": 0.3},
        "output": {"snapshots": 3},
    }


def expected_fields(dim):
    axes = [1.1 + 0.2 * np.arange(5), -1.5 + np.arange(3), 0.5625 + 0.125 * np.arange(2)][:dim]
    x, y, z = [*np.meshgrid(*axes[::-1], indexing="ij")[::-1], 0][:3]
    fields = {
        "density": 50 + x + 10 * y + 100 * z,
        "pressure": 900 + x - 10 * y + 100 * z,
        "velocity_x": x * y,
        "velocity_y": x - y,
        "volume_fraction_air": 1 - x / 4,
    }
    return axes, fields | ({"velocity_z": z} if dim == 3 else {})


TIMES = [0.3 * k / 3 for k in range(3)] + [0.3]


@pytest.mark.parametrize("dim", [2, 3])
def test_h5py_reads_values_scales_and_times(shockmix, write_case, tmp_path, dim):
    shockmix("run", write_case(ramps(dim)), "-o", "out")
    axes, fields = expected_fields(dim)
    with h5py.File(tmp_path / "out/snapshot_0000.h5") as file:
        assert (file.attrs["step"], file.attrs["format_version"]) == (0, 1)
        assert list(json.loads(file.attrs["case"])["materials"]) == ["air", ODD_NAME]
        assert "volume_fraction_" + ODD_NAME.replace("/", "%2F") in file
        for name, values in fields.items():
            assert file[name].dtype == np.float64 and file[name].shape == values.shape
            np.testing.assert_allclose(file[name][...], values, rtol=1e-13, equal_nan=False)
            for axis, centres in enumerate(axes):
                np.testing.assert_allclose(file[name].dims[dim - 1 - axis][0][...], centres, rtol=1e-14)
    assert [h5py.File(path).attrs["time"] for path in sorted((tmp_path / "out").glob("snapshot*.h5"))] == TIMES


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("reader_name", READERS)
def test_paraview_reads_the_series_after_a_move(shockmix, write_case, tmp_path, dim, reader_name):
    shockmix("run", write_case(ramps(dim)), "-o", "out")
    folder = (tmp_path / "out").rename(tmp_path / "moved")
    times = []
    for number, (time, grid, loaded) in enumerate(paraview_series(reader_name, folder / "snapshots.xdmf")):
        times.append(time)
        assert grid.GetBounds() == pytest.approx((1, 2, -2, 1, 0.5, 0.75) if dim == 3 else (1, 2, -2, 1, 0, 0))
        assert grid.GetNumberOfCells() == math.prod([5, 3, 2][:dim])
        with h5py.File(folder / f"snapshot_{number:04}.h5") as file:
            for name in expected_fields(dim)[1]:
                assert loaded[name].dtype == np.float64 and (loaded[name] == file[name][...].ravel()).all()
            for axis, name in enumerate(["velocity_x", "velocity_y", "velocity_z"]):
                assert (loaded["velocity"][:, axis] == (file[name][...].ravel() if axis < dim else 0)).all()
        assert loaded["volume_fraction_" + ODD_NAME] + loaded["volume_fraction_air"] == pytest.approx(1)
    assert times == TIMES


def test_xarray_joins_a_series_with_its_units(shockmix, write_case, tmp_path):
    import xarray

    shockmix("run", write_case(ramps(2)), "-o", "out", *settings("output.images=[]"))
    series = xarray.open_mfdataset(str(tmp_path / "out/snapshot_*.h5"))
    assert series.density.dims == ("time", "y", "x") and list(series.time) == TIMES
    np.testing.assert_allclose(series.density[0], expected_fields(2)[1]["density"], rtol=1e-13, equal_nan=False)
    units = {"time": "s", "x": "m", "density": "kg/m^3", "velocity_y": "m/s", "volume_fraction_air": "1"}
    assert {name: series[name].units for name in units} == units


def test_history_has_a_row_for_each_step(shockmix, write_case, tmp_path):
    shockmix("run", write_case(ramps(2)), "-o", "out")
    rows = table(tmp_path / "out/history.csv")
    assert list(rows[0]) == [
        "step",
        "time",
        "dt",
        "mass",
        "mass_air",
        "mass_" + ODD_NAME,
        "volume_air",
        "volume_" + ODD_NAME,
        "momentum_x",
        "momentum_y",
        "energy",
        "max_pressure",
    ]
    assert [int(row["step"]) for row in rows] == list(range(len(rows)))
    assert all(float(row["dt"]) > 0 for row in rows[1:]) and set(TIMES) <= {float(row["time"]) for row in rows}
    fields = expected_fields(2)[1]
    assert float(rows[0]["mass"]) == pytest.approx(0.2 * fields["density"].sum())
    assert float(rows[0]["momentum_y"]) == pytest.approx(0.2 * (fields["density"] * fields["velocity_y"]).sum())
    assert float(rows[0]["max_pressure"]) == pytest.approx(fields["pressure"].max())


@pytest.mark.parametrize(
    ("change", "times"),
    [
        (["time.end=1e-9", "output.snapshots=2"], [0, 5e-10, 1e-9]),
        (["output.snapshots=null", "output.times=[0.05, 0.12]"], [0, 0.05, 0.12, 0.2]),
        (["output.snapshots=0"], []),
    ],
)
def test_snapshot_times_are_hit_exactly(shockmix, tmp_path, change, times):
    shockmix("run", "sod", "-o", "out", *settings(*change))
    assert [h5py.File(path).attrs["time"] for path in sorted((tmp_path / "out").glob("snapshot*.h5"))] == times


def test_schlieren_shows_a_round_mirrored_bubble(shockmix, tmp_path):
    shockmix("run", *SMALL, "-o", "out", *settings("grid.cells=[1000,100]", "time.max_steps=0", "initial.2=null"))
    dark = np.asarray(Image.open(tmp_path / "out/schlieren_0000.png").convert("L")) < 200
    rows, columns = (np.flatnonzero(dark.sum(axis) > size) for axis, size in ((1, 900), (0, 180)))
    inside = dark[rows[0] + 4 : rows[-1] - 3, columns[0] + 4 : columns[-1] - 3]
    height, width = (np.ptp(np.flatnonzero(inside.any(axis))) for axis in (1, 0))
    diameter = (columns[-1] - columns[0]) * 0.05 / 0.445
    assert width == pytest.approx(diameter, abs=5) and height == pytest.approx(diameter, abs=5)
