"""Refuse a template whose check would be too large, before it starts. No verdict rests on this estimate."""

from math import comb

from gadgetry.model import limits
from gadgetry.model.errors import InputError, LimitError, VerificationError
from gadgetry.model.frame import Frame
from gadgetry.model.local import LocalStructure
from gadgetry.model.scopes import scopes


def estimated_cases(frame: Frame, size: int) -> int:
    """Sets of elements, times states, times Cayley's number of trees, times the ways to label their links."""
    roles = [frame.shape.count(letter) for letter in set(frame.shape) - {"a", " "}]
    # ways[n][m] counts the sets of m elements that have n owners.
    ways = [[comb(frame.shape.count("a"), m) * (n == 0) for m in range(size + 1)] for n in range(size + 1)]
    for count in roles:
        for n in range(1, size + 1):
            for m in range(size + 1):
                ways[n][m] += sum(comb(count, own) * ways[n - 1][m - own] for own in range(1, m + 1))
    growth = frame.source.growth
    return sum(ways[n][size] * 3 * n ** max(n - 2, 0) * growth ** max(n - 1, 0) for n in range(size + 1))


def require_checkable(structure: LocalStructure, frame: Frame) -> None:
    limits.require_within(
        "for a template, the number of elements in a rule", structure.rule_sizes[-1], limits.LOCALITY
    )
    work = sum(estimated_cases(frame, size) * len(structure.cells(size)) for size in structure.rule_sizes)
    limits.require_within(f"for {frame} the estimated number of cells to check", work, limits.CHECKED_CELLS)
    for scope in scopes(frame):
        try:
            structure.shape(len(scope.elements))
        except LimitError:
            raise
        except InputError as error:
            raise VerificationError(f"the scope '{scope.name}': {error}") from None
