"""The order in which frames are tried. It names shapes, never structures."""

from typing import NamedTuple

from gadgetry.check.workload import require_checkable
from gadgetry.model.describe import ignores_order
from gadgetry.model.errors import InputError, VerificationError
from gadgetry.model.frame import Frame
from gadgetry.model.local import LocalStructure
from gadgetry.templates.search import ENGINES, Attempt

_BUDGETS = (3_000, 15_000, 75_000)
_UNORDERED = {
    "clauses": "v, vv, a vv, a a v t, a v c t, a a vv, vv t, a a vv t, vvv",
    "colouring": "v, a a a v, a a a a v, a a a a a v, a a a vv, a a vvv",
    "not-all-equal": "a a v t, a a vv t",
}
_ORDERED = {
    "clauses": "a vv, vv a, v a v, a v v, v v a, vvv, a vv a, a v v a, a a vv, vv a a, a a vv t, t vv a a",
}


class Step(NamedTuple):
    attempt: Attempt
    conflicts: int


def suits(structure: LocalStructure, frame: Frame) -> bool:
    try:
        require_checkable(structure, frame)
    except (InputError, VerificationError):
        return False
    return True


def schedule(structure: LocalStructure) -> list[Step]:
    shapes = _UNORDERED if ignores_order(structure) else _ORDERED
    frames = [
        Frame(source, shape, level)
        for source, listed in shapes.items()
        for shape in listed.split(", ")
        for level in ("states", "full")
    ]
    frames = sorted(
        (frame for frame in frames if suits(structure, frame)), key=lambda frame: len(frame.roles)
    )
    return [Step(Attempt(f, engine), budget) for budget in _BUDGETS for f in frames for engine in ENGINES]


def chosen_steps(
    structure: LocalStructure, source: str | None, shape: str | None, level: str | None, engine: str
) -> list[Step]:
    frames = [Frame(source or "clauses", shape or "vv", level or "full")]
    return [Step(Attempt(f, engine), budget) for budget in _BUDGETS for f in frames for engine in ENGINES]
