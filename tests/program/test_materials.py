"""Built-in materials: their physics against their sources, and how a case names and overrides them."""

import json
import math
import re

import h5py
import pytest
from conftest import ROOT, SMALL, datasets, same_bits, settings, table
from pytest import approx

GAS_CONSTANT = 8.314462618


def tube(material, **state):
    return {
        "materials": {"it": material},
        "grid": {"lower": [0], "upper": [1], "cells": [8]},
        "initial": [{"material": "it", **state}],
        "time": {"end": 1e-6},
    }


@pytest.fixture
def info(shockmix):
    return json.loads(shockmix("info", "--json").stdout)


@pytest.fixture
def check(shockmix, write_case):
    return lambda case, *given: json.loads(shockmix("check", write_case(case), "--json", *settings(*given)).stdout)


@pytest.fixture
def shocked(check):
    def state(name, density, pressure, shock_pressure):
        case = tube(name, density=density, pressure=pressure)
        case["initial"].append({"shock": {"at": 0.5, "toward": "+x", "pressure": shock_pressure}})
        return check(case)["states"][1]

    return state


# Molar masses in g/mol, and the real gases' sound speeds at 298.15 K and 101325 Pa in CoolProp 6.6.
@pytest.mark.parametrize(
    "name, molar_mass, sound_speed, tolerance",
    [("air", 28.965, 346.25, 1e-3), ("helium", 4.0026, 1016.44, 1e-3), ("sf6", 146.055, 134.98, 1e-2)],
)
def test_a_pure_gas_has_its_molar_mass_and_sound_speed(check, name, molar_mass, sound_speed, tolerance):
    per_mass = 1000 * GAS_CONSTANT / molar_mass
    report = check(tube(name, density=101325 / (per_mass * 298.15), pressure=101325))
    gas = report["case"]["materials"]["it"]
    assert gas["cv"] * (gas["gamma"] - 1) == approx(per_mass, rel=5e-4)
    assert report["states"][0]["sound_speed"] == approx(sound_speed, rel=tolerance)


@pytest.mark.parametrize("case", ["helium-cylinder", "r22-cylinder"])
def test_the_cylinders_gases_are_at_one_temperature(shockmix, tmp_path, case):
    unshocked = settings("grid.cells=[100,10]", "initial.2=null", "time.max_steps=0", "output.images=[]")
    shockmix("run", case, "-o", "out", *unshocked, *settings("model=mass-fraction", "output.fields=[temperature]"))
    assert datasets(tmp_path / "out/snapshot_0000.h5")["temperature"] == approx(288.15, rel=5e-4)


def test_shocks_in_water_and_molybdenum_are_those_of_the_papers(shocked):
    assert shocked("water-stiffened", 1000, 1e5, 1e9)["mach"] == approx(1.422, abs=5e-4)  # Shyue (1999), 3.4.3
    water = shocked("water-tait", 1000, 1e5, 2e9)  # Shyue (2006), 4.1
    assert water["mach"] == approx(1.94, abs=5e-3) and water["velocity"] == approx([710.525], abs=1e-3)
    metal = shocked("molybdenum-linear-shock", 9961, 0, 3e10)  # Shyue (2001), 5.5
    assert metal["mach"] == approx(1.163, abs=5e-4)
    assert [metal["density"], *metal["velocity"]] == approx([11042, 543], abs=0.5)


# Shyue (2001), table I.
@pytest.mark.parametrize(
    "name, density, c0, s",
    [
        ("aluminum", 2785, 5328, 1.338),
        ("copper", 8924, 3910, 1.51),
        ("molybdenum", 9961, 4770, 1.43),
        ("morb", 2660, 2100, 1.68),
        ("water", 1000, 1483, 2),
    ],
)
def test_a_shocks_speed_is_linear_in_the_velocity_behind_it(shocked, name, density, c0, s):
    speed = c0 + s * 500
    state = shocked(f"{name}-linear-shock", density, 0, density * speed * 500)
    assert [state["shock_speed"], *state["velocity"]] == approx([speed, 500], rel=1e-9)


# The first three are from an independent evaluation of Shyue's (2001) equation 9 with his table I.
@pytest.mark.parametrize(
    "name, density, sound_speed",
    [
        ("water-jwl", 1004, 1477.7),
        ("copper-cochran-chan", 8900, 4074.7),
        ("explosive-cochran-chan", 1840, 2577.8),
        ("air-noble-abel", 250, math.sqrt(1.4e5 / (250 * (1 - 250 * 2e-3)))),
    ],
)
def test_the_sound_speed_at_one_bar(check, name, density, sound_speed):
    assert check(tube(name, density=density, pressure=1e5))["states"][0]["sound_speed"] == approx(sound_speed, abs=0.05)


def test_the_products_leave_a_chapman_jouguet_front_at_their_sound_speed(check):
    solid, density, pressure = 1840, 2485.37, 3.7e10  # Shyue (2001), 5.4
    mass_flux = math.sqrt(pressure / (1 / solid - 1 / density))
    state = check(tube("explosive-products-jwl", density=density, pressure=pressure))["states"][0]
    assert state["sound_speed"] == approx(mass_flux / density, rel=1e-3)


def test_each_resolves_to_the_constants_that_info_lists_and_then_to_itself(check, info):
    assert info["materials"]
    for name, material in info["materials"].items():
        constants, rules = material["constants"], info["equations_of_state"][material["eos"]]
        density = {} if material["eos"] == "tait" else {"density": constants.get("rho0", 1)}
        resolved = check(tube(name, pressure=1e10, **density))["case"]
        defaults = {key: rule["default"] for key, rule in rules.items() if not rule["required"]}
        assert resolved["materials"]["it"] == {"eos": material["eos"], **defaults, **constants}
        assert check(resolved)["case"] == resolved


