"""One of the engine's widget models, as ipywidgets knows it. anywidget's extension draws those that are our own."""

import functools
import time
from typing import Any

import anywidget  # noqa: F401  (in Colab, importing it allows other widgets than the stock ones)
import ipywidgets
from ipywidgets.widgets.widget import _put_buffers

from . import _calls

#: src/show/widgets/protocol.ts
RECEIPT = {"method": "custom", "content": "tidelab receipt"}

INSTANT_SECONDS = 0.1


class Drags:
    """Spares JupyterLab the statuses that would slow a drag, by the rule of src/kernel/core/drags.ts."""

    def __init__(self, kernel: Any) -> None:
        self.kernel = kernel
        #: The client that last sent a receipt, and the comm whose last update was quickly answered.
        self.page = self.quick_comm = None
        # ipykernel has no public way to do this. Without it, a drag is only slower.
        if hasattr(kernel, "_publish_status"):
            kernel._publish_status = functools.partial(self._publish, kernel._publish_status)

    def _publish(self, original: Any, status: str, channel: str, parent: Any = None) -> None:
        request = parent or self.kernel.get_parent(channel)
        if request.get("msg_type") == "comm_msg":
            client, content = request["header"].get("session"), request["content"]
            if content.get("data") == RECEIPT:
                self.page = client
                return
            if (
                status == "busy"
                and _is_update(request)
                and (client, content["comm_id"]) == (self.page, self.quick_comm)
            ):
                return
        original(status, channel, parent)


def _is_update(message: dict[str, Any]) -> bool:
    return bool(message["content"].get("data", {}).get("method") == "update")


_drags_of = functools.cache(Drags)


class Relay(ipywidgets.Widget):  # type: ignore[misc]
    """Holds no state. Being a Widget is what brings it back in a page that is reloaded."""

    def __init__(self, notebook: Any, comm_id: str, packed: dict[str, Any], buffers: list[bytearray]) -> None:
        self._engine, self._drags = notebook.engine, _drags_of(notebook.shell.kernel)
        self._opening: dict[str, Any] | None = packed | {"buffers": buffers}
        names = {key: packed["state"][key] for key in ("_model_name", "_model_module", "_model_module_version")}
        for key, value in names.items():
            self.set_trait(key, value)
        super().__init__(model_id=comm_id)
        self._last, self._opening = packed["state"], None
        self.comm.on_close(lambda _: self._engine.ending or _calls.operate("closed", comm_id))

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> Any:
        packed = self._opening or (not self._engine.ending and _calls.operate("state", self.model_id))
        if not packed:
            return self._last
        _put_buffers(packed["state"], packed["buffer_paths"], [memoryview(part) for part in packed["buffers"]])
        return packed["state"]

    def _handle_msg(self, message: dict[str, Any]) -> None:
        # The kernel is busy until the engine has answered, which is what holds a slider's next value back.
        if message["content"]["data"] == RECEIPT or self._engine.ending:
            return
        comm_id, start = self.model_id, time.monotonic()
        _calls.operate("receive", comm_id, message["content"]["data"], waits=True)
        is_quick = _is_update(message) and time.monotonic() - start < INSTANT_SECONDS
        self._drags.quick_comm = comm_id if is_quick else None
