import json
import os
import pty
import subprocess

import pytest
from conftest import PROGRAM, ROOT, SMALL, contents, same_bits, settings, summary, table


def test_run_says_where_its_results_are(shockmix, tmp_path):
    printed = shockmix("run", *SMALL).stdout
    assert "Results are in out/helium-cylinder" in printed
    assert "100%" in printed and "\r" not in printed and "\033" not in printed
    result = summary(tmp_path / "out/helium-cylinder")
    assert (result["status"], result["time"], result["cells"], result["fallbacks"]) == ("done", 1e-3, 1000, 0)
    assert result["cell_updates_per_second"] == pytest.approx(1000 * result["steps"] / result["stepping_seconds"])
    assert 0 < result["stepping_seconds"] < result["wall_seconds"]


def test_a_terminal_gets_a_bar(tmp_path):
    try:
        ours, theirs = pty.openpty()
    except OSError:
        pytest.skip("this system has no terminals, as in a chroot without /dev/pts")
    subprocess.run([PROGRAM, "run", "sod"], cwd=tmp_path, stdout=theirs, check=True)
    shown = os.read(ours, 10000).decode()
    assert "[####" in shown and "Mcell/s" in shown and "left" in shown


def test_quiet_prints_nothing(shockmix):
    result = shockmix("run", "sod", "--quiet")
    assert result.stdout + result.stderr == ""


def test_old_results_stay_unless_told_otherwise(shockmix, tmp_path):
    folder = tmp_path / "results"
    shockmix("run", *SMALL, "-o", folder, *settings("output.snapshots=3"))
    (folder / "notes_0001.png").write_text("mine")
    before = contents(folder)
    assert "--overwrite" in shockmix("run", "sod", "-o", folder, code=2).stderr
    shockmix("run", *SMALL, "-o", folder, "--overwrite", *settings("initial.0.density=x-1"), code=2)
    assert contents(folder) == before
    shockmix("run", *SMALL, "-o", folder, "--overwrite", *settings("output.snapshots=1"))
    assert sorted(path.name for path in folder.glob("*_*")) == [
        "notes_0001.png",
        "schlieren_0000.png",
        "schlieren_0001.png",
        "snapshot_0000.h5",
        "snapshot_0001.h5",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "a command is needed"),
        (["rnu"], 'did you mean "run"'),
        (["run"], "CASE"),
        (["run", "helium-cilinder"], 'did you mean "helium-cylinder"'),
        (["run", "sod", "--fast"], "--fast"),
        (["run", "sod", "--device", "99"], "--device 99"),
        (["run", "sod", "-o", ""], "empty"),
        (["run", "sod", "--set", "scheme.limiter=best"], "scheme.limiter"),
        (["run", "helium-sphere", "--set", "grid.cells=[20000,20000,20000]"], "too little"),
    ],
)
def test_bad_input_writes_nothing(shockmix, tmp_path, arguments, cause):
    result = shockmix(*arguments, code=2)
    assert cause in result.stderr
    assert result.stdout == "" and not list(tmp_path.iterdir())


def test_check_derives_the_state_behind_the_shock(shockmix, tmp_path):
    report = json.loads(shockmix("check", "helium-cylinder", "--json").stdout)
    shocked, mach = report["states"][2], 1.22
    assert shocked["pressure"] == pytest.approx(101325 * (7 * mach**2 - 1) / 6)
    assert shocked["density"] == pytest.approx(1.225 * 6 * mach**2 / (mach**2 + 5))
    assert shocked["shock_speed"] == pytest.approx(mach * (1.4 * 101325 / 1.225) ** 0.5)
    assert report["case"]["scheme"]["limiter"] == "mc"
    assert not list(tmp_path.iterdir())


def test_check_sizes_a_huge_grid_without_allocating_it(shockmix):
    report = json.loads(shockmix("check", "helium-sphere", "--json", *settings("grid.cells=[2048,2048,2048]")).stdout)
    assert report["memory_bytes"] == pytest.approx(2 * 7 * 8 * 2048**3, rel=0.02)


def test_check_warns_of_a_shape_off_the_grid(shockmix):
    assert "outside the grid" in shockmix("check", *SMALL, *settings("initial.1.ball.center=[225,0]")).stderr


def test_every_shipped_case_checks_clean(shockmix):
    cases = json.loads(shockmix("info", "--json").stdout)["cases"]
    assert len(cases) == len(list((ROOT / "cases").rglob("*.json"))) > 0
    for case in cases:
        assert shockmix("check", case).stderr == ""


