"""How each source spells a variable and a clause of 3SAT.

A constraint is its kind, then its variables. ``T`` and ``F`` are the terminals of a variable's two
literals, ``x0`` to ``x2`` those in a clause's slots, and ``=2`` is a new variable pinned to 2. Names that
start with ``w`` have that sort. A clause has three different variables, so every cycle meets two clauses,
and at least six variables of the source.
"""

from typing import NamedTuple

SHORTEST_CYCLE = 6


class Encoding(NamedTuple):
    """A terminal is ``free`` if its literal is true and else ``blocked``. A pick is a variable in a state."""

    free: str
    blocked: str
    variable: str
    clause: str
    picks: tuple[tuple[str, str], ...]


ENCODINGS = {
    "clauses": Encoding(
        free="0",
        blocked="1",
        variable="triple T F =0",
        clause="triple a b c, conflict x0 a, conflict x1 b, conflict x2 c",
        picks=(("a", "1"), ("b", "1"), ("c", "1")),
    ),
    "colouring": Encoding(
        free="1",
        blocked="0",
        variable="edge T F, edge T =2, edge F =2",
        clause="edge x0 a, edge x1 b, edge b =1, edge b c, edge c =0, edge a c, "
        "edge x2 d, edge d =1, edge a d",
        picks=(("a", "0"), ("a", "1"), ("a", "2")),
    ),
    "not-all-equal": Encoding(
        free="1",
        blocked="0",
        variable="triple T F =1",
        clause="triple a b c, triple x0 a =0, triple x1 b =0, triple x2 c =0",
        picks=(("a", "0"), ("b", "0"), ("c", "0")),
    ),
    "literals": Encoding(
        free="1",
        blocked="0",
        variable="first+ =0 w, second- T w, third- F w",
        clause="first+ a w, second- b w, third+ x2 w, first+ x0 w0, second- a w0, third+ =0 w0, "
        "first+ x1 w1, second- =1 w1, third+ b w1",
        picks=(("w", "0"), ("w", "1"), ("w", "2")),
    ),
}
