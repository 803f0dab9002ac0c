"""The Node process and its streams. src/kernel/bridge/channel.ts describes the frames.

Threads do the reading and the writing, so that Ctrl-C never cuts a frame in two.
"""

import contextlib
import io
import json
import queue
import struct
import subprocess
import tempfile
import threading
from collections.abc import Callable, Sequence
from typing import Any, cast

from ._errors import EngineError
from ._names import API_FILE
from ._node import NO_NODE, engine_folder, find_node

Frame = tuple[dict[str, Any], list[bytearray]]


class Process:
    def __init__(self, place: str, deliver: Callable[[Frame | None], None]) -> None:
        """`deliver` gets each frame, on another thread, and then None when the process has ended."""
        node = find_node()
        if not node:
            raise EngineError(NO_NODE)
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._child = subprocess.Popen(
            [node, "--expose-gc", engine_folder() / "bin/bridge.js", API_FILE, place],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            bufsize=0,
            # A terminal's Ctrl-C is for Python, which passes it on.
            start_new_session=True,
        )
        self.pid = self._child.pid
        self._input, self._output = cast(io.FileIO, self._child.stdin), cast(io.FileIO, self._child.stdout)
        self._outbox: queue.SimpleQueue[list[bytes]] = queue.SimpleQueue()
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, args=[deliver], daemon=True).start()

    def send(self, message: dict[str, Any], parts: Sequence[bytes] = ()) -> None:
        """Is safe in a finalizer."""
        text = json.dumps(message).encode()
        lengths = struct.pack(f"{2 + len(parts)}I", 1 + len(parts), len(text), *map(len, parts))
        self._outbox.put([lengths + text, *parts])

    def _write(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            while True:
                for part in self._outbox.get():
                    rest = memoryview(part)
                    while rest:
                        rest = rest[self._input.write(rest) :]

    def _take(self, length: int) -> bytearray:
        data = bytearray(length)
        rest = memoryview(data)
        while rest:
            count = self._output.readinto(rest)
            if not count:
                raise EOFError
            rest = rest[count:]
        return data

    def _read(self, deliver: Callable[[Frame | None], None]) -> None:
        try:
            while True:
                (count,) = struct.unpack("I", self._take(4))
                text, *parts = map(self._take, struct.unpack(f"{count}I", self._take(4 * count)))
                deliver((json.loads(text), parts))
        except (EOFError, OSError, ValueError, MemoryError):
            deliver(None)

    def close_streams(self) -> None:
        """Node ends when no process holds its input open."""
        self._input.close()
        self._output.close()

    def end(self) -> str:
        """Waits for the end, and says how it came."""
        self.close_streams()
        status = self._child.wait()
        self._log.seek(0)
        said = self._log.read().decode(errors="replace").strip()[-1500:]
        if said.startswith("tidelab needs Node"):
            return said
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return (
            f"tidelab's Node process {how}{', as happens when memory runs out' if status == -9 else ''}. "
            "Its objects are gone, and the next call starts another process. Run folders are whole: "
            "Satellite.open(folder) has each finished snapshot, and can evolve further." + (said and f"\n{said}")
        )
