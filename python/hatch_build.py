"""Builds the engine, and puts it into the wheel with the npm packages that it needs at run time."""

import json
import runpy
import subprocess
import sysconfig
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

OWN = ["bin", "dist", "docs", "notebooks/*.ipynb", "package.json", "LICENSE", "CITATION.cff"]


def files_in(path):
    """Packages within a package are listed by themselves, if they are needed."""
    if path.is_file():
        return [] if path.suffix == ".map" else [path]
    inner = [each for each in path.iterdir() if each.name != "node_modules" and not each.name.startswith(".")]
    return [file for each in inner for file in files_in(each)]


class EngineHook(BuildHookInterface):
    def initialize(self, version, build_data):
        clone = Path(self.root).parent
        finder = runpy.run_path(str(Path(self.root, "tidelab/_node.py")))
        node = finder["find_node"]()
        if not node:
            raise SystemExit(finder["NO_NODE"] + ' To build tidelab, you also need "npm".')
        subprocess.run([node, clone / "scripts/setup.js"], check=True)
        if version == "editable":
            return
        packages = json.loads((clone / "package-lock.json").read_text("utf8"))["packages"]
        needed = [name for name, package in packages.items() if name and not package.get("dev")]
        for pattern in OWN + needed:
            for file in (file for path in clone.glob(pattern) for file in files_in(path)):
                build_data["force_include"][str(file)] = f"tidelab/engine/{file.relative_to(clone).as_posix()}"
        # The package that draws PNG files is compiled, and npm installs only this system's.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
