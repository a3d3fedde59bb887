"""Arrays that users write with h5py are read right, or their fault is named."""

import h5py
import numpy as np
import pytest
from conftest import datasets

X, Y = (np.arange(8) + 0.5) / 4, (np.arange(4) + 0.5) / 4
DENSITY, U, V = 1 + X + 2 * Y[:, None], 0.1 * X + 0 * Y[:, None], 0 * X - 0.2 * Y[:, None]
CLEAN = {"x": X, "y": Y, "density": DENSITY, "pressure": np.ones((4, 8)), "velocity_x": U, "velocity_y": V}
STILL = CLEAN | {"velocity_x": None, "velocity_y": None}
CASE = {
    "materials": {"gas": {"eos": "ideal", "gamma": 1.4}},
    "grid": {"lower": [0, 0], "upper": [2, 1], "cells": [8, 4]},
    "initial": [{"file": "mine.h5"}],
    "time": {"end": 1, "max_steps": 0},
    "output": {"images": []},
}


def transposed(arrays):
    return {name: values if values is None else values.T for name, values in arrays.items()}


@pytest.fixture
def start(shockmix, write_case, tmp_path):
    def start(arrays, code=0, edit=None, **options):
        with h5py.File(tmp_path / "mine.h5", "w") as file:
            for name, values in arrays.items():
                if values is not None:
                    file.create_dataset(name, data=values, **options)
            if edit:
                edit(file)
        return shockmix("run", write_case(CASE), "-o", "out", code=code).stderr

    return start


@pytest.mark.parametrize(
    ("arrays", "options"),
    [
        (CLEAN, {}),
        (CLEAN, {"compression": "gzip", "shuffle": True}),
        (CLEAN, {"dtype": ">f4"}),
        (CLEAN | {"x": None, "y": None}, {}),
        ({name.title(): values for name, values in CLEAN.items()}, {}),
        (STILL | {"u": U, "v": V}, {}),
        (STILL | {"vx": U, "vy": V}, {}),
        (STILL | {"velocity": np.stack([U, V], -1)}, {}),
        (STILL | {"velocity": np.stack([U, V, 0 * U])}, {}),
        (STILL | {"U": np.stack([U, V])}, {}),
    ],
)
def test_a_plain_file_gives_the_clean_result(start, tmp_path, arrays, options):
    assert start(arrays, **options) == ""
    fields = datasets(tmp_path / "out/snapshot_0000.h5")
    for name, values in CLEAN.items():
        np.testing.assert_allclose(fields[name], values, rtol=1e-6, equal_nan=False)


@pytest.mark.parametrize(
    ("arrays", "warning"),
    [
        (STILL | {"flow_x": U}, "has flow_x, which shockmix does not read"),
        (STILL | {"velocity/x": U}, "has no velocity_x or velocity_y"),
        (STILL | {"v": V}, "has v, which"),
        (CLEAN | {"u": U}, "has u, which"),
        (CLEAN | {"volume_fraction_gaz": 0 * U}, "has volume_fraction_gaz"),
        (CLEAN | {"y": None}, "has the coordinate x but no y"),
        ({"density": DENSITY[:3], "pressure": DENSITY[:3]}, "stretched"),
        (CLEAN | {"x": 70 * X, "y": 70 * Y}, "other units"),
    ],
)
def test_what_is_not_read_or_is_guessed_is_named(start, arrays, warning):
    assert warning in start(arrays)


def attach_x_to_rows(file):
    file["x"].make_scale()
    file["density"].dims[0].attach_scale(file["x"])


@pytest.mark.parametrize(
    ("arrays", "options", "cause"),
    [
        (transposed(CLEAN), {}, "transposed"),
        (transposed(CLEAN | {"x": None, "y": None}), {}, "transposed"),
        (
            {"x": 2 * Y, "y": Y, "density": DENSITY[:, :4], "pressure": DENSITY[:, :4]},
            {"edit": attach_x_to_rows},
            "transposed",
        ),
        (CLEAN | {"x": None}, {}, "has the coordinate y but no x"),
        (CLEAN | {"x": 1e3 * X, "y": 1e3 * Y}, {}, "millimetres"),
        (CLEAN | {"x": np.linspace(0, 200, 8), "y": np.linspace(0, 100, 4)}, {}, "centimetres"),
        (CLEAN | {"x": X + 1}, {}, "reach only from x = 1 to 3"),
        (CLEAN | {"y": Y[::-1]}, {}, "reverse it"),
        (CLEAN | {"x": np.linspace(0, 2, 9)}, {}, "not of faces"),
        (CLEAN | {"x": 10 * U}, {}, "its x is shaped [4, 8]"),
        (CLEAN | {"velocity_x": U[:, 1:]}, {}, "velocity_x is shaped [4, 7]"),
        (STILL | {"velocity": U}, {}, "velocity is shaped [4, 8]"),
        (STILL | {"u": U, "vx": U}, {}, "u and vx could each be velocity_x"),
        (CLEAN | {"density": None, "rho": DENSITY}, {}, "no dataset density; its other names are pressure, rho"),
        (CLEAN | {"pressure": DENSITY.astype(complex)}, {}, "pressure cannot be read as real numbers"),
        (CLEAN | {"pressure": np.where(U > 0.1, np.nan, 1)}, {}, "pressure nan"),
        (CLEAN, {"compression": "lzf"}, "filter lzf"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_cause(start, tmp_path, arrays, options, cause):
    assert cause in start(arrays, code=2, **options)
    assert not (tmp_path / "out").exists()
