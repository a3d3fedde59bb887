"""Runs the built program as a user does."""

import csv
import importlib.util
import json
import os
import re
import subprocess
import sys
import zlib
from pathlib import Path

import h5py
import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("SHOCKMIX", str(ROOT / "build/openmp/shockmix"))
PATIENCE = int(os.environ.get("SHOCKMIX_TEST_SECONDS", "600"))
SMALL = ["helium-cylinder", "--set", "grid.cells=[100,10]"]
SHIPPED = sorted((ROOT / "cases").rglob("*.json"))
ODD_NAME = 'a <b> & "c", d:/../é'
READERS = ["XDMFReader", "Xdmf3ReaderS", "Xdmf3ReaderT"]
SHOCKED_BUBBLE = {
    "materials": {"air": {"eos": "ideal", "gamma": 1.4}, "helium": {"eos": "ideal", "gamma": 1.648}},
    "grid": {"lower": [0, 0], "upper": [2, 1], "cells": [48, 24]},
    "boundaries": {"x": "outflow", "y": "wall"},
    "initial": [
        {"material": "air", "density": 1.4, "pressure": 1},
        {"ball": {"center": [0.7, 0.25], "radius": 0.2}, "material": "helium", "density": 0.25, "pressure": 1},
        {"shock": {"at": 0.45, "toward": "+x", "mach": 1.8}},
    ],
    "time": {"end": 0.4},
    "output": {"snapshots": 2, "images": []},
}

# Open MPI: as root, with more ranks than cores, without looking for networks, and with no pause or note after a
# failure. Version 5 takes the settings of its launcher from PRTE_MCA.
os.environ |= {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_orte_execute_quiet": "1",
    "PRTE_MCA_odls_base_sigkill_timeout": "0",
    "PRTE_MCA_prte_execute_quiet": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}


def mpirun(ranks, *options):
    return ["mpirun", "--oversubscribe", "--bind-to", "none", *options, "-n", str(ranks)]


def python(*arguments):
    """The command for a Python that can import shockmix, which needs the sanitizers' libraries if it was built so."""
    return ["env", *os.environ.get("SHOCKMIX_PYTHON_ENVIRONMENT", "").split(), sys.executable, *arguments]


def read_case(path):
    return json.loads(re.sub(r'("(?:\\.|[^"\\])*")|//.*', r"\1", path.read_text(encoding="utf-8")))


def edit_checkpoint(path, edit):
    """Edits it with h5py, and seals it again as docs/output.md describes."""
    with h5py.File(path, "r+") as file:
        edit(file)
    rest = path.read_bytes()[512:]
    seal = f"shockmix checkpoint of {512 + len(rest)} bytes, CRC-32 {zlib.crc32(rest):08x}\n"
    path.write_bytes(seal.encode().ljust(512, b"\0") + rest)


def settings(*assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


def datasets(path):
    with h5py.File(path) as file:
        return {name: item[...] for name, item in file.items() if isinstance(item, h5py.Dataset)}


def same_bits(first, second):
    a, b = datasets(first), datasets(second)
    return len(a.get("density", [])) > 0 and a.keys() == b.keys() and all((a[name] == b[name]).all() for name in a)


def table(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def paraview_series(reader_name, path):
    """For each time, the mesh and its cell data."""
    from paraview import simple
    from vtkmodules.util.numpy_support import vtk_to_numpy

    reader = getattr(simple, reader_name)(**{"FileNames" if reader_name == "XDMFReader" else "FileName": [str(path)]})
    reader.UpdatePipelineInformation()
    for time in list(reader.TimestepValues):
        reader.UpdatePipeline(time)
        mesh = reader.GetClientSideObject().GetOutputDataObject(0)
        while mesh.IsA("vtkMultiBlockDataSet"):
            mesh = mesh.GetBlock(0)
        arrays = map(mesh.GetCellData().GetArray, range(mesh.GetCellData().GetNumberOfArrays()))
        yield time, mesh, {array.GetName(): vtk_to_numpy(array) for array in arrays}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="session")
def mpi():
    if json.loads(subprocess.check_output([PROGRAM, "info", "--json"]))["mpi"] is None:
        pytest.skip("this build has no MPI and no p4est")


@pytest.fixture(scope="session")
def package():
    if not importlib.util.find_spec("shockmix"):
        pytest.skip("this build has no Python module")


@pytest.fixture
def shockmix(tmp_path):
    def run(*arguments, code=0, env=None, under=(), **options):
        command = [*under, PROGRAM, *map(str, arguments)]
        environment = {**os.environ, **(env or {})}
        result = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=PATIENCE, **options
        )
        assert result.returncode == code, result.stdout + result.stderr
        return result

    return run


@pytest.fixture
def write_case(tmp_path):
    def write(case, name="case.json"):
        (tmp_path / name).write_text(json.dumps(case, ensure_ascii=False), encoding="utf-8")
        return name

    return write
