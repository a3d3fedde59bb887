"""Figures for print keep their text as text, and a study shows what it is asked for."""

from xml.etree import ElementTree

import pytest
from conftest import settings

SMALL = ["grid.cells=[100,10]", "time.end=1e-4", "output.snapshots=2", "output.formats=[svg,pdf]"]


def texts(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_each_figure_has_each_format_and_a_title_stays_text(shockmix, tmp_path):
    title = '<b>He & "air"</b> (50%) \\'
    given = settings(*SMALL, "output.images.0.panel=true", "output.plots=[mass]", "output.length_scale=R")
    shockmix("run", "helium-cylinder", "-o", "out", *given, "--set", f"output.title={title}")
    for name in ("schlieren_0002", "schlieren_panel", "history", "fronts"):
        assert any(title in text for text in texts(tmp_path / f"out/{name}.svg")), name
        pdf = (tmp_path / f"out/{name}.pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and b"/FontFile" in pdf and (tmp_path / f"out/{name}.png").exists()
    assert "x/R" in texts(tmp_path / "out/schlieren_0002.svg")


def test_render_draws_a_panel_with_no_title_on_a_logarithmic_scale(shockmix, tmp_path):
    shockmix("run", "helium-cylinder", "-o", "out", *settings(*SMALL[:3], "output.images=[]"))
    drawn = ["render", "out", "--field", "density", "--panel", "--format", "svg"]
    shockmix(*drawn, *settings("title=false", "log=true", "range=[0.01,10]", "time_scale=1e-4"))
    shown = texts(tmp_path / "out/render/density_panel.svg")
    assert not any("helium-cylinder" in text for text in shown)
    assert {"0.1", "1"} <= set(shown) and sum("t/" in text for text in shown) == 3
    assert "--overwrite" in shockmix(*drawn, code=2).stderr
    assert "range" in shockmix(*drawn, "--overwrite", *settings("log=true", "range=[0,1]"), code=2).stderr


@pytest.mark.parametrize(
    ("shown", "present", "absent"),
    [
        ([], "probe_b_pressure", "probe_a_pressure"),
        (["--show", "extremes.energy.max"], "extremes.energy.max", "probe_b"),
    ],
)
def test_a_study_shows_what_is_named_or_else_what_varies(shockmix, tmp_path, shown, present, absent):
    given = settings("grid.cells=[50]", 'measure={"probes": {"a": [0.01], "b": [0.6]}}', "output.formats=[svg]")
    command = ["study", "sod", "-o", "out", "--vary", "initial.1.pressure=0.1,0.2", *given, "--set", "time.end=0.1"]
    said = shockmix(*command, *shown).stdout
    assert present in said and absent not in said
    assert sum("initial.1.pressure = " in text for text in texts(tmp_path / "out/histories.svg")) >= 2
    assert "energy" in shockmix(*command, "--show", "enrgy", code=2).stderr
