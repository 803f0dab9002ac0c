"""In Jupyter: passes the engine's outputs and widgets on to the browser, and the browser's messages back."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from . import _calls

if TYPE_CHECKING:
    from ._engine import Engine


class Notebook:
    def __init__(self, engine: Engine, shell: Any) -> None:
        self.engine, self.shell = engine, shell
        self.widgets: dict[str, Any] = {}
        shell.events.register("post_run_cell", self._finish_cell)

    @classmethod
    def find(cls, engine: Engine) -> Notebook | None:
        shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
        return cls(engine, shell) if hasattr(shell, "kernel") else None

    def cell(self) -> list[Any] | None:
        """Which execution of which cell is running, if any is."""
        request = self.shell.kernel.get_parent()
        if request.get("header", {}).get("msg_type") != "execute_request":
            return None
        return [request["header"]["msg_id"], request.get("metadata", {}).get("cellId")]

    def _finish_cell(self, _: object) -> None:
        """Brings the still images under the widgets up to date."""
        if self.widgets and not self.engine.ending:
            _calls.operate("finish", waits=True)

    def relay(self, kind: str, content: dict[str, Any], buffers: list[bytearray]) -> None:
        widget = self.widgets.get(content.get("comm_id", ""))
        if kind == "comm_open":
            from ._widget import Relay

            self.widgets[content["comm_id"]] = Relay(self, content["comm_id"], content["data"], buffers)
        elif kind == "comm_msg" and widget and widget.comm:
            widget.comm.send(content["data"], buffers=buffers)
        elif kind == "comm_close" and widget:
            self.widgets.pop(content["comm_id"]).close()
        elif kind.endswith("display_data"):
            self.shell.display_pub.publish(
                content["data"], content["metadata"], transient=content["transient"], update=kind.startswith("update")
            )
