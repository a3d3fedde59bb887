"""A flow that is carried from a snapshot to another grid keeps what it holds."""

import json
import math
import random

import h5py
import numpy as np
import pytest
from conftest import datasets, settings, summary, table

WATER = {"material": "water", "density": 1000, "pressure": 1e5}
AIR = {"material": "air", "density": 1.2, "pressure": 1e5}
BUBBLE = {
    "materials": {"air": "air", "water": "water-stiffened"},
    "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [32, 32]},
    "boundaries": {"x": "wall", "y": "wall"},
    "initial": [WATER, AIR | {"ball": {"center": [0.5, 0.5], "radius": 0.25}}],
    "time": {"end": 1e-4},
    "output": {"snapshots": 1, "images": []},
}
SHOCKED = BUBBLE | {
    "initial": [*BUBBLE["initial"], {"shock": {"at": 0.2, "toward": "+x", "pressure": 1e9}}],
    "time": {"end": 2e-4},
}
GAS = {"material": "gas", "density": 1}
BLAST = {
    "materials": {"gas": {"eos": "ideal", "gamma": 1.4}},
    "grid": {"lower": [0], "upper": [0.5], "cells": [500], "geometry": "spherical"},
    "initial": [GAS | {"pressure": 1e-3}, GAS | {"pressure": 1e3, "ball": {"center": [0], "radius": 0.04}}],
    "time": {"end": 0.02},
    "output": {"snapshots": 1, "images": []},
}


@pytest.fixture
def run(shockmix, write_case, tmp_path):
    def run(case, folder, *changes, source=None, **placement):
        """Runs a case, from the last snapshot of the folder `source` if there is one."""
        if source:
            last = max((tmp_path / source).glob("snapshot_*.h5"))
            case = case | {"initial": [{"file": str(last), **placement}]}
        shockmix("run", write_case(case), "-o", folder, *settings(*changes))
        return tmp_path / folder

    return run


def totals(folder, row):
    values = table(folder / "history.csv")[row]
    return {name: float(values[name]) for name in values if name.startswith(("mass", "momentum", "energy"))}


def assert_carried_over(old, new, tolerance=1e-10):
    before, after = totals(old, -1), totals(new, 0)
    momentum = max(abs(before[name]) for name in before if name.startswith("momentum"))
    assert before.keys() == after.keys()
    for name, value in before.items():
        assert abs(after[name] - value) <= tolerance * (momentum + 1e3 if "momentum" in name else abs(value)), name


def test_a_bubble_at_rest_stays_so_on_finer_and_coarser_grids(run):
    last = run(BUBBLE, "first")
    for cells in (64, 50, 32):
        folder = run(BUBBLE, str(cells), f"grid.cells=[{cells},{cells}]", source=last)
        assert_carried_over(last, folder)
        for fields in map(datasets, folder.glob("snapshot_*.h5")):
            assert np.abs(fields["pressure"] / 1e5 - 1).max() < 1e-9
            assert np.hypot(fields["velocity_x"], fields["velocity_y"]).max() < 1e-9
        assert summary(folder)["warnings"] == []
        last = folder


TORN = [
    "scheme.min_pressure=2300",
    "time.end=1e-4",
    f"initial={json.dumps([WATER | {'velocity': ['100*(x - 0.5)', 0]}, BUBBLE['initial'][1]])}",
]
GASES = ['materials={"air": "air", "water": "helium"}', "initial.0.density=0.166", "initial.2.shock.pressure=2e5"]


@pytest.mark.parametrize(
    "changes",
    [
        [],
        ["grid.geometry=axisymmetric"],
        ["materials.water=water-jwl", "initial.0.density=1004"],
        TORN,
        [*GASES, "model=mass-fraction"],
        ["grid.cells=[16,16]", 'refine={"levels": 2, "block_cells": [8, 8]}', "output.level=1"],
    ],
)
def test_a_shocked_bubble_keeps_each_mass_its_momentum_and_energy(run, request, changes):
    if any("refine" in change for change in changes):
        request.getfixturevalue("mpi")
    last, dice = run(SHOCKED, "first", *changes), random.Random(17)
    if changes == TORN:
        assert datasets(last / "snapshot_0001.h5")["uncut_pressure"].min() < -1e6
    for number in range(3):
        cells = [2 * dice.randint(5, 25), 2 * dice.randint(5, 25)]
        kept = [change for change in changes if not change.startswith(("initial", "refine", "output"))]
        refined = changes[1:2] if number == 1 and len(changes) == 3 and "refine" in changes[1] else []
        folder = run(SHOCKED, str(number), *kept, *refined, f"grid.cells={cells}", "time.max_steps=2", source=last)
        assert_carried_over(last, folder)
        last = folder


