"""A few kills by the chaos script lose nothing and leave nothing behind."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.slow
def test_a_few_kills() -> None:
    command = [sys.executable, "-m", "scripts.chaos", "--kills", "3"]
    run = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "3 kills landed" in run.stdout
    assert "during refresh" in run.stdout
