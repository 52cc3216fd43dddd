"""The frames that are worth trying, in tiers of growing cost. They name shapes, never structures."""

from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

from gadgetry.model.frame import Frame


class Recipe(NamedTuple):
    """``roles`` has the zones but the anchors. With ``anchors`` = 0 a variable has just room for one port."""

    tier: int
    source: str
    level: str
    anchors: tuple[int, ...]
    roles: tuple[str, ...]


_ORDERED = (
    Recipe(0, "clauses", "full", (0, 1), ("vv", "v v")),
    Recipe(0, "clauses", "states", (0,), ("vvv",)),
    Recipe(1, "clauses", "states", (1,), ("vv t",)),
    Recipe(1, "clauses", "full", (0,), ("vv t", "vvv", "v v t")),
    Recipe(1, "clauses", "states", (0,), ("vv v", "v v v", "vvv t")),
    Recipe(1, "clauses", "states", (1,), ("vvv",)),
    Recipe(2, "clauses", "full", (1,), ("vv t", "v v t")),
    Recipe(2, "clauses", "full", (0,), ("v t", "v c t")),
    Recipe(2, "clauses", "states", (0,), ("vv c", "vv c t", "vv tt")),
    Recipe(2, "clauses", "states", (2,), ("vv", "v v")),
    Recipe(2, "colouring", "states", (1, 2), ("vv", "vvv")),
    Recipe(3, "clauses", "states", (1,), ("vv v", "vvv t", "vv c")),
    Recipe(3, "not-all-equal", "states", (0, 1), ("vv", "vv t")),
    Recipe(3, "literals", "rigid", (0,), ("vv www",)),
)
_UNORDERED = (
    Recipe(0, "clauses", "full", (0, 1, 2), ("v", "vv", "v t", "v c t")),
    Recipe(0, "colouring", "full", (0, 1, 2, 3, 4), ("v",)),
    Recipe(0, "clauses", "states", (1,), ("vv t",)),
    Recipe(1, "clauses", "full", (0, 1, 2), ("vv t", "vvv")),
    Recipe(1, "colouring", "states", (1, 2, 3), ("vv", "vvv")),
    Recipe(1, "not-all-equal", "states", (0, 1), ("v t", "vv t")),
)


def _orders(zones: list[str]) -> Iterator[str]:
    return iter(dict.fromkeys(map(" ".join, permutations(zones))))


def frames(rank: int, *, ordered: bool) -> dict[Frame, int]:
    """Each frame with its tier. Where order matters, the zones come in every order."""
    found: dict[Frame, int] = {}
    for tier, source, level, extras, listed in _ORDERED if ordered else _UNORDERED:
        for extra, roles in product(extras, listed):
            if (anchors := rank - roles.count("v") + extra) >= 0:
                zones = [*"a" * anchors, *roles.split()]
                # A cell on two elements that is in no scope has no links to see.
                own = "full" if rank <= 2 and level == "states" else level
                for shape in _orders(zones) if ordered else [" ".join(zones)]:
                    found.setdefault(Frame(source, shape, own), tier)
    return found
