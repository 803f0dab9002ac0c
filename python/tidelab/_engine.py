"""The conversation with Node: a request, whatever Node says or asks meanwhile, and the reply."""

import atexit
import contextlib
import itertools
import os
import queue
import sys
import threading
import time
import traceback
import weakref
from typing import Any

from . import _functions, _notebook, _values
from ._errors import EngineError, exception_from, warn
from ._names import Shape
from ._process import Frame, Process

#: How long Ctrl-C waits for the job to stop, so that the next call can take the run up again.
STOPPING_SECONDS = 10


class Engine:
    def __init__(self) -> None:
        self.objects: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()
        self.functions: dict[int, _functions.Function] = {}
        self.numbers = itertools.count(1)
        #: Why it answers no more.
        self.ending: str | None = None
        self._inbox: queue.SimpleQueue[Frame | None] = queue.SimpleQueue()
        self._replies: dict[int, Frame] = {}
        #: The last exception from a user's function, by the number of that call.
        self._raised: dict[int, Exception] = {}
        #: The calls of Python functions for which Node stands still.
        self._blocking: list[int] = []
        self._turn = threading.RLock()
        self._news = threading.Event()
        self.notebook = _notebook.Notebook.find(self)
        place = "notebook" if self.notebook else "terminal" if sys.stderr and sys.stderr.isatty() else "quiet"
        self.process = Process(place, self._deliver)
        threading.Thread(target=self._listen_between_calls, daemon=True).start()

    def ask(self, operation: str, given: "_values.Packer", result: Shape, *, waits: bool = False) -> Any:
        """`waits` marks work that needs Node's event loop."""
        __tracebackhide__ = True
        with self._turn:
            if waits and self._blocking:
                raise RuntimeError("A portion or a density cannot start a simulation, or read or write a file.")
            number = next(self.numbers)
            request = {
                "kind": "request",
                "id": number,
                "operation": operation,
                "value": given.value,
                "cwd": os.getcwd(),
            }
            context = {
                "rows": given.rows,
                "cell": self.notebook and self.notebook.cell(),
                "within": self._blocking[-1] if self._blocking else None,
            }
            try:
                self.process.send(request | {k: v for k, v in context.items() if v is not None}, given.parts)
                message, parts = self._wait(number)
            except EngineError:
                raise
            except BaseException:
                # Ctrl-C, or a warning that the user has made an error.
                self._stop(number)
                raise
        value = message["value"]
        if message["kind"] == "failure":
            raise self._exception(value)
        return _values.Unpacker(self, parts).result(value, result, given.grid)

    def _exception(self, failure: dict[str, Any]) -> Exception:
        return self._raised.pop(failure["raisedIn"], None) or exception_from(failure)

    def _stop(self, number: int) -> None:
        self.process.send({"kind": "interrupt"})
        deadline = time.monotonic() + STOPPING_SECONDS
        while time.monotonic() < deadline and not self.ending:
            with contextlib.suppress(Exception):
                message, parts = self._wait(number, deadline)
                # This lets go of any object in the reply.
                _values.Unpacker(self, parts).unpack(message["value"], {})
                return

    def _wait(self, number: int, deadline: float | None = None) -> Frame:
        while number not in self._replies:
            if self.ending:
                raise EngineError(self.ending)
            # Without a timeout, Windows would not hear Ctrl-C.
            with contextlib.suppress(queue.Empty):
                self._handle(self._inbox.get(timeout=0.5))
            if deadline and time.monotonic() > deadline:
                raise TimeoutError
        return self._replies.pop(number)

    def _deliver(self, frame: Frame | None) -> None:
        self._inbox.put(frame)
        if not frame or frame[0]["kind"] != "reply":
            self._news.set()

    def _listen_between_calls(self) -> None:
        """A widget may play, or finish a drawing, while Python is idle."""
        while not self.ending:
            self._news.wait()
            with self._turn:
                self._news.clear()
                while not self._inbox.empty():
                    try:
                        self._handle(self._inbox.get())
                    except Exception:
                        traceback.print_exc()

    def _handle(self, frame: Frame | None) -> None:
        if not frame:
            self.ending = self.process.end()
            return
        message, parts = frame
        kind, value = message["kind"], message.get("value", {})
        if kind in ("reply", "failure"):
            self._replies[message["id"]] = frame
        elif kind == "call":
            self._answer(message["id"], value, parts)
        elif kind == "release":
            self.functions.pop(message["id"], None)
        elif kind == "warning":
            warn(**value)
        elif kind == "report":
            traceback.print_exception(self._exception(value))
        elif kind == "stream":
            print(value["text"], end="", file=getattr(sys, value["name"]), flush=True)
        elif self.notebook:
            self.notebook.relay(kind, value, parts)

    def _answer(self, number: int, call: list[Any], parts: list[bytearray]) -> None:
        function, is_blocking, given = call
        depth = len(self._blocking)
        try:
            self._blocking += [number] * is_blocking
            result = self.functions[function].call(given, _values.Unpacker(self, parts))
            self.process.send({"kind": "answer", "id": number, "value": result.value}, result.parts)
        except BaseException as error:
            self.process.send({"kind": "answer", "id": number, "error": f"{type(error).__name__}: {error}"})
            if not isinstance(error, Exception):
                raise
            self._raised = {number: error}
        finally:
            del self._blocking[depth:]


_running: Engine | None = None
_starting = threading.Lock()


def running() -> Engine:
    global _running
    with _starting:
        if not _running or _running.ending:
            _running = Engine()
        return _running


def _leave_to_parent() -> None:
    """A forked child, as in multiprocessing, starts an engine of its own."""
    global _starting
    _starting = threading.Lock()
    if _running and not _running.ending:
        _running.ending = "This object belongs to the parent process. Make it again here, or open its run folder."
        _running.process.close_streams()


def _end() -> None:
    if _running and not _running.ending:
        _running.ending = "Python is exiting."
        _running.process.end()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
atexit.register(_end)
