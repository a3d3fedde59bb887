"""The installed folder, after it has been moved; packages; and configuring without a network."""

import json
import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, SHIPPED, SMALL, read_case

BUILD = Path(PROGRAM).parent


def run(*command: str | Path, code: int = 0, cwd: Path | None = None) -> subprocess.CompletedProcess[str]:
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=120)
    assert result.returncode == code, result.stdout + result.stderr
    return result


def setting(name: str) -> str:
    return re.findall(rf"(?m)^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())[0]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture(scope="module")
def flags() -> dict[str, set[str]]:
    """Of each command, as --help gives them."""
    commands = re.findall(r"(?m)^  (\w+) ", run(PROGRAM, "--help").stdout.lower().partition("subcommands:")[2])
    assert {"init", "run", "info"} <= set(commands)
    lines = {name: re.findall(r"(?m)^ +(-[-\w, ]+)", run(PROGRAM, name, "--help").stdout) for name in commands}
    return {name: set(re.findall(r"(?<![-\w])--?[a-z]+", " ".join(found))) for name, found in lines.items()}


def test_it_runs_a_shipped_case_from_anywhere_and_through_a_link(prefix: Path, tmp_path: Path) -> None:
    (tmp_path / "link").symlink_to(prefix / "bin/shockmix")
    run(tmp_path / "link", "run", *SMALL, cwd=tmp_path)
    assert (tmp_path / "out/helium-cylinder/schlieren_0010.png").exists()
    run(tmp_path / "link", "init", "mine", "--from", "sod", cwd=tmp_path)
    assert Path(read_case(tmp_path / "mine.json")["$schema"]).samefile(
        prefix / "share/shockmix/schema/case.schema.json"
    )


def test_it_has_only_its_own_cases(prefix: Path, tmp_path: Path) -> None:
    copy = shutil.copytree(prefix, tmp_path / "copy", symlinks=True)
    program, cases = copy / "bin/shockmix", copy / "share/shockmix/cases"
    (cases / "sod.json").rename(cases / "renamed.json")
    listed = json.loads(run(program, "info", "--json").stdout)["cases"]
    assert len(listed) == len(SHIPPED) and "renamed" in listed and "sod" not in listed
    shutil.rmtree(cases)
    for arguments in (["run", "sod"], ["verify"]):
        assert f"missing from {cases}" in run(program, *arguments, code=2, cwd=tmp_path).stderr


def test_it_needs_neither_the_build_nor_the_cache(prefix: Path) -> None:
    dynamic = run("readelf", "--dynamic", prefix / "bin/shockmix").stdout
    assert "NEEDED" in dynamic and str(BUILD) not in dynamic and setting("SHOCKMIX_CACHE") not in dynamic
    assert all(path.resolve(strict=True).is_relative_to(prefix) for path in prefix.rglob("*"))


def test_the_links_of_the_manual_hold(prefix: Path) -> None:
    manual = prefix / "share/doc/shockmix"
    pages = [manual / "README.md", *manual.glob("docs/*.md")]
    prose = {page: re.sub(r"```.*?```", "", page.read_text(), flags=re.S) for page in pages}
    links = [page.parent / link for page in pages for link in re.findall(r"\]\(([^):#]+)[)#]", prose[page])]
    assert len(links) > 20 and [link for link in links if not link.exists()] == []


def test_the_terms_say_whether_the_gpl_applies(prefix: Path) -> None:
    terms = (prefix / "share/doc/shockmix/copyright").read_text()
    assert ("GNU General Public" in terms) == (json.loads(run(PROGRAM, "info", "--json").stdout)["p4est"] is not None)
    assert (ROOT / "LICENSE").read_text() in terms


def test_the_man_page_has_every_command_and_flag(prefix: Path, flags: dict[str, set[str]]) -> None:
    page = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/shockmix.1")
    assert page.stderr == ""
    general, *parts = re.split(r"(?m)^   (\w+)$", page.stdout)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert sections.keys() == flags.keys()
    for name, text in sections.items():
        assert flags[name] <= set(re.findall(r"-[-\w]+", general + text))


def complete_in_bash(prefix: Path, folder: Path, line: str) -> set[str]:
    script = """source "$1"; shift; COMP_WORDS=(shockmix "$@") COMP_CWORD=$#
                spec=$(complete -p shockmix); spec=${spec#*-F }; "${spec%% *}"; printf '%s\\n' "${COMPREPLY[@]}" """
    words = line.replace("=", " = ").split(" ")
    result = run(
        "bash", "-c", script, "bash", prefix / "share/bash-completion/completions/shockmix", *words, cwd=folder
    )
    assert result.stderr == ""
    return set(result.stdout.splitlines()) - {""}


def complete_in_fish(prefix: Path, folder: Path, line: str) -> set[str]:
    file = prefix / "share/fish/vendor_completions.d/shockmix.fish"
    result = run(
        "fish", "--no-config", "-c", 'source $argv[1]; complete -C "shockmix $argv[2]"', file, line, cwd=folder
    )
    assert result.stderr == ""
    return {offer.partition("\t")[0] for offer in result.stdout.splitlines()}


def test_bash_completes_every_command_and_flag(prefix: Path, flags: dict[str, set[str]], tmp_path: Path) -> None:
    assert complete_in_bash(prefix, tmp_path, "") == set(flags)
    assert {name: complete_in_bash(prefix, tmp_path, f"{name} -") for name in flags} == flags


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("re", {"render"}),
        ("--device 1 re", {"render"}),
        ("run --res", {"--resume"}),
        ("run point-bl", {"point-blast"}),
        ("run --set a=1 --quiet point-bl", {"point-blast"}),
        ("init new --from air-cav", {"air-cavity"}),
        ("init new --from=air-cav", {"air-cavity"}),
        ("verify sod shyue2006/air-cav", {"shyue2006/air-cavity"}),
        ("check my", {"my case.json", "my folder"}),
        ("run sod -o my", {"my folder"}),
        ("bench --compare a.json my\\", {"my case.json", "my folder", "my.h5"}),
        ("run sod --set so", set()),
        ("run sod --set a=so", set()),
    ],
)
def test_bash_completes_values(prefix: Path, tmp_path: Path, line: str, offers: set[str]) -> None:
    (tmp_path / "my case.json").touch()
    (tmp_path / "my.h5").touch()
    (tmp_path / "my folder").mkdir()
    assert complete_in_bash(prefix, tmp_path, line) == offers


