"""Effective N-body models of galaxies: simulate the total mass once, then paint on any stars.

Quantities may have any units, and plain numbers mean kpc, km/s, solar masses and Gyr.
The work is done by a Node process, which starts at the first call and ends with Python.
"""

from typing import TYPE_CHECKING, Any

from . import _api, _calls
from ._api import *  # noqa: F403
from ._errors import EngineError, TidelabWarning
from ._hosts import as_host
from ._objects import ChartSpec, Record

__all__ = ["ChartSpec", "EngineError", "Record", "TidelabWarning", "as_host"]
__all__ += _api.__all__

if not TYPE_CHECKING:
    # The constants, such as compact_stars, are fetched on first use.
    __all__ += _calls.CONSTANTS

    def __getattr__(name: str) -> Any:
        return _calls.constant("version" if name == "__version__" else name, __all__)

    def __dir__() -> list[str]:
        return __all__
