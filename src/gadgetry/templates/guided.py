"""Refute a claim by counterexamples. This finds case splits too, so it can rule a frame out.

A counterexample is a repair: a few changes that turn the completion of a true row into one of the claim.
The next candidate must preset against one of the changes, choose other ports, or be broken by them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gadgetry.model.scopes import Reading
from gadgetry.sat.solver import SMALL, Solver
from gadgetry.templates.problem import Arena


class _Start(NamedTuple):
    """A true row, with the possible ports of the assumptions that it meets, and of those that it may not."""

    row: list[int]
    met: list[dict[int, int]]
    unmet: list[dict[int, int]]


class Repairs:
    def __init__(self, arena: Arena) -> None:
        self.arena = arena
        self._inner = Solver(SMALL, arena.size)
        self._inner.add_all(arena.clauses)
        self._conjunctions: dict[tuple[int, ...], int] = {}
        self._claims = list(map(self._nearest_rows, arena.scope.claims.values()))

    def _nearest_rows(self, claim: tuple[Reading, ...]) -> list[_Start]:
        starts = []
        for name, row in self.arena.rows.items():
            states, start = dict(self.arena.scope.true_rows[name].states), _Start(row, [], [])
            for reading in claim:
                met = reading.holds and states[reading.variable] == reading.state
                (start.met if met else start.unmet).append(self.arena.port_literals(reading))
            starts.append(start)
        fewest = min(len(start.unmet) for start in starts)
        return [start for start in starts if len(start.unmet) == fewest]

    def forbid_plain_flips(self) -> None:
        """The first counterexamples are known in advance: changing a port alone."""
        for starts in self._claims:
            for start in starts:
                for literal in start.unmet[0] if len(start.unmet) == 1 else ():
                    self._forbid(start, {literal})

    def mend(self, model: NDArray[np.bool_]) -> int:
        """Forbid repairs for each claim that the model does not refute. Return their number."""
        holds = [*model.tolist(), *(~model[:0:-1]).tolist()]
        rows = self.arena.rows.values()
        presets = [literal for literal in self.arena.presets if all(holds[row[literal]] for row in rows)]
        added = 0
        for starts in self._claims:
            for start in starts:
                met, unmet = (
                    [literal for ports in side for literal, chosen in ports.items() if holds[chosen]]
                    for side in (start.met, start.unmet)
                )
                current = [literal for literal in self.arena.literals if holds[start.row[literal]]]
                changes = self._repair([*presets, *met, *unmet], current)
                if changes is None:
                    break
                self._forbid(start, changes.union(unmet))
                added += 1
        return added

    def _repair(self, given: list[int], current: list[int]) -> set[int] | None:
        """A minimal set of changes to the current signs that makes a completion of the given ones."""
        inner, kept = self._inner, set(current)
        inner.prefer(current)
        if not inner.decide(given):
            return None
        changes, needed = set(inner.model()) - kept, set(given)
        while doubtful := changes - needed:
            literal, unchanged = min(doubtful), [own for own in current if -own not in changes]
            if inner.decide([*sorted(changes & needed), -literal, *unchanged]):
                changes = set(inner.model()) - kept
            else:
                needed.add(literal)
        return changes

    def _forbid(self, start: _Start, changes: set[int]) -> None:
        ways = {own[-lit] for own in (self.arena.presets, *start.met) for lit in changes if -lit in own}
        ways.update(chosen for ports in start.unmet for lit, chosen in ports.items() if lit not in changes)
        for literal in sorted(changes):
            for clause in self.arena.containing[-literal]:
                if changes.isdisjoint(clause):
                    rest = tuple(sorted({start.row[-other] for other in clause if -other not in changes}))
                    if rest not in self._conjunctions:
                        self._conjunctions[rest] = self.arena.conjunction(rest)
                    ways.add(self._conjunctions[rest])
        self.arena.problem.solver.add(sorted(ways))