def test_info_gives_each_with_its_source_and_range(shockmix, info):
    text = shockmix("info").stdout.split("\nmaterials")[1]
    assert "SI units" in text and max(map(len, text.splitlines())) <= 100
    for name, material in info["materials"].items():
        assert material["source"] and material["range"]
        assert material["eos"] == "ideal" or name.endswith("-" + material["eos"])
        parts = [f" {name} eos {material['eos']}", f"source {material['source']} range {material['range']}"]
        assert re.search("[^ ]*(?: [^ ]+=[^ ]+)+ ".join(map(re.escape, parts)), " ".join(text.split())), name


def test_info_gives_only_the_bounds_that_depend_on_no_other_constant(info):
    tait = info["equations_of_state"]["tait"]
    assert tait["gamma"] == {"required": True, "above": 1} and tait["p0"] == {"required": True}


def test_the_manual_names_each_once(info):
    page = (ROOT / "docs/materials.md").read_text(encoding="utf-8")
    names = [name for cell in re.findall(r"^\|.*\|(.*)\|$", page, re.M) for name in re.findall("`(.*?)`", cell)]
    assert sorted(names) == sorted(info["materials"]), "bring the table in docs/materials.md up to date"


@pytest.mark.parametrize(
    "material, given",
    [
        ({"builtin": "air", "gamma": 1.39}, []),
        ({"Gamma": "1.4 - 0.01", "Builtin": " Air"}, []),
        ("air", ["materials.it.gamma=1.39"]),
        ("air", ["Materials.it.gamma=1.39", "materials.it.cv=1", "materials.it.cv=null"]),
        ("helium", ["materials.it.gamma=1.39", "materials.it.builtin=air"]),
        ({"eos": "ideal", "gamma": 2}, ["materials.it=air", "materials.it.gamma=1.39"]),
    ],
)
def test_an_override_changes_one_constant(check, info, material, given):
    resolved = check(tube(material, density=1, pressure=1), *given)["case"]["materials"]["it"]
    assert resolved.pop("eos") == "ideal" and resolved == approx(
        info["materials"]["air"]["constants"] | {"gamma": 1.39}
    )


def test_an_override_may_add_an_optional_constant(check):
    resolved = check(tube("water-jwl", density=1004, pressure=1e5), "materials.it.cv=4186", "materials.it.e_offset=7")
    assert resolved["case"]["materials"]["it"].items() >= {"cv": 4186, "e_offset": 7, "rho0": 1004}.items()


def test_a_study_and_an_expect_entry_override_a_constant(shockmix, write_case, tmp_path):
    case = tube("air", density=1, pressure=1)
    sound = {"quantity": "max.sound_speed", "value": "sqrt(2)", "relative": 1e-12, "source": "theory"}
    file = write_case(case | {"expect": [sound | {"set": {"materials.it.gamma": 2}}]})
    shockmix("verify", file, "-o", "verify")
    assert [row["outcome"] for row in table(tmp_path / "verify/verify.csv")] == ["ok"]
    shockmix("study", file, "--vary", "materials.it.gamma=1.25,2", "-o", "study")
    energies = [float(table(path)[0]["energy"]) for path in (tmp_path / "study").rglob("history.csv")]
    assert sorted(energies) == approx([1, 4])  # p/(gamma - 1)


def test_stored_files_hold_the_constants_and_not_the_name(shockmix, tmp_path, info):
    short = [*SMALL, *settings("time.end=2e-5", "output.snapshots=1", "output.images=[]")]
    shockmix("run", *short, "-o", "named")
    for file in "snapshot_0001.h5", "checkpoint.h5":
        with h5py.File(tmp_path / "named" / file) as stored:
            air = json.loads(stored.attrs["case"])["materials"]["air"]
        assert air == {"eos": "ideal", **info["materials"]["air"]["constants"]}
    without_cv = 'materials={"air": {"eos": "ideal", "gamma": 1.4}, "helium": {"eos": "ideal", "gamma": 1.648}}'
    shockmix("run", *short, "--set", without_cv, "-o", "written")
    assert same_bits(tmp_path / "named/snapshot_0001.h5", tmp_path / "written/snapshot_0001.h5")


@pytest.mark.parametrize(
    "material, parts",
    [
        ("helum", ['materials.it: unknown value "helum"', 'did you mean "helium"', "water-tait"]),
        ({"builtin": "sf5"}, ["materials.it.builtin", 'did you mean "sf6"']),
        ("Copper", ['materials.it: "Copper"', "copper-linear-shock", "copper-cochran-chan"]),
        ({"builtin": 3}, ["materials.it.builtin", "one of air", "got 3"]),
        ({"bultin": "air"}, ['did you mean "builtin"']),
        (
            {"builtin": "air", "p_inf": 1},
            ["materials.it.p_inf: unknown key", "builtin, gamma, cv, viscosity, bulk_viscosity or conductivity"],
        ),
        ({"builtin": "air", "gamma": 0.9}, ["materials.it.gamma", "greater than 1", "0.9"]),
        ({"builtin": "air", "eos": "tait"}, ['materials.it.eos: "tait"', "ideal", "not both"]),
        ({"gamma": 1.4}, ['"eos" is missing', '"builtin"']),
        (1.4, ["materials.it", 'such as "air"', "got 1.4"]),
    ],
)
def test_a_bad_material_is_refused_with_what_is_allowed(shockmix, write_case, material, parts):
    message = shockmix("check", write_case(tube(material, density=1, pressure=1)), code=2).stderr
    assert all(part in message for part in ["case.json:1: ", *parts]), message
