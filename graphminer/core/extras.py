"""What only some uses of gm need: packages that it installs on request, and Java."""

import os
import re
import shutil
import subprocess
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from graphminer.core.errors import GraphMinerError


def require(package: str, *, extra: str, purpose: str) -> None:
    if not find_spec(package):
        raise GraphMinerError(
            f"{purpose} needs the package {package}, which is not installed. "
            f"In GraphMiner's folder, run: pip install '.[{extra}]'"
        )


def optional(package: str, *, purpose: str) -> Any:
    """Import a library that gm hands data to, and that its user will have if they want it."""
    try:
        return import_module(package)
    except ImportError as error:
        raise GraphMinerError(
            f"{purpose} needs the package {package}, which cannot be imported. "
            f"Run: pip install {package}"
        ) from error


def require_java(least: int, *, purpose: str) -> None:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which(Path(home, "bin", "java") if home else "java")
    run = subprocess.run([java, "-version"], capture_output=True, text=True) if java else None
    version = run and re.search(r'version "(?:1\.)?(\d+)', run.stderr)
    if not version or int(version[1]) < least:
        found = f"Java {version[1]}" if version else "none"
        raise GraphMinerError(
            f"{purpose} needs Java {least} or newer, and {'JAVA_HOME' if home else 'the PATH'} has "
            f"{found}. Install it (apt install default-jre-headless, or brew install "
            f"openjdk@{least}), or point JAVA_HOME at it."
        )
