"""Long work is a generator that yields often. Whoever drives it keeps the time and sees Ctrl-C."""

import math
import time
from collections.abc import Generator
from typing import Any, NamedTuple, TypeVar

from gadgetry.model.errors import InputError

T = TypeVar("T")


class Step(NamedTuple):
    """What a step took: a solver's ``conflicts``, and ``excused`` seconds that no time limit counts."""

    conflicts: int = 0
    excused: float = 0


# Any, since mypy allows a bare yield only with that or None.
Work = Generator[Any, None, T]
"""Yields a ``Step``, or nothing."""


class OutOfTime(Exception):
    """The deadline passed. That says nothing about the answer."""


def require_timeout(seconds: float | None) -> None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"the timeout must be a positive number of seconds, not {seconds}")


class Deadline:
    def __init__(self, seconds: float | None = None) -> None:
        require_timeout(seconds)
        self.end = math.inf if seconds is None else time.monotonic() + seconds

    def check(self) -> None:
        if time.monotonic() > self.end:
            raise OutOfTime

    def run(self, work: Work[T]) -> T:
        """Drive the work to its result, or raise ``OutOfTime``."""
        try:
            while True:
                if step := next(work):
                    self.end += step.excused
                self.check()
        except StopIteration as stop:
            return stop.value  # type: ignore[no-any-return]
        finally:
            work.close()


def finish(work: Work[T]) -> T:
    return Deadline().run(work)
