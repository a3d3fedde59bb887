"""Every command that the manual may use, and what its test does in that command's place.

Usage: manual_stand_ins.py COMMAND [ARGUMENT]...

shockmix really runs, on the CPU with one thread, and at most two ranks. So that this takes little time:
- a case of more than FULL_SIZE cell updates gets a coarser grid, and still runs to its end;
- `bench`, `selftest` and the `verify` of a folder get --quick;
- a `verify` or `selftest` that names no case gets one.
A command that cannot run in a test is checked against the checkout. One that is not in COMMANDS fails.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FULL_SIZE, SHRUNK_SIZE = 5e7, 3e5


def require(condition, complaint):
    if not condition:
        sys.exit(complaint)


def real(program, *arguments):
    """Replaces this process by the machine's own program."""
    os.environ |= {"PATH": os.environ["REAL_PATH"], "OMP_NUM_THREADS": "1"}
    os.execvp(program, [program, *arguments])


def ask_shockmix(*arguments):
    result = subprocess.run([os.environ["SHOCKMIX"], *arguments, "--json"], capture_output=True, text=True)
    require(result.returncode == 0, result.stderr)
    return json.loads(result.stdout)


def coarser_grid(case, settings):
    whole = [*settings, "time.max_steps=1e15"]  # a few steps on a huge grid are slow too
    forecast = ask_shockmix("check", case, *(f"--set={setting}" for setting in whole))
    cells, work = forecast["case"]["grid"]["cells"], forecast["most_cells"] * forecast["estimated_steps"]
    if work <= FULL_SIZE:
        return []
    factor = (work / SHRUNK_SIZE) ** (1 / (len(cells) + 1))  # the steps fall with the cells along an axis
    return [f"--set=grid.cells={[max(8, round(count / factor)) for count in cells]}"]


def shrunk(arguments):
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    for option in ("--set", "--vary", "-o", "--output", "--device", "--json", "--only", "--steps", "--repeats"):
        parser.add_argument(option, action="append", nargs="?", default=[])
    options, rest = parser.parse_known_args(arguments)
    command, *cases = [word for word in rest if not word.startswith("-")] or [None]
    if command in ("run", "study") and cases:
        return arguments + coarser_grid(cases[0], options.set)
    if command == "selftest":
        return [*arguments, "--quick", *([] if cases else ["sod"])]
    if "--accuracy" in rest:
        return [*arguments, "--quick"]
    if command == "bench" and "--compare" not in rest:
        return [*arguments, "--quick", *coarser_grid(cases[0] if cases else "helium-cylinder", options.set)]
    if command == "verify" and not cases:
        return [*arguments, "sod"]
    return [*arguments, "--quick"] if command == "verify" and (ROOT / "cases" / cases[0]).is_dir() else arguments


def shockmix(arguments):
    if "SHOCKMIX_RUNNER" in os.environ:
        os.environ["SHOCKMIX_RUNNER"] = "env"  # The manual's runner needs a GPU.
    real(os.environ["SHOCKMIX"], *shrunk(arguments))


def mpirun(arguments):
    """Open MPI's own, with the manual's options. In a build without MPI, one process."""
    at = next(k for k, word in enumerate(arguments) if Path(word).name == "shockmix")
    require(shutil.which(arguments[at]) and "scripts" not in arguments[at], f"cannot launch {arguments[at]}")
    require(arguments[0] == "-n" and arguments[1].isdigit(), "mpirun must start with -n RANKS")
    launcher = ["mpirun", "--oversubscribe", "-n", "2", *arguments[2:at]] if ask_shockmix("info")["mpi"] else []
    real(*launcher, os.environ["SHOCKMIX"], *shrunk(arguments[at + 1 :]))


def srun(arguments):
    """A job's first try is out of time at once."""
    first_try = not Path(f"requeued-{os.environ['SLURM_JOB_ID']}").exists()
    mpirun(["-n", "2", *arguments, *(["--set=time.max_wall_seconds=1e-9"] if first_try else [])])


