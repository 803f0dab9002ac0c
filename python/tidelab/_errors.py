"""The engine's errors and warnings, as Python's."""

import sys
import warnings
from pathlib import Path
from typing import Any, TypeVar

from ._names import python_name

Raised = TypeVar("Raised", bound=type[Exception])

#: Filled with the library's own errors as they are defined.
CLASSES: dict[str, type[Exception]] = {"RangeError": ValueError, "TypeError": TypeError}
BY_CODE = {"ENOENT": FileNotFoundError, "EEXIST": FileExistsError, "EACCES": PermissionError}


class EngineError(RuntimeError):
    """Node is missing, or its process has ended."""


class TidelabWarning(UserWarning):
    """A reason to doubt a result. Its `code`, such as "unresolved", is the same in every release."""

    code = ""


def library_error(cls: Raised) -> Raised:
    cls.__module__ = "tidelab"
    CLASSES[cls.__name__] = cls
    return cls


def exception_from(failure: dict[str, Any]) -> Exception:
    known = (CLASSES[name] for name in failure["classes"] if name in CLASSES)
    error = BY_CODE.get(failure["code"], next(known, RuntimeError))(failure["message"])
    vars(error).update({python_name(name): value for name, value in failure["figures"].items()})
    return error


def warn(code: str, message: str) -> None:
    """Points at the user's line."""
    warning = TidelabWarning(message)
    warning.code = code
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
