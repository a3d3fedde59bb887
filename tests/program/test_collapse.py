"""A spherical bubble that collapses on a refined axisymmetric grid stays round."""

import pytest
from conftest import table

RAYS = {"axis": [2, 0], "diagonal": [2**0.5, 2**0.5], "equator": [0, 2]}
COLLAPSE = {
    "materials": {"water": {"eos": "stiffened", "gamma": 2.35, "p_inf": 1e9}, "air": "air"},
    "grid": {"lower": [0, 0], "upper": [16, 16], "cells": [64, 64], "geometry": "axisymmetric"},
    "refine": {"levels": 3, "shock": "none", "block_cells": [16, 16]},
    "boundaries": {"x": ["wall", "outflow"], "y": ["wall", "outflow"]},
    "initial": [
        {"material": "water", "density": 1000, "pressure": "5e6 - (5e6 - 3550)/max(sqrt(x^2 + y^2), 1)"},
        {"ball": {"center": [0, 0], "radius": 1}, "material": "air", "density": 1, "pressure": 3550},
    ],
    "time": {"end": "0.915*sqrt(1000/(5e6 - 3550))"},
    "measure": {
        "fronts": {
            name: {"from": start, "to": [0, 0], "field": "volume_fraction_air", "level": 0.5}
            for name, start in RAYS.items()
        }
    },
    "output": {"snapshots": 0},
}


@pytest.mark.usefixtures("mpi")
def test_the_radii_agree_at_rayleighs_time(shockmix, tmp_path, write_case):
    """Keller and Miksis's equation has 0.285. The paper's scheme spreads the radii over 0.084; half that is allowed."""
    shockmix("run", write_case(COLLAPSE), "-o", "out")
    last = table(tmp_path / "out/history.csv")[-1]
    radii = [2 - float(last[f"front_{name}_position"]) for name in RAYS]
    assert all(abs(radius - 0.285) < 0.084 for radius in radii) and max(radii) - min(radii) < 0.042, radii
