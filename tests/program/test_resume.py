"""Runs that are stopped, killed or cannot write."""

import math
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time
from xml.etree import ElementTree

import h5py
import pytest
from conftest import PROGRAM, SMALL, contents, edit_checkpoint, same_bits, settings, summary, table
from PIL import Image

LONG = ["helium-cylinder", *settings("grid.cells=[500,50]", "output.snapshots=5", "boundaries.x=[outflow,inflow]")]
GUST = 'boundaries.x={"kind": "inflow", "state": {"material": "air", "density": 1.2, "pressure": "1e5 + 1e8*t"}}'


def start(tmp_path, *arguments, threads=1):
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OMP_WAIT_POLICY": "passive"}
    return subprocess.Popen([PROGRAM, "run", *arguments, "--quiet"], cwd=tmp_path, env=environment)


def wait_for(path):
    deadline = time.time() + 120
    while not path.exists():
        assert time.time() < deadline
        time.sleep(0.002)


def assert_same_run(first, second):
    names = sorted(path.name for path in first.glob("snapshot_*.h5"))
    assert names and names == sorted(path.name for path in second.glob("snapshot_*.h5"))
    assert all(same_bits(first / name, second / name) for name in names)
    columns = ("step", "time", "dt", "front_jet_position")
    steps = [[[row[name] for name in columns] for row in table(folder / "history.csv")] for folder in (first, second)]
    assert steps[0] == steps[1]
    assert (first / "snapshots.xdmf").read_text() == (second / "snapshots.xdmf").read_text()
    assert all(summary(first)[key] == summary(second)[key] for key in ("status", "fronts", "events"))


def test_twenty_kills_change_nothing(shockmix, tmp_path):
    shockmix("run", *LONG, "-o", "whole")
    dice, pause = random.Random(6), summary(tmp_path / "whole")["wall_seconds"] / 15
    for attempt in range(20):
        run = start(
            tmp_path,
            *LONG,
            "-o",
            "broken",
            "--resume",
            *settings("output.checkpoint_seconds=0.01"),
            threads=1 + attempt % 2,
        )
        time.sleep(0.03 + dice.uniform(0, pause))
        run.kill()
        assert run.wait() in (0, -signal.SIGKILL)
        for path in (tmp_path / "broken").glob("[a-z]*.h5"):
            h5py.File(path).close()
        for path in (tmp_path / "broken").glob("[a-z]*.png"):
            Image.open(path).load()
        for path in (tmp_path / "broken").glob("*.xdmf"):
            named = {item.text.split(":")[0] for item in ElementTree.parse(path).iter("DataItem")}
            assert named and all((path.parent / name).exists() for name in named)
    shockmix("run", *LONG, "-o", "broken", "--resume")
    assert_same_run(tmp_path / "whole", tmp_path / "broken")


@pytest.mark.parametrize(
    "number",
    [signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2, signal.SIGXCPU],
)
def test_a_signal_stops_with_a_checkpoint_and_the_folder_is_locked_till_then(shockmix, tmp_path, number):
    run = start(tmp_path, *SMALL, "-o", "out", *settings("time.end=1e3"))
    try:
        wait_for(tmp_path / "out/snapshot_0000.h5")
        assert "another run" in shockmix("run", *SMALL, "-o", "out", "--overwrite", code=2).stderr
    finally:
        run.send_signal(number)
    assert run.wait(60) == 3
    assert summary(tmp_path / "out")["status"] == "stopped" and (tmp_path / "out/checkpoint.h5").exists()


@pytest.mark.parametrize(
    "scheme",
    [
        [],
        ["model=gamma-transport"],
        ["model=mixture-mie-gruneisen", "scheme.method=unsplit"],
        ["scheme.precision=single"],
        ["physics.gravity=[0,-1e5]"],
        ["physics.gravity=[0,-1e5]", "initial.0.hydrostatic=true"],
        [GUST],
        [GUST, "scheme.method=runge-kutta"],
    ],
)
def test_a_wall_time_limit_and_a_later_end_resume_bit_for_bit(shockmix, tmp_path, scheme):
    case = [*SMALL, *settings(*scheme)]
    shockmix("run", *case, "-o", "whole")
    shockmix("run", *case, "-o", "parts", *settings("time.max_wall_seconds=1e-9"), code=3)
    shockmix("run", *case, "-o", "parts", "--resume", *settings("time.end=2e-4", "output.snapshots=2"))
    with h5py.File(tmp_path / "parts/snapshot_0001.h5"):
        shockmix("run", *case, "-o", "parts", "--resume")
    assert_same_run(tmp_path / "whole", tmp_path / "parts")


