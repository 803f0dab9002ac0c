"""The generated description of the library, and the two spellings of its names."""

import json
import re
from pathlib import Path
from typing import Any

#: What a value may be. scripts/python/describe.js lists the keys.
Shape = dict[str, Any]

API_FILE = Path(__file__).with_name("_api.json")
API: dict[str, Any] = json.loads(API_FILE.read_text("utf8"))

_LIBRARY_NAMES = {python: name for name, python in API["names"].items()}
_DATA_NAMES = {name: API["names"][name] for name in API["dataNames"]}
_DATA_KEYS = {python: name for name, python in _DATA_NAMES.items()}
_ENDING = re.compile(r"(.+?)((?:_error)?(?:_low|_high|_weight)?)")


def python_name(name: str) -> str:
    if name in API["names"]:
        return str(API["names"][name])
    if not re.fullmatch(r"[a-z][A-Za-z0-9]*", name):
        return name
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def library_name(name: str) -> str:
    """Of an option, a function or a choice."""
    return str(_LIBRARY_NAMES.get(name, name))


def library_key(key: str) -> str:
    """Of a column or a parameter. A name that the user has made up stays as it is."""
    *owners, own = key.split(".")
    found = _ENDING.fullmatch(own)
    if own in _DATA_KEYS:
        own = _DATA_KEYS[own]
    elif found and (found[1] in _DATA_KEYS or API["names"].get(found[1]) == found[1]):
        own = str(_DATA_KEYS.get(found[1], found[1])) + found[2].title().replace("_", "")
    return ".".join([*map(library_key, owners), own])


def python_key(key: str) -> str:
    """The inverse of `library_key`."""
    spelled = ".".join(map(python_name, key.split(".")))
    return spelled if library_key(spelled) == key else key
