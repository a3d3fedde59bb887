"""What the scripts and CMake make of a user's machine, with stand-ins for its GPU, driver, compilers and Kokkos."""

import hashlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT

CUDA_13 = [75, 80, 86, 87, 88, 89, 90, 100, 110, 103, 120, 121]
CUDA_12 = [50, 60, 70, 75, 80, 86, 87, 89, 90]
KOKKOS = {
    3: "VOLTA70 TURING75 AMPERE80 AMPERE86 VEGA906 VEGA908",
    4: "VOLTA70 TURING75 AMPERE80 AMPERE86 ADA89 HOPPER90 BLACKWELL100 BLACKWELL120 AMD_GFX90A AMD_GFX1100",
}
DRIVER = """
int cuInit(unsigned flags) { return 0; }
int cuDriverGetVersion(int* version) { return *version = VERSION * 1000 + 40, 0; }
int cuDeviceGet(int* device, int number) { return *device = number, 0; }
int cuDeviceGetAttribute(int* value, int key, int device) { return *value = key == 75 ? CARD / 10 : CARD % 10, 0; }
"""


class Machine:
    def __init__(self, folder):
        self.folder, self.bin = folder, folder / "bin"
        self.bin.mkdir()
        self.environment = {"PATH": f"{self.bin}:{os.environ['PATH']}", "LD_LIBRARY_PATH": str(folder)}
        (folder / "libcuda.so.1").touch()  # This hides a real driver.
        for tool in ("nvidia-smi", "rocm_agent_enumerator", "sycl-ls"):
            self.tool(tool, "exit 1")

    def tool(self, name, script):
        (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / name).chmod(0o755)

    def nvcc(self, codes=CUDA_13, otherwise="true"):
        listing = " ".join(f"sm_{code}" for code in codes)
        release = f"release {13 if codes == CUDA_13 else 12}.0"
        script = f"case $1 in --version) echo {release} ;; --list-gpu-code) echo {listing} ;; *) {otherwise} ;; esac"
        self.tool("nvcc", script)

    def driver(self, card, version=13):
        command = ["cc", "-shared", "-fPIC", f"-DCARD={card}", f"-DVERSION={version}", "-xc", "-", "-olibcuda.so.1"]
        subprocess.run(command, input=DRIVER, text=True, cwd=self.folder, check=True)

    def kokkos(self, major, name="kokkos"):
        source = self.folder / name
        files = {"CMakeLists.txt": f"set(Kokkos_VERSION_MAJOR {major})", "cmake/kokkos_arch.cmake": KOKKOS[major]}
        for file, text in (files | {"core/src/Kokkos_Core.hpp": ""}).items():
            (source / file).parent.mkdir(parents=True, exist_ok=True)
            (source / file).write_text(text + "\n")
        return source

    def run(self, *command, **variables):
        result = subprocess.run(
            command, cwd=self.folder, env=self.environment | variables, capture_output=True, text=True, timeout=60
        )
        return result.returncode, " ".join((result.stdout + result.stderr).split())

    def configure(self, backend, source="", *options, **variables):
        values = [f"SHOCKMIX_BACKEND={backend}", f"SHOCKMIX_KOKKOS_SOURCE={source}", *options]
        values += ["CMAKE_C_COMPILER=cc", "CMAKE_CXX_COMPILER=/opt/g++-13", f"SHOCKMIX_CACHE={self.folder}/cache"]
        script = Path(__file__).with_name("gpu_choice.cmake")
        return self.run("cmake", *(f"-D{value}" for value in values), "-P", script, **variables)

    def script(self, text, **variables):
        return self.run(
            "bash", "-c", f'set -euo pipefail; source "$0"; {text}', ROOT / "scripts/lib/setup.sh", **variables
        )


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize(
    ("card", "codes", "kokkos", "chosen"),
    [
        (75, CUDA_13, 4, "TURING75"),
        (89, CUDA_13, 4, "ADA89"),
        (103, CUDA_13, 4, "BLACKWELL100"),
        (121, CUDA_13, 4, "BLACKWELL120"),
        (120, CUDA_12, 4, "HOPPER90"),
        (70, CUDA_12, 4, "VOLTA70"),
        (89, CUDA_13, 3, "AMPERE86"),
    ],
)
def test_a_card_gets_the_nearest_architecture_below(machine, card, codes, kokkos, chosen):
    machine.nvcc(codes)
    machine.driver(card)
    machine.tool("nvidia-smi", "echo 6.1")  # It lists another card first.
    code, said = machine.configure("cuda", machine.kokkos(kokkos))
    assert code == 0 and f"-DKokkos_ARCH_{chosen}=ON" in said and "NVCC_WRAPPER_DEFAULT_COMPILER=/opt/g++-13" in said


def test_the_environment_names_the_architecture_or_else_nvidia_smi(machine):
    machine.nvcc()
    machine.tool("nvidia-smi", "echo 8.6")
    assert "ARCH_AMPERE86=ON" in machine.configure("cuda", machine.kokkos(4))[1]
    assert "ARCH_HOPPER90=ON" in machine.configure("cuda", machine.kokkos(4), SHOCKMIX_GPU_ARCH="sm_90")[1]


