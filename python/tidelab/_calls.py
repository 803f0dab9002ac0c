"""The bodies of the generated functions, methods and attributes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from itertools import repeat
from typing import Any, TypeVar, cast

from . import _engine, _objects, _values
from ._names import API, Shape, library_name, python_name

Body = TypeVar("Body", bound=Callable[..., Any])

CONSTANTS = {python_name(name): name for name, shape in API["exported"].items() if "params" not in shape}
#: The user's own names are labels or a file's columns here, and so are never respelled.
VERBATIM = ("writeTable", "interact", "Chart", "update")
SURPLUS: Shape = {"name": "its argument", "data": True}


def operate(operation: str, *given: Any, result: Shape | None = None, waits: bool = False) -> Any:
    packer = _values.Packer(operation)
    packer.value = [packer.pack(value, {}) for value in given]
    return packer.engine.ask(operation, packer, result or {}, waits=waits)


def present(value: Any) -> None:
    """Shows a value as tidelab's own kernel would, or else as text."""
    from IPython.display import publish_display_data
    from IPython.lib.pretty import pretty

    is_gone = isinstance(value, _objects.Remote) and value._engine.ending
    if is_gone or not _engine.running().notebook or not operate("present", value, waits=True):
        publish_display_data({"text/plain": pretty(dict(value)) if isinstance(value, _objects.Record) else repr(value)})


def _bind(caller: str, params: list[Shape], given: Sequence[Any], keywords: dict[str, Any]) -> list[Any]:
    """Keywords that name no parameter gather in the object of options that has them."""
    if params and params[-1].get("rest"):
        given = [*given[: len(params) - 1], given[len(params) - 1 :]]
    if not params:
        # The library's refusal may have advice.
        return [*given, *([keywords] if keywords else [])]
    last = params[-1]
    if len(given) > len(params) or (
        len(given) == len(params) and last["name"] == "options" and not isinstance(given[-1], Mapping | None)
    ):
        example = ", ".join(f"{python_name(key)}=…" for key in list(last.get("fields", ()))[:2])
        takes = f"its options by name, such as {example}" if example else f"at most {len(params)} arguments"
        raise TypeError(f"{caller} takes {takes}.")
    bound: dict[int, Any] = dict(enumerate(given))
    names = {python_name(param["name"]): place for place, param in enumerate(params)}
    declared = {key for param in params for key in param.get("fields", ())}
    options = {key: value for key, value in keywords.items() if key not in names or library_name(key) in declared}
    for key in keywords.keys() - options.keys():
        if names[key] in bound:
            raise TypeError(f"{caller} got {key} twice.")
        bound[names[key]] = keywords[key]
    free = [place for place, param in enumerate(params) if place not in bound and {"fields", "entry"} & param.keys()]
    if options and not free:
        raise TypeError(f"{caller} has no use for {', '.join(options)} here. Its parameters are: {', '.join(names)}.")
    owners = {key: [place for place in free if library_name(key) in params[place].get("fields", ())] for key in options}
    others = next((places[0] for places in owners.values() if places), free[-1] if free else 0)
    for key, value in options.items():
        bound.setdefault([*owners[key], others][0], {})[key] = value
    return [bound.get(place) for place in range(max(bound, default=-1) + 1)]


def invoke(
    operation: str, head: list[Any], caller: str, shape: Shape, given: Sequence[Any], keywords: dict[str, Any]
) -> Any:
    """`head` says what to call: a class's name, or an object and its method's name."""
    __tracebackhide__ = True
    params, result = shape.get("params", []), shape.get("result", {})
    values = _bind(caller, params, given, keywords)
    packer = _values.Packer(caller)
    packer.is_verbatim = head[-1] in VERBATIM
    packer.has_labels = packer.is_verbatim or "chart" in result
    packer.converts_columns = not (
        packer.is_verbatim or any(key.lower().endswith(("unit", "units")) for key in keywords)
    )
    packer.takes_arrays = not shape.get("isAsync") and "number" in result.get("item", result)
    packed = [
        packer.pack(value, param, param["name"])
        for value, param in zip(values, params or repeat(SURPLUS), strict=False)
    ]
    if params and params[-1].get("rest"):
        packed += packed.pop()
    packer.value = [*(packer.pack(part, {}) for part in head), packed]
    return packer.engine.ask(operation, packer, result, waits=shape.get("isAsync", False))


def call(name: str, /, *given: Any, **keywords: Any) -> Any:
    __tracebackhide__ = True
    return invoke("call", [None, name], python_name(name), API["exported"][name], given, keywords)


def _replacing(body: Callable[..., Any]) -> Callable[[Body], Body]:
    def decorate(declared: Body) -> Body:
        declared.__module__ = "tidelab"
        return cast(Body, functools.wraps(declared)(body))

    return decorate


def function(name: str) -> Callable[[Body], Body]:
    return _replacing(lambda *given, **keywords: call(name, *given, **keywords))


def method(owner: str, name: str | None) -> Callable[[Body], Body]:
    shape = API["classes"][owner]["members"][name] if name else API["classes"][owner]["call"]
    caller = python_name(name or owner)
    return _replacing(lambda self, /, *given, **keywords: invoke("call", [self, name], caller, shape, given, keywords))


def static(owner: str, name: str) -> Callable[[Body], Body]:
    shape = API["classes"][owner]["statics"][name]
    caller = f"{owner}.{python_name(name)}"
    return _replacing(
        lambda *given, **keywords: invoke("call", [operate("get", None, owner), name], caller, shape, given, keywords)
    )


def constructor(owner: str) -> Callable[[Body], Body]:
    def body(self: _objects.Remote, /, *given: Any, **keywords: Any) -> None:
        made = invoke("new", [owner], owner, API["classes"][owner]["new"], given, keywords)
        vars(self).update(vars(made))
        vars(made).clear()
        self._engine.objects[self._id] = self

    return _replacing(body)


def attribute(owner: str, name: str, doc: str) -> Any:
    shape = API["classes"][owner]["members"][name]

    def write(self: _objects.Remote, value: Any) -> None:
        packer = _values.Packer(owner)
        packer.value = [packer.pack(self, {}), name, packer.pack(value, shape["given"], name)]
        packer.engine.ask("set", packer, {})

    return property(lambda self: operate("get", self, name, result=shape), write if "given" in shape else None, doc=doc)


def constant(name: str, known: Sequence[str]) -> Any:
    if name not in CONSTANTS:
        raise _objects.no_attribute("tidelab", name, known)
    return operate("get", None, CONSTANTS[name], result=API["exported"][CONSTANTS[name]])
