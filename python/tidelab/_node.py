"""Finds Node and the built engine. The build imports this file by itself, so it needs only the standard library."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

NO_NODE = (
    "tidelab needs Node 20.19, or 22.12 or later, and there is none on the PATH: "
    'run "conda install -c conda-forge nodejs", or install your system\'s package "nodejs".'
)


def find_node() -> str | None:
    # Jupyter may start a kernel without activating the conda environment that holds both.
    return shutil.which("node") or shutil.which("node", path=Path(sys.executable).parent)


def engine_folder() -> Path:
    """In a wheel it lies within the package. An editable install uses the clone's."""
    package = Path(__file__).parent
    return package / "engine" if (package / "engine").is_dir() else package.parents[1]


def command() -> None:
    """The `tidelab` command."""
    node = find_node() or sys.exit(NO_NODE)
    line = [node, str(engine_folder() / "bin/tidelab.js"), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(line))
    os.execv(node, line)