def test_a_smooth_flow_carries_over_at_second_order(run):
    wave = GAS | {"density": "2 + sin(2*pi*x)", "pressure": "3 + cos(2*pi*x)", "velocity": ["sin(2*pi*x + 1)"]}
    case = BLAST | {
        "grid": {"lower": [0], "upper": [1], "cells": [1]},
        "initial": [wave],
        "time": {"end": 1, "max_steps": 0},
    }
    errors = []
    for cells in (40, 80):
        coarse = run(case, f"coarse{cells}", f"grid.cells=[{cells}]")
        fields = datasets(run(case, f"fine{cells}", "grid.cells=[1000]", source=coarse) / "snapshot_0000.h5")
        errors.append(np.abs(fields["pressure"] - 3 - np.cos(2 * np.pi * fields["x"])).mean())
    assert math.log2(errors[0] / errors[1]) > 1.8


def test_a_snapshot_without_mass_fractions_opens_with_a_warning(run):
    old = run(SHOCKED, "old", "output.fields=[density,pressure,velocity,volume_fraction]")
    new = run(SHOCKED, "new", "grid.cells=[50,50]", "time.max_steps=0", source=old)
    assert "has no mass_fraction_NAME" in " ".join(summary(new)["warnings"])
    for name in ("mass", "energy"):
        assert totals(new, 0)[name] == pytest.approx(totals(old, -1)[name], rel=1e-10)


def test_an_edit_at_the_root_of_a_refined_snapshot_counts(run, mpi):
    refine = ["grid.cells=[16,16]", 'refine={"levels": 1, "block_cells": [8, 8]}', "time.max_steps=0"]
    old = run(BUBBLE, "old", *refine)
    with h5py.File(old / "snapshot_0000.h5", "r+") as file:
        file["velocity_x"][...] = 3
    new = run(BUBBLE, "new", *refine, source=old)
    assert datasets(new / "snapshot_0000.h5")["velocity_x"] == pytest.approx(3)
    assert "edited" in " ".join(summary(new)["warnings"])


def shock_radius(r, pressure):
    """Where the pressure has fallen to half of its peak, at the front."""
    n = np.flatnonzero(pressure > pressure[np.argmax(np.gradient(-pressure)) - 3 :].max() / 2)[-1]
    return (r[n] + r[n + 1]) / 2


def test_a_spherical_blast_goes_on_in_an_axisymmetric_grid(run):
    line = run(BLAST, "line")
    plane = {"lower": [0.5, 0], "upper": [1.5, 0.5], "cells": [100, 50], "geometry": "axisymmetric"}
    ring = run(BLAST | {"grid": plane}, "ring", source=line, center=[1, 0])
    still = (math.pi / 4 - math.pi / 6) * 1e-3 / 0.4  # The cylinder holds this much more of the gas at rest.
    assert totals(ring, 0)["energy"] == pytest.approx(totals(line, -1)["energy"] + still, rel=1e-3)
    assert summary(ring)["warnings"] == []

    whole, fields = (
        datasets(run(BLAST, "whole", "time.end=0.04") / "snapshot_0001.h5"),
        datasets(ring / "snapshot_0001.h5"),
    )
    radius, p, n = shock_radius(whole["x"], whole["pressure"]), fields["pressure"], np.arange(50)
    for r, ray in [(fields["y"], p[0, 50:]), (fields["y"], p[:, 50]), (fields["y"] * 2**0.5, p[n, 49 - n])]:
        assert shock_radius(r, ray) == pytest.approx(radius, abs=0.01)


