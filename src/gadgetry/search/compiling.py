"""Compile with Numba. Its cache only saves time, so no fault of the cache may stop a run."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

F = TypeVar("F", bound=Callable[..., Any])


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Unpickling a damaged file can raise nearly anything, hence the wide nets."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception as error:
            logging.getLogger("gadgetry").debug("cannot read Numba's cache, so compiling: %r", error)
            with suppress(OSError):  # An empty index lets the next save mend the cache.
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception as error:
            logging.getLogger("gadgetry").debug("cannot write Numba's cache: %r", error)
            # The index is written first, and may now name a file that older source left behind.
            with suppress(OSError):
                os.remove(self._cache_file._index_path)


def compiled(function: F) -> F:
    dispatcher = numba.njit(nogil=True)(function)
    with suppress(RuntimeError, OSError):  # No folder to cache in: compile in each process.
        dispatcher._cache = _ForgivingCache(function)
    return cast(F, dispatcher)