def test_a_stop_does_not_wait_for_the_painter_or_for_a_large_snapshot(shockmix, tmp_path, mpi):
    """Either would take minutes. The two runs wait out their two seconds side by side."""
    slow = "+".join(f"sin({k}*x*y)" for k in range(200))
    cases = {
        "painter": [*SMALL, *settings("grid.cells=[20000,200]", f"initial.0.density=300+{slow}", "output.snapshots=0")],
        "snapshot": [
            *SMALL,
            *settings(
                "grid.cells=[20,8]",
                "refine.levels=9",
                "refine.within.where=-1",
                "output.snapshots=1",
                "output.fields=[vorticity]",
            ),
        ],
    }
    runs = {name: start(tmp_path, *case, "-o", name) for name, case in cases.items()}
    wait_for(tmp_path / "snapshot/history.csv")
    for run in runs.values():
        run.terminate()
    for name, run in runs.items():
        assert run.wait(60) == 3 and summary(tmp_path / name)["status"] == "stopped"
        assert [path.name for path in (tmp_path / name).glob("*.h5*")] == ["checkpoint.h5"]
    assert "Done" in shockmix("run", *SMALL, "-o", "painter", "--resume", *settings("time.max_steps=1")).stdout


def test_a_snapshot_that_a_stop_cut_short_is_taken_on_resuming(shockmix, tmp_path):
    case = [*SMALL, *settings("output.snapshots=2", "output.images=[]")]
    shockmix("run", *case, "-o", "whole")
    shockmix("run", *case, "-o", "parts", *settings("time.max_steps=0", "output.snapshots=0"))
    shockmix("run", *case, "-o", "parts", "--resume")
    assert_same_run(tmp_path / "whole", tmp_path / "parts")


def test_a_closed_pipe_and_a_hangup_under_nohup_do_not_stop_a_run(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = ["nohup", PROGRAM, "run", *LONG, "-o", "out", *settings("output.images=[]", "refine.levels=0")]
    run = subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.DEVNULL, stdout=writer, stderr=writer)
    os.close(writer)
    wait_for(tmp_path / "out/snapshot_0000.h5")
    run.send_signal(signal.SIGHUP)
    assert run.wait(60) == 0 and summary(tmp_path / "out")["status"] == "done"


def test_resuming_with_fewer_snapshots_leaves_one_true_series(shockmix, tmp_path):
    folder, case = tmp_path / "out", [*SMALL, "-o", "out", *settings("output.images.0.width=100")]
    shockmix("run", *case, *settings("time.max_wall_seconds=1e-9"), code=3)
    early = (folder / "checkpoint.h5").read_bytes()
    shockmix("run", *case, "--resume", *settings("output.snapshots=5"))
    (folder / "checkpoint.h5").write_bytes(early)  # A kill before the next checkpoint leaves the folder so.
    shockmix("run", *case, "--resume", *settings("output.snapshots=2"))
    end = summary(folder)["time"]
    assert [h5py.File(path).attrs["time"] for path in sorted(folder.glob("snapshot_*"))] == [0, end / 2, end]
    assert (
        len(list(folder.glob("schlieren_*")))
        == len(list(ElementTree.parse(folder / "snapshots.xdmf").iter("Time")))
        == 3
    )


@pytest.mark.parametrize("refined", [False, True])
def test_a_run_resumes_bit_for_bit_after_its_initial_file_has_gone(shockmix, tmp_path, request, refined):
    if refined:
        request.getfixturevalue("mpi")
    plain = [*SMALL, *settings("output.snapshots=2", "output.images=[]", "time.end=1e-4")]
    shockmix("run", *plain, "-o", "first")
    changes = [f'initial=[{{"file": "{tmp_path}/first/snapshot_0001.h5"}}]', "boundaries.x=[open,inflow]", "model=null"]
    case = [*plain, *settings(*changes, "grid.cells=[64,8]", *["refine.levels=1"] * refined)]
    shockmix("run", *case, "-o", "whole")
    shockmix("run", *case, "-o", "parts", *settings("time.max_wall_seconds=1e-9"), code=3)
    shutil.rmtree(tmp_path / "first")
    shockmix("run", *case, "-o", "parts", "--resume")
    assert_same_run(tmp_path / "whole", tmp_path / "parts")