CUBE = {"lower": [-0.5] * 3, "upper": [0.5] * 3, "cells": [10, 11, 12]}
SQUARE = {"lower": [-0.5] * 2, "upper": [0.5] * 2, "cells": [20, 22]}
RINGS = {"lower": [-0.5, 0], "upper": [0.5, 0.5], "cells": [20, 10], "geometry": "axisymmetric"}


@pytest.mark.parametrize(
    ("geometry", "dim", "grid", "placement", "round_axes"),
    [
        ("spherical", 1, CUBE, {"center": [0.05, 0, -0.1]}, "xyz"),
        ("axisymmetric", 1, SQUARE, {"center": [0.1, 0.05]}, "xy"),
        ("axisymmetric", 1, RINGS, {}, "y"),
        ("axisymmetric", 1, CUBE, {"axis": "y"}, "xz"),
        ("axisymmetric", 2, CUBE, {}, "xyz"),
        ("axisymmetric", 2, CUBE, {"axis": "z", "center": [0.1, 0, 0]}, "xyz"),
        ("cartesian", 2, CUBE, {}, "xy"),
        ("cartesian", 2, CUBE, {"axis": "x"}, "yz"),
    ],
)
def test_a_flow_of_fewer_dimensions_is_turned_or_drawn_out(run, geometry, dim, grid, placement, round_axes):
    """A ball of dense gas expands with u = r, over a background that the file must leave alone beyond its reach."""
    own = {"lower": [0], "upper": [0.35], "cells": [70]} if dim == 1 else RINGS if geometry != "cartesian" else SQUARE
    ball = GAS | {
        "density": 5,
        "pressure": 9,
        "velocity": ["x", "y"][:dim],
        "ball": {"center": [0] * dim, "radius": 0.3},
    }
    case = BLAST | {"initial": [GAS | {"pressure": 1}, ball], "time": {"end": 1, "max_steps": 0}}
    old = run(case | {"grid": own | {"geometry": geometry}}, "old")
    regions = [GAS | {"pressure": 1}, {"file": "old/snapshot_0000.h5", **placement}]
    new = run(case | {"grid": grid, "initial": regions}, "new")
    before, after = totals(old, 0), totals(new, 0)
    volume = [float(table(folder / "history.csv")[0]["volume_gas"]) for folder in (old, new)]
    assert after["mass"] - volume[1] == pytest.approx(before["mass"] - volume[0], rel=1e-3)
    assert after["energy"] - 2.5 * volume[1] == pytest.approx(before["energy"] - 2.5 * volume[0], rel=1e-3)

    fields, axes = datasets(new / "snapshot_0000.h5"), "xyz"[: len(grid["cells"])]
    inside = fields["density"] > 4.999
    places = np.meshgrid(*[fields[axis] for axis in axes[::-1]], indexing="ij")[::-1]
    assert inside.sum() > 10
    for axis, place, center in zip(axes, places, placement.get("center", [0, 0, 0]), strict=False):
        due = (place - center) * (axis in round_axes)
        assert np.abs(fields["velocity_" + axis] - due)[inside].max() < 0.02


def test_a_file_of_fewer_dimensions_leaves_what_lies_beyond_it(run):
    run(BLAST, "line", "time.max_steps=0", "grid.upper=[0.2]")
    regions = [GAS | {"density": 7, "pressure": 1e-3}, {"file": "line/snapshot_0000.h5"}]
    new = run(BLAST | {"grid": RINGS, "initial": regions}, "new", "time.max_steps=0")
    assert totals(new, 0)["mass"] == pytest.approx(7 * math.pi / 4 - 6 * 4 / 3 * math.pi * 0.2**3, rel=1e-4)


@pytest.mark.parametrize(
    ("grid", "placement", "cause"),
    [
        (SQUARE, {}, "axisymmetric"),
        (RINGS, {"center": [0, 0.1]}, "on the grid's axis"),
        (CUBE, {"axis": "x"}, "takes no `axis`"),
    ],
)
def test_a_placement_that_cannot_be_is_named(run, shockmix, write_case, grid, placement, cause):
    run(BLAST, "line", "time.max_steps=0")
    case = BLAST | {"grid": grid, "initial": [{"file": "line/snapshot_0000.h5", **placement}]}
    assert cause in shockmix("check", write_case(case), code=2).stderr