def test_fish_completes(prefix: Path, flags: dict[str, set[str]], tmp_path: Path) -> None:
    assert complete_in_fish(prefix, tmp_path, "") == set(flags)
    assert complete_in_fish(prefix, tmp_path, "run -") == flags["run"]
    assert complete_in_fish(prefix, tmp_path, "init new --from point-bl") == {"point-blast"}


@pytest.mark.parametrize(
    ("line", "completed"), [("ren", "render"), ("run --res", "run --resume"), ("run point-bl", "run point-blast")]
)
def test_zsh_completes(prefix: Path, tmp_path: Path, line: str, completed: str) -> None:
    """Types the line, a tab and a return at a prompt, where shockmix only repeats its arguments."""
    (tmp_path / ".zshrc").write_text(
        'fpath=("$FOLDER" $fpath); autoload compinit; compinit -u -D; shockmix() { print "got $*."; exit }; print ready'
    )
    script = """zmodload zsh/zpty; export ZDOTDIR=$PWD FOLDER=$1 TERM=vt100; zpty shell zsh -d -i
                zpty -r shell text '*ready*'; zpty -w shell "shockmix $2"$'\\t'; zpty -r shell text '*got *.*'
                print -r -- $text"""
    folder = prefix / setting("SHOCKMIX_ZSH_FOLDER")
    assert f"got {completed}." in run("zsh", "-fc", script, "zsh", folder, line, cwd=tmp_path).stdout


def test_an_old_cpu_is_refused_in_words() -> None:
    info = json.loads(run(PROGRAM, "info", "--json").stdout)
    if platform.machine() != "x86_64" or info["simd_doubles"] < 4 or setting("SHOCKMIX_CHECKED") == "ON":
        pytest.skip("this needs a build for AVX2 or later, without the sanitizers")
    refusal = run("qemu-x86_64", "-cpu", "Nehalem", PROGRAM, "--version", code=1).stderr
    assert f"this CPU lacks avx, which a build for the instruction set {info['instruction_set']} uses" in refusal


def test_only_a_portable_build_is_packaged(tmp_path: Path) -> None:
    native = json.loads(run(PROGRAM, "info", "--json").stdout)["instruction_set"] == "native"
    result = run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "TGZ", code=int(native), cwd=tmp_path)
    assert ("scripts/package" in result.stderr) == native
    assert len(list(tmp_path.glob("*.tar.gz"))) == int(not native)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("-DSHOCKMIX_OFFLINE=ON", "SHOCKMIX_OFFLINE forbids its download"),
        ("-DKokkos_ROOT=/nowhere", "Kokkos_ROOT has none"),
        ("-DSHOCKMIX_KOKKOS_SOURCE=/nowhere", "is no folder or archive"),
    ],
)
def test_a_missing_kokkos_is_named_with_the_other_libraries(tmp_path: Path, option: str, cause: str) -> None:
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Kokkos", "HDF5")]
    options = [f"-DSHOCKMIX_CACHE={tmp_path}/cache", "-DSHOCKMIX_MPI=OFF", "-DSHOCKMIX_KOKKOS_SOURCE=", *hidden, option]
    result = run("cmake", "-S", ROOT, "-B", tmp_path, "-G", setting("CMAKE_GENERATOR"), *options, code=1)
    assert "libhdf5-dev" in result.stderr and cause in " ".join(result.stderr.split())
    assert not (tmp_path / "cache").exists()
