"""The thread that writes a GPU run's files, here on any back end."""

import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import PROGRAM, SMALL, contents, datasets, same_bits, settings

THREAD, INLINE = {"SHOCKMIX_WRITER": "thread"}, {"SHOCKMIX_WRITER": "inline"}
OFTEN = settings("output.snapshots=4", "time.end=1e-4", "output.checkpoint_seconds=1e-9")


@pytest.mark.parametrize(
    "case",
    [
        ["sod", *settings("grid.cells=[20]", "expect=null")],
        [*SMALL, *settings("time.end=1e-4", "output.fields=[density,vorticity]", "scheme.precision=single")],
        ["helium-sphere", *settings("grid.cells=[80,16,16]", "time.max_steps=5")],
    ],
)
def test_the_thread_writes_the_same_files(shockmix, tmp_path, case):
    for name, writer in (("thread", THREAD), ("inline", INLINE)):
        assert not shockmix("run", *case, *settings("output.snapshots=2"), "-o", name, env=writer).stderr
    first, second = contents(tmp_path / "thread"), contents(tmp_path / "inline")
    assert first.keys() == second.keys() and "snapshot_0001.h5" in first
    for name in first.keys() - {"summary.json", "checkpoint.h5"}:  # those two hold the wall time
        if name.endswith(".h5"):
            assert same_bits(tmp_path / "thread" / name, tmp_path / "inline" / name)
        else:
            assert first[name] == second[name], name


def test_a_failed_snapshot_is_named_and_no_checkpoint_claims_it(shockmix, tmp_path):
    shockmix("run", *SMALL, *OFTEN, "-o", "whole", env=INLINE)
    obstacle = tmp_path / "out/snapshot_0002.h5"
    obstacle.mkdir(parents=True)
    result = shockmix("run", *SMALL, *OFTEN, "-o", "out", "--resume", code=1, env=THREAD)
    assert result.stderr.startswith("shockmix: cannot write out/snapshot_0002.h5") and "Done" not in result.stdout
    np.testing.assert_array_equal(datasets(tmp_path / "out/checkpoint.h5")["snapshot_times"], [0, 2.5e-5])
    with h5py.File(tmp_path / "out/checkpoint.h5") as file:
        assert 2.5e-5 < file.attrs["time"] < 5e-5

    obstacle.rmdir()
    shockmix("run", *SMALL, *OFTEN, "-o", "out", "--resume", env=THREAD)
    assert same_bits(tmp_path / "whole/snapshot_0004.h5", tmp_path / "out/snapshot_0004.h5")


def test_a_full_disk_gives_one_message(shockmix):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    result = shockmix("run", *SMALL, *OFTEN, "-o", "out", code=1, env=THREAD, preexec_fn=limit)
    assert result.stderr == "shockmix: cannot write out/snapshot_0000.h5: File too large\n"


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="threads are counted through /proc")
def test_there_is_a_thread_and_a_signal_waits_for_it(tmp_path):
    command = [PROGRAM, "run", *SMALL, "-o", "out", "--quiet", *settings("time.end=1", "output.snapshots=9000")]
    run = subprocess.Popen(command, cwd=tmp_path, env=os.environ | THREAD | {"OMP_NUM_THREADS": "1"})
    try:
        deadline = time.time() + 120
        while not (tmp_path / "out/snapshot_0000.h5").exists() or len(os.listdir(f"/proc/{run.pid}/task")) < 2:
            assert time.time() < deadline and run.poll() is None
            time.sleep(0.002)
    finally:
        run.send_signal(signal.SIGTERM)
    assert run.wait(60) == 3
    claimed = len(datasets(tmp_path / "out/checkpoint.h5")["snapshot_times"])
    assert claimed == len(list(tmp_path.glob("out/snapshot_*.h5"))) == len(list(tmp_path.glob("out/schlieren_*")))


@pytest.mark.parametrize("command", [["run"], ["study", "--vary", "scheme.cfl=0.5,0.6"]])
def test_an_unknown_writer_is_refused(shockmix, tmp_path, command):
    assert "thread or inline" in shockmix(*command, "sod", code=2, env={"SHOCKMIX_WRITER": "yes"}).stderr
    assert not list(tmp_path.iterdir())