def test_help_and_version(shockmix):
    assert all(word in shockmix("--help").stdout for word in ("run", "check", "info"))
    assert shockmix("--version").stdout.split() == [
        "shockmix",
        json.loads(shockmix("info", "--json").stdout)["version"],
    ]


def test_threads_do_not_change_a_bit(shockmix, tmp_path):
    for threads in "123":
        shockmix(
            "run",
            "helium-cylinder",
            "-o",
            threads,
            *settings("grid.cells=[503,47]", "time.end=1.5e-4", "output.snapshots=1"),
            env={"OMP_NUM_THREADS": threads, "OMP_WAIT_POLICY": "passive"},
        )
        assert same_bits(tmp_path / "1/snapshot_0001.h5", tmp_path / threads / "snapshot_0001.h5")


def test_a_launcher_that_this_build_cannot_join_is_refused_once(shockmix, tmp_path):
    cause = "started 2 ranks" if json.loads(shockmix("info", "--json").stdout)["mpi"] else "built without MPI"
    assert cause in shockmix("run", "sod", env={"PMI_SIZE": "2", "PMI_RANK": "0"}, code=2).stderr
    assert not shockmix("run", "sod", env={"PMI_SIZE": "2", "PMI_RANK": "1"}).stderr and not list(tmp_path.iterdir())


def test_help_is_also_a_command(shockmix):
    assert shockmix("help").stdout == shockmix("--help").stdout
    assert "--resume" in shockmix("help", "run").stdout
    assert "unknown command" in shockmix("help", "walk", code=2).stderr


def test_check_warns_of_a_grid_that_does_not_fit(shockmix):
    report = json.loads(shockmix("check", "helium-cylinder", "--set=grid.cells=[1e7,1e6]", "--json").stdout)
    assert any("of memory" in warning for warning in report["warnings"])
    assert json.loads(shockmix("check", "helium-cylinder", "--json").stdout)["warnings"] == []


def test_a_used_folder_suggests_resuming_only_where_that_works(shockmix):
    shockmix("run", "sod", "-o", "used")
    assert "--resume" in shockmix("run", "sod", "-o", "used", code=2).stderr
    assert "--resume" not in shockmix("exact", "sod", "-o", "used", code=2).stderr


def test_render_takes_a_folder(shockmix, tmp_path):
    shockmix("run", "sod", "-o", "tube", "--set=output.snapshots=2")
    assert shockmix("render", "tube").stdout.split() == [f"tube/render/profile_000{k}.png" for k in range(3)]
    assert "no snapshots" in shockmix("render", tmp_path, code=2).stderr


def test_a_bare_name_means_the_users_own_file_first(shockmix):
    shockmix("init", "sod", "--from", "point-blast")
    case = json.loads(shockmix("check", "sod", "--json").stdout)["case"]
    assert case["grid"]["geometry"] == "spherical" and "$schema" not in case


def test_a_misspelt_parameter_is_refused(shockmix):
    assert 'did you mean "mach"' in shockmix("check", "helium-cylinder", "--set=parameters.mch=2", code=2).stderr
    shockmix("study", "sod", "--vary=parameters.M=1,2", code=2)
    shockmix("check", "sod", "--set=parameters.top=2", "--set=initial.0.pressure=top")


def test_common_slips_get_their_own_advice(shockmix):
    assert "initial.1.density" in shockmix("check", "sod", "--set=initial[1].density=5", code=2).stderr
    assert "builtin" in shockmix("check", "helium-cylinder", '--set=materials.air={"eos": "air"}', code=2).stderr
    assert "did you mean" not in shockmix("check", "helium-cylinder", "--set=materials.air=N2", code=2).stderr


def test_check_warns_of_products_below_their_reference_curve(shockmix):
    assert "p_ref" not in shockmix("check", "underwater-charge").stderr
    assert "below p_ref" in shockmix("check", "underwater-charge", "--set=initial.1.pressure=1e10").stderr


def test_the_table_of_verify_has_its_bounds_as_numbers(shockmix, tmp_path):
    entry = '{"quantity": "mass", "value": 0.5625, "relative": 0.04, "source": "the initial state"}'
    shockmix("verify", "sod", "-o", "table", *settings(f"expect=[{entry}]"))
    row = table(tmp_path / "table/verify.csv")[0]
    assert [float(row[key]) for key in ("low", "high")] == pytest.approx([0.54, 0.585])
    assert float(row["low"]) < float(row["measured"]) < float(row["high"])