def flip_a_bit(offset):
    def flip(path):
        data = bytearray(path.read_bytes())
        data[offset] ^= 1
        path.write_bytes(data)

    return flip


def leave_only_a_damaged_snapshot(path):
    path.unlink()
    (path.parent / "summary.json").unlink()
    (path.parent / "snapshot_0000.h5").write_bytes(b"damaged")


def edited(edit):
    return lambda path: edit_checkpoint(path, edit)


@pytest.mark.parametrize(
    ("harm", "change", "cause"),
    [
        *[(flip_a_bit(offset), [], "damaged: its checksum is wrong") for offset in (300, 520, 3000, 40_000, -1)],
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), [], "damaged: it has 9000 bytes"),
        (lambda path: path.write_bytes(b""), [], "damaged: it does not start"),
        (edited(lambda file: file.attrs.modify("format_version", 2)), [], "newer"),
        (edited(lambda file: file["counters"].__setitem__(2, math.nan)), [], "do not fit"),
        (edited(lambda file: file["state"].__setitem__(3, math.nan)), [], "inadmissible"),
        (lambda path: None, ["grid.cells=[100,11]"], "grid.cells.1 was 10 and is now 11"),
        (lambda path: None, ["materials.air.gamma=1.3"], "materials.air.gamma was 1.4"),
        (lambda path: None, ["physics.gravity=[0,-1]"], "physics.gravity.0 was not given"),
        (lambda path: None, ["time.end=1e-5"], "past the end"),
        (lambda path: path.unlink(), [], "no checkpoint"),
        (leave_only_a_damaged_snapshot, [], "snapshot_0000.h5 cannot be read"),
    ],
)
def test_a_checkpoint_that_does_not_fit_is_refused_untouched(shockmix, tmp_path, harm, change, cause):
    shockmix("run", *SMALL, "-o", "out", *settings("output.snapshots=1"))
    harm(tmp_path / "out/checkpoint.h5")
    before = contents(tmp_path / "out")
    assert cause in shockmix("run", *SMALL, "-o", "out", "--resume", *settings(*change), code=2).stderr
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize(("limit", "name"), [(20_000, "snapshot_0001.h5"), (2_000, "history.csv")])
def test_a_failed_write_names_its_file_and_the_checkpoint_still_resumes(shockmix, tmp_path, limit, name):
    case = [*SMALL, "-o", "out", *settings("output.snapshots=50")]
    shockmix("run", *case, *settings("time.max_wall_seconds=1e-9"), code=3)
    result = shockmix(
        "run", *case, "--resume", code=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    )
    assert name in result.stderr and "too large" in result.stderr and "Done" not in result.stdout
    assert not list((tmp_path / "out").glob("*.partial")) and (tmp_path / "out/history.csv").read_text().endswith("\n")
    shockmix("run", *case, "--resume")


def test_a_run_resumes_from_every_step_on_any_threads(shockmix, tmp_path):
    case = [*SMALL, *settings("time.end=6e-5", "output.snapshots=3", "output.images=[]")]
    shockmix("run", *case, "-o", "whole")
    steps = summary(tmp_path / "whole")["steps"]
    for step in range(1, steps + 1):
        threads = {"OMP_NUM_THREADS": str(1 + step % 2), "OMP_WAIT_POLICY": "passive"}
        one_step = settings("time.max_wall_seconds=1e-9")
        shockmix("run", *case, "-o", "parts", "--resume", *one_step, env=threads, code=3 if step < steps else 0)
        assert summary(tmp_path / "parts")["steps"] == step
        if step == 1:
            first = (tmp_path / "parts/snapshot_0000.h5").stat().st_mtime_ns
    assert steps > 10 and (tmp_path / "parts/snapshot_0000.h5").stat().st_mtime_ns == first
    assert_same_run(tmp_path / "whole", tmp_path / "parts")


