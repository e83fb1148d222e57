"""gm installs conda-forge's PostgreSQL with the real micromamba. The slow tests download it."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from embedded_machine import Machine

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sets XDG_DATA_HOME")


@pytest.fixture
def machine(machine: Machine) -> Machine:
    if not machine.provide("micromamba"):
        pytest.skip("micromamba is not installed")
    return machine


def test_a_failed_install_leaves_duckdb(machine: Machine, tmp_path: Path) -> None:
    said = machine.gm("load", "e.csv", MAMBA_OFFLINE="true", CONDA_PKGS_DIRS=tmp_path / "empty")
    assert "could not install PostgreSQL 18" in said and "So gm uses DuckDB" in said
    assert {path.name for path in machine.installs.iterdir()} == {"install.lock", "install.log"}


def test_a_folder_that_gm_did_not_make_is_left_alone(machine: Machine) -> None:
    (notes := machine.installs / "18/notes.txt").parent.mkdir(parents=True)
    notes.write_text("mine")
    assert "gm did not make that folder" in machine.gm("load", "e.csv")
    assert notes.read_text() == "mine"


def test_the_remedy_clears_an_install_that_was_cut_short(machine: Machine) -> None:
    (machine.installs / "18").mkdir(parents=True)
    (machine.installs / "18.unfinished").touch()
    (data := machine.home / "gm-server/data").mkdir(parents=True, mode=0o700)
    (data / "PG_VERSION").write_text("18\n")
    said = machine.gm("list", status=1, PATH="")
    assert re.search(r"rm -rf .*18\.unfinished'; micromamba create", said)


@pytest.mark.slow
def test_it_is_installed_once_for_all(machine: Machine) -> None:
    homes = [machine.home, machine.home, machine.folder / "other"]
    runs = [machine.start("degree", "e.csv", GM_HOME=home) for home in homes]
    said = "".join(run.communicate()[0] for run in runs)
    assert [run.returncode for run in runs] == [0, 0, 0], said
    assert said.count("Installing PostgreSQL 18 from conda-forge") == 1
    (machine.path / "micromamba").unlink()
    assert machine.gm("psql", "-XAtc", "SELECT count(*) FROM gm_e.degree") == "4\n"
    assert "18." in machine.gm("psql", "-Xc", r"\! pg_dump --version")

    machine.installs.parents[1].rename(machine.folder / "moved")
    machine.provide("micromamba")
    assert "Installing PostgreSQL 18" in machine.gm("list", XDG_DATA_HOME=machine.folder / "moved")


@pytest.mark.slow
@pytest.mark.parametrize("kill", [os.kill, os.killpg], ids=["gm alone", "the installer too"])
def test_a_killed_install_is_done_again(machine: Machine, kill) -> None:
    first = machine.start("list")
    while not (machine.installs / "18/lib").exists():
        assert first.poll() is None
        time.sleep(0.005)
    kill(first.pid, signal.SIGKILL)
    assert "Installing PostgreSQL 18" in machine.gm("load", "e.csv")
    assert (machine.home / "gm-server/data/PG_VERSION").read_text() == "18\n"
    assert not (machine.installs / "18.unfinished").exists()


@pytest.mark.slow
def test_data_gets_its_own_version(machine: Machine, home: Path, tmp_path: Path) -> None:
    version = (home / "gm-server/data/PG_VERSION").read_text().strip()
    said = machine.gm("load", "e.csv", GM_HOME=home)
    assert f"Installing PostgreSQL {version} " in said

    # The command that gm names does the same.
    elsewhere = {"GM_HOME": home, "XDG_DATA_HOME": tmp_path / "data", "PATH": ""}
    command = re.findall("`(.*?)`", machine.gm("list", status=1, **elsewhere))[0]
    subprocess.run(shlex.split(command), env=machine.environment, check=True, capture_output=True)
    assert "e,4,4," in machine.gm("list", "--format", "csv", **elsewhere)
