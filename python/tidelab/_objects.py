"""What Python holds of the library's objects and results."""

import difflib
from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, Any, NoReturn

from . import _calls
from ._names import Shape, library_name, python_name

if TYPE_CHECKING:
    from ._engine import Engine

#: The generated classes, by name.
CLASSES: dict[str, Any] = {}


def no_attribute(owner: str, name: str, known: Iterable[str]) -> AttributeError:
    guesses = difflib.get_close_matches(python_name(name), [each for each in known if each[0] != "_"], 1)
    return AttributeError(f"{owner} has no {name!r}." + "".join(f" Did you mean {guess!r}?" for guess in guesses))


def _register(cls: type) -> None:
    if cls.__module__ == "tidelab._api":
        CLASSES[cls.__name__] = cls
        cls.__module__ = "tidelab"


class Remote:
    """An object that lives in the Node process for as long as Python holds it."""

    _engine: "Engine"
    _id: int
    #: Of the declaration that gave the object: a function's parameters, or members beyond the class's.
    _shape: Shape

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError(f"{type(self).__name__} is what tidelab's functions give, and cannot be made directly.")

    def __init_subclass__(cls) -> None:
        _register(cls)

    def __del__(self) -> None:
        if "_id" in vars(self) and not self._engine.ending:
            self._engine.process.send({"kind": "release", "id": self._id})

    def __repr__(self) -> str:
        return f"<{type(self).__name__}, gone>" if self._engine.ending else str(_calls.operate("text", self))

    def _ipython_display_(self) -> None:
        _calls.present(self)

    def __deepcopy__(self, _: object) -> "Remote":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"A {type(self).__name__} cannot be pickled. To keep a run, give evolve a folder.")

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            shape = vars(self).get("_shape", {}).get("fields", {}).get(library_name(name))
            if shape is None:
                raise no_attribute(type(self).__name__, name, dir(self))
            return _calls.operate("get", self, library_name(name), result=shape)

        def __setattr__(self, name, value):
            if name[0] != "_" and not hasattr(type(self), name):
                raise no_attribute(type(self).__name__, name, dir(self))
            super().__setattr__(name, value)


class RemoteFunction(Remote):
    def __call__(self, *given: Any, **keywords: Any) -> Any:
        return _calls.invoke("call", [self, None], "This function", self._shape, given, keywords)


class Record(dict[str, Any]):
    """A result: a dict whose keys are also attributes. `**point` spreads one into a call."""

    def __init_subclass__(cls) -> None:
        _register(cls)

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        if name in type(self).__dict__.get("__annotations__", {}):
            return None
        raise no_attribute(type(self).__name__, name, self)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return str(self.get("summary") or super().__repr__())

    def _ipython_display_(self) -> None:
        _calls.present(self)


class ChartSpec(dict[str, Any]):
    """A chart, as a Vega-Lite specification. A notebook shows it."""

    def save(self, path: str | PathLike[str], **options: Any) -> None:
        """Writes it as SVG, PNG or PDF, by the ending of `path`. The options are those of `save_chart`."""
        _calls.call("saveChart", self, path, **options)

    def __repr__(self) -> str:
        return "<Chart: a notebook shows it, and .save(path) writes it>"

    def _ipython_display_(self) -> None:
        _calls.present(self)
