"""Homes for servers that a test may stop, kill or damage."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pytest
from embedded_machine import Machine

from graphminer.core.events import Listener
from graphminer.engines.embedded import EmbeddedServer


@pytest.fixture(scope="session")
def template(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("template")
    EmbeddedServer(folder, Listener()).close()
    return folder


@pytest.fixture
def home(template: Path, tmp_path: Path) -> Iterator[Path]:
    """A copy, as a restored backup would be: for root, its files have changed owner."""
    yield Path(shutil.copytree(template, tmp_path / "h"))
    shutil.rmtree(tmp_path / "h")


@pytest.fixture
def machine(tmp_path: Path) -> Iterator[Machine]:
    with Machine(tmp_path / "machine") as bare:
        yield bare


@pytest.fixture
def public_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        Path(folder).chmod(0o755)
        yield Path(folder)