@pytest.mark.parametrize("order", [2, 5])
def test_a_run_that_max_steps_ends_shows_a_whole_state_and_goes_on_as_if_it_had_not_ended(shockmix, tmp_path, order):
    case = [*SMALL, *settings("time.end=9e-5", "output.snapshots=1", "output.images=[]", f"scheme.order={order}")]
    shockmix("run", *case, "-o", "whole")
    shockmix("run", *case, "-o", "parts", *settings("time.max_steps=15"))
    # The shocked air flows in at a steady rate. The rows before the last lag half a step.
    times, masses = ([float(row[name]) for row in table(tmp_path / "parts/history.csv")] for name in ("time", "mass"))
    rate = (masses[-1] - masses[0]) / times[-1]
    assert masses[-2] - masses[0] == pytest.approx(rate * (times[-2] + times[-3]) / 2, rel=1e-3)

    shockmix("run", *case, "-o", "parts", "--resume")
    assert same_bits(tmp_path / "whole/snapshot_0001.h5", tmp_path / "parts/snapshot_0002.h5")
    for wanted, found in zip(table(tmp_path / "whole/history.csv"), table(tmp_path / "parts/history.csv"), strict=True):
        assert float(found["mass"]) == pytest.approx(float(wanted["mass"]), rel=1e-13)


def test_a_viscous_drop_resumes_bit_for_bit(shockmix, tmp_path):
    case = ["oscillating-drop", *settings("materials.liquid.viscosity=2", "time.end=0.05", 'output={"snapshots": 1}')]
    shockmix("run", *case, "-o", "whole")
    shockmix("run", *case, "-o", "parts", *settings("time.max_steps=15"))
    shockmix("run", *case, "-o", "parts", "--resume")
    assert same_bits(tmp_path / "whole/snapshot_0001.h5", tmp_path / "parts/snapshot_0002.h5")


def test_only_a_parameter_that_the_flow_uses_must_stay(shockmix):
    case = [
        "sod",
        "-o",
        "out",
        *settings('parameters={"t": 0.01, "k": 1}', "time.end=t", "initial.0.density=k+sqrt(x)"),
    ]
    shockmix("run", *case)
    assert "parameters.k was 1" in shockmix("run", *case, "--resume", *settings("parameters.k=2"), code=2).stderr
    assert "resumed" in shockmix("run", *case, "--resume", *settings("parameters.t=0.02")).stdout


def need(*command):
    if not shutil.which(command[0]) or subprocess.run([*command, "true"], capture_output=True).returncode != 0:
        pytest.skip("this system does not allow " + " ".join(command))
    return command


def test_a_full_disk_names_the_file_and_the_checkpoint_still_resumes(shockmix, tmp_path):
    """The disk is a small one in memory, which only this run can see. A limit on the steps hides what it will need."""
    case = [*SMALL, *settings("output.images=[]", "time.max_steps=1e6")]
    shockmix("run", *case, "-o", "whole")
    shockmix("run", *case, "-o", "first", *settings("time.max_wall_seconds=1e-9"), code=3)
    (tmp_path / "disk").mkdir()
    mount = "mount -t tmpfs -o size=500k none disk"
    private = need("unshare", "--map-root-user", "--mount", "sh", "-c", f'cd "{tmp_path}" && {mount} && "$@"', "sh")
    script = 'cp -r first disk/out && "$@"; code=$?; cp -r disk/out after; exit $code'
    result = shockmix("run", *case, "-o", "disk/out", "--resume", code=1, under=[*private, "sh", "-c", script, "sh"])
    assert re.search(r"cannot write disk/out/\S+: No space left", result.stderr) and "Done" not in result.stdout
    assert not list((tmp_path / "after").glob("*.partial"))
    shockmix("run", *case, "-o", "after", "--resume")
    assert_same_run(tmp_path / "whole", tmp_path / "after")


def test_an_unwritable_folder_is_named_and_the_checkpoint_still_resumes(shockmix, tmp_path):
    no_privilege = need("setpriv", "--bounding-set=-dac_override") if os.geteuid() == 0 else ()
    shockmix("run", *SMALL, "-o", "out", *settings("time.max_wall_seconds=1e-9"), code=3)
    (tmp_path / "out").chmod(0o555)
    try:
        for arguments in (["out", "--resume"], ["out", "--overwrite"], ["out/new"]):
            result = shockmix("run", *SMALL, "-o", *arguments, code=1, under=no_privilege)
            assert "out/" in result.stderr and "Permission denied" in result.stderr and "Done" not in result.stdout
    finally:
        (tmp_path / "out").chmod(0o755)
    assert "resumed at step 1" in shockmix("run", *SMALL, "-o", "out", "--resume").stdout
