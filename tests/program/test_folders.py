"""No command loses a file that it did not write, or one that it reads."""

import json
import shutil

import pytest
from conftest import contents, settings

SOD = ["sod", *settings("grid.cells=[20]", "output.snapshots=2", "output.images=[]")]


@pytest.mark.parametrize(
    ("command", "name"),
    [
        *[
            (["run", *SOD, flag], name)
            for flag in ("--resume", "--overwrite")
            for name in ("history.csv", "summary.json", "checkpoint.h5", "snapshot_0002.h5")
        ],
        (["run", "sod", "--overwrite"], "profile_0001.png"),
        (["exact", *SOD, "--overwrite"], "summary.json"),
        (["verify", "sod", "--overwrite"], "verify.csv"),
        (["study", *SOD, "--vary", "time.end=0.1,0.2", "--overwrite"], "study.csv"),
        (["selftest", "--quick", "--overwrite"], "summary.txt"),
    ],
)
def test_someone_elses_file_is_never_replaced(shockmix, tmp_path, command, name):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / name).write_text("mine")
    assert f"{name}: shockmix did not write" in shockmix(*command, "-o", "out", code=2).stderr
    assert contents(tmp_path / "out") == {name: b"mine"}


def test_files_that_the_user_adds_or_saves_over_are_kept(shockmix, tmp_path):
    folder = tmp_path / "out"
    movie = settings('output.images=[{"field": "profile", "movie": true}]')
    shockmix("run", *SOD, *movie, "-o", "out", env={"PATH": ""})
    mine = dict.fromkeys(["history.png", "profile.mp4", "snapshot_0099.h5"], b"mine")
    for name in mine:
        (folder / name).write_text("mine")
    shockmix("run", *SOD, "-o", "out", "--overwrite")
    assert mine.items() <= contents(folder).items()

    (folder / "profile_0000.png").write_text("mine")
    (folder / "history.csv").write_text("step;time;my notes")
    before = contents(folder)
    for command in (
        ["run", *SOD, "--resume"],
        ["run", *SOD, "--overwrite"],
        ["render", "out/snapshot_0000.h5", "--overwrite"],
    ):
        assert "did not write" in shockmix(*command, "-o", "out", code=2).stderr
    assert contents(folder) == before


def test_a_copy_of_a_run_without_the_hidden_list_resumes(shockmix, tmp_path):
    shockmix("run", "sod", "-o", "out", *settings("output.snapshots=1", "time.end=0.1"))
    shutil.copytree(tmp_path / "out", tmp_path / "copy", ignore=shutil.ignore_patterns(".*"))
    assert "resumed" in shockmix("run", "sod", "-o", "copy", "--resume", *settings("output.snapshots=2")).stdout
    assert (tmp_path / "copy/profile_0002.png").exists()


@pytest.mark.parametrize("command", [["run", "--overwrite"], ["run", "--resume"], ["verify", "--overwrite"]])
@pytest.mark.parametrize("through_link", [False, True])
def test_the_file_that_a_case_starts_from_is_kept(shockmix, tmp_path, command, through_link):
    shockmix("run", *SOD, "-o", "out", *settings("output.checkpoint_seconds=0", "time.max_steps=0"))
    (tmp_path / "out/summary.json").unlink()
    (tmp_path / "link.h5").symlink_to("out/snapshot_0000.h5")
    start = tmp_path / ("link.h5" if through_link else "out/snapshot_0000.h5")
    before = contents(tmp_path / "out")
    regions = settings(
        "initial=" + json.dumps([{"file": str(start)}]), 'expect=[{"quantity": "mass", "at_least": 0, "source": "a"}]'
    )
    assert "would be lost" in shockmix(*command, *SOD, *regions, "-o", "out", code=2).stderr
    assert contents(tmp_path / "out") == before


def test_a_study_keeps_the_file_that_its_runs_start_from(shockmix, tmp_path):
    study = ["study", *SOD, "--vary", "time.end=0.1,0.2", "-o", "out"]
    shockmix(*study)
    start = max((tmp_path / "out").glob("*/snapshot_0001.h5"))
    before = contents(start.parent)
    regions = settings("initial=" + json.dumps([{"file": str(start)}]))
    assert "would be lost" in shockmix(*study, *regions, "--overwrite", code=2).stderr
    assert contents(start.parent) == before


def test_a_run_that_the_disk_cannot_hold_does_not_start(shockmix, tmp_path, mpi):
    changes = settings("refine.levels=10", "output.snapshots=10000")
    assert (
        "output.level"
        in shockmix("run", "helium-cylinder-refined", *changes, "-o", "out", code=2).stderr.splitlines()[-1]
    )
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("path", ["time.endq", "initial.7.density", "grid.cels"])
def test_check_refuses_a_misspelt_path_in_an_expect_entry(shockmix, path):
    entry = {"quantity": "mass", "at_least": 0, "source": "theory", "set": {path: 1}}
    assert "expect.0.set" in shockmix("check", "sod", *settings(f"expect=[{json.dumps(entry)}]"), code=2).stderr
