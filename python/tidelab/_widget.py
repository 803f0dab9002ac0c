"""One of the engine's widget models, as ipywidgets knows it. anywidget's extension draws those that are our own."""

from typing import Any

import anywidget  # noqa: F401  (in Colab, importing it allows other widgets than the stock ones)
import ipywidgets
from ipywidgets.widgets.widget import _put_buffers

from . import _calls

#: src/show/widgets/protocol.ts
RECEIPT = {"method": "custom", "content": "tidelab receipt"}


class Relay(ipywidgets.Widget):  # type: ignore[misc]
    """Holds no state. Being a Widget is what brings it back in a page that is reloaded."""

    def __init__(self, notebook: Any, comm_id: str, packed: dict[str, Any], buffers: list[bytearray]) -> None:
        self._engine = notebook.engine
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
        if message["content"]["data"] != RECEIPT and not self._engine.ending:
            _calls.operate("receive", self.model_id, message["content"]["data"], waits=True)