@pytest.mark.parametrize(
    ("card", "driver", "kokkos", "compiling", "cause"),
    [
        (70, 13, 4, "true", "starts at sm_75"),
        (89, 12, 4, "true", "driver is too old: it knows CUDA 12"),
        (90, 13, 3, "true", "Kokkos 3.4 cannot run on an sm_90"),
        (120, 13, 3, "true", "Kokkos 3.4 cannot run on an sm_120"),
        (89, 13, 4, "echo unsupported GNU version >&2; false", "/opt/g++-13: unsupported GNU version"),
    ],
)
def test_a_card_that_cannot_be_built_for_gets_the_cause_and_the_cpu(machine, card, driver, kokkos, compiling, cause):
    machine.nvcc(otherwise=compiling)
    machine.driver(card, driver)
    code, said = machine.configure("cuda", machine.kokkos(kokkos))
    assert code == 1 and cause in said and "SHOCKMIX_BACKEND=openmp" in said


@pytest.mark.parametrize(
    ("card", "kokkos", "wanted"),
    [
        ("gfx90a", 4, "ARCH_AMD_GFX90A=ON;-DKokkos_ENABLE_ROCTHRUST=OFF"),
        ("gfx908", 3, "ARCH_VEGA908=ON"),
        ("gfx1201", 4, "does not know the GPU gfx1201"),
    ],
)
def test_an_amd_card_gets_its_own_architecture_or_none(machine, card, kokkos, wanted):
    machine.tool("hipcc", "true")
    machine.tool("rocm_agent_enumerator", f"echo gfx000; echo {card}")
    code, said = machine.configure("hip", machine.kokkos(kokkos))
    assert wanted in said and (code == 1) == ("SHOCKMIX_BACKEND=openmp" in said) == ("not know" in wanted)


def test_a_failed_download_is_tried_again(machine):
    """The cache starts as shockmix 1.0.0 left it after such a failure."""
    machine.nvcc()
    machine.kokkos(3, "cache/kokkos-source-for-4.7.04")
    archive = Path(shutil.make_archive(machine.folder / "release", "gztar", machine.kokkos(4)))
    hashed = f"RELEASE_HASH={hashlib.sha256(archive.read_bytes()).hexdigest()}"
    for release, folder in (("/absent", "from-debian"), (archive, "for-4.7.04"), ("/absent", "for-4.7.04")):
        assert f"/kokkos-source-{folder} options" in machine.configure("cuda", "", f"RELEASE={release}", hashed)[1]


def test_a_build_is_configured_again_when_that_may_change_it(machine):
    def needs(**variables):
        return machine.script("needs_configuring .", **variables)[0] == 0

    (machine.folder / "build.ninja").touch()
    (machine.folder / "CMakeCache.txt").write_text("SHOCKMIX_GPU_ARCH:STRING=sm_86\n")
    (machine.folder / "kokkos-download-failed").touch()
    assert (needs(), needs(SHOCKMIX_GPU_ARCH="sm_86"), needs(SHOCKMIX_GPU_ARCH="sm_89")) == (False, False, True)
    os.utime(machine.folder / "kokkos-download-failed", (0, 0))
    assert needs()


@pytest.mark.skipif(Path("/dev/nvidia0").exists(), reason="a real GPU cannot be hidden")
@pytest.mark.parametrize(
    ("tool", "answer", "compiler", "backend"),
    [
        ("nvidia-smi", "GPU 0: NVIDIA GeForce RTX 4090", "nvcc", "cuda"),
        ("rocm_agent_enumerator", "gfx000\ngfx1100", "hipcc", "hip"),
        ("rocm_agent_enumerator", "gfx000\ngfx1036", "hipcc", "openmp"),
        ("sycl-ls", "[level_zero:gpu] Intel(R) Data Center GPU Max 1100", "icpx", "sycl"),
        ("sycl-ls", "[level_zero:gpu] Intel(R) Iris(R) Xe Graphics", "icpx", "openmp"),
    ],
)
def test_a_gpu_is_taken_or_its_missing_compiler_named(machine, tool, answer, compiler, backend):
    machine.tool(tool, f"echo '{answer}'")
    machine.tool(compiler, "true")
    assert machine.script("choose_backend") == (0, backend)
    said = machine.script("has_tool() { false; }; choose_backend")[1]
    assert said.startswith("openmp") and (f"not its compiler, {compiler}" in said) == (backend != "openmp")


@pytest.mark.parametrize("variable", ["HDF5_ENABLE_PARALLEL", "HDF5_PROVIDES_PARALLEL"], ids=["HDF5 1", "HDF5 2"])
@pytest.mark.parametrize("parallel", ["ON", "OFF"])
def test_a_parallel_hdf5_is_known_by_its_package(machine, variable, parallel):
    files = {
        "FindMPI.cmake": "set(MPI_C_FOUND ON)",
        "hdf5-config.cmake": f"""
            set({variable} {parallel})
            foreach(library hdf5 hdf5_hl)
              add_library(${{library}} SHARED IMPORTED)
              set_target_properties(${{library}} PROPERTIES IMPORTED_LOCATION ${{library}}.so)
            endforeach()""",
        "CMakeLists.txt": f"""
            cmake_minimum_required(VERSION 3.21)
            project(probe C)
            set(CMAKE_MODULE_PATH ${{PROJECT_SOURCE_DIR}})
            include("{ROOT}/cmake/mpi.cmake")
            file(WRITE with_mpi ${{with_mpi}})""",
    }
    for name, text in files.items():
        (machine.folder / name).write_text(text)
    p4est = [f"-DP4EST_{part}=found" for part in ("INCLUDE_DIR", "LIBRARY", "SC_LIBRARY")]
    machine.run("cmake", "-GNinja", "-Bbuild", "-DSHOCKMIX_MPI=AUTO", f"-DHDF5_DIR={machine.folder}", *p4est)
    assert (machine.folder / "with_mpi").read_text() == parallel