def scontrol(arguments):
    require(arguments == ["requeue", os.environ["SLURM_JOB_ID"]], "scontrol may only requeue this job")
    Path(f"requeued-{arguments[1]}").touch()


def prefix(option):
    """A command that takes one option with a value, and then runs another command."""

    def run(arguments):
        require(arguments[0] == option, f"expected {option}, got {arguments[0]}")
        os.execvp(arguments[2], arguments[2:])

    return run


def require_preset(name, kind="configure"):
    presets = json.loads((ROOT / "CMakePresets.json").read_text())[f"{kind}Presets"]
    require(name in [preset["name"] for preset in presets], f"there is no {kind} preset {name}")


def cmake_sources():
    files = [ROOT / "CMakeLists.txt", *ROOT.glob("*/CMakeLists.txt"), *ROOT.glob("cmake/*.cmake")]
    return "".join(path.read_text() for path in files)


def require_variables(arguments):
    """Each -D must set one that the project uses, or one of CMake's own."""
    for name in (word[2:].partition("=")[0] for word in arguments if word.startswith("-D")):
        if not re.search(rf"\b{name}\b", cmake_sources()):
            known = subprocess.check_output(["cmake", "--help-variable-list"], env={"PATH": os.environ["REAL_PATH"]})
            require(name in known.decode().split(), f"there is no option {name}")


def script(name):
    """One that builds, lints or measures for minutes: it must exist, and know the options that it is given."""

    def check(arguments):
        require(os.access(ROOT / name, os.X_OK), f"{name} is not an executable of this checkout")
        require_preset(os.environ.get("SHOCKMIX_BACKEND", "openmp"))
        require_variables(arguments)
        for option in (word for word in arguments if word.startswith("--") and name != "scripts/test"):
            require(option in (ROOT / name).read_text(), f"{name} has no option {option}")

    return check


def cmake(arguments):
    """Its presets, targets and variables must exist. test_install.py really installs."""
    parser = argparse.ArgumentParser(prog="cmake", add_help=False, allow_abbrev=False)
    parser.add_argument("--build", action="store_true")
    parser.add_argument("-D", action="append")
    for option in ("--preset", "--target", "--install", "--prefix"):
        parser.add_argument(option)
    options = parser.parse_args(arguments)
    preset = options.install.removeprefix("build/") if options.install else options.preset
    require_preset(preset, "build" if options.build else "configure")
    require_variables(arguments)
    defined = re.findall(r"(?:add_executable|add_custom_target|ExternalProject_Add)\((\w+)", cmake_sources())
    require(options.target in (None, *defined), f"there is no target {options.target}")


def apt(arguments):
    """It may only install our own package, from the folder of its preset."""
    match = re.fullmatch(r"install \./build/(\w+)/shockmix_\S*\.deb", " ".join(arguments))
    require(match, "apt may only install ./build/PRESET/shockmix_*.deb")
    require_preset(match[1])


def pip(arguments):
    """It may only build this checkout. CI does so."""
    require(arguments[0] in ("install", "wheel") and "." in arguments, "pip may only install or build .")
    require_variables([word.replace("-Ccmake.define.", "-D") for word in arguments])


def sudo(arguments):
    COMMANDS[arguments[0]](arguments[1:])


SCRIPTS = ["benchmark", "compare-fields", "fuzz", "kernel-report", "lint", "package", "scaling", "test", "try-gpu"]
SCRIPTS += ["update-schema", "validation-page"]
PROGRAMS = ["shockmix", "scripts/shockmix", "build/openmp/shockmix", "build/cuda/shockmix", "build/hip/shockmix"]
COMMANDS = {
    **dict.fromkeys(PROGRAMS, shockmix),
    **{name: script(name) for name in [".ci/run", *(f"scripts/{name}" for name in SCRIPTS)]},
    "cmake": cmake,
    "apt": apt,
    "pip": pip,
    "sudo": sudo,
    "mpirun": mpirun,
    "srun": srun,
    "scontrol": scontrol,
    "taskset": prefix("-c"),
    "time": prefix("-f"),
}

if __name__ == "__main__":
    COMMANDS[sys.argv[1]](sys.argv[2:])
