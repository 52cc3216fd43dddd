"""Find the hints for a proof that has none. Nothing here is trusted: ``refutation`` checks every hint."""

from collections import defaultdict
from collections.abc import Iterable, Sequence


class HintFinder:
    """Unit propagation with two watched literals, which remembers the clause behind each literal."""

    def __init__(self, premises: Iterable[Sequence[int]] = ()) -> None:
        self.clauses: list[list[int]] = [[]]  # They are numbered from 1.
        self.watching: dict[int, list[int]] = defaultdict(list)
        self.trail: list[int] = []
        self.place: dict[int, int] = {}
        self.reasons: list[int] = []
        self.conflict = 0
        for premise in premises:
            self.add(premise)

    def add(self, literals: Sequence[int]) -> None:
        clause = sorted(dict.fromkeys(literals), key=lambda literal: -literal in self.place)
        number = len(self.clauses)
        self.clauses.append(clause)
        if self.conflict or any(literal in self.place for literal in clause):
            return
        if not clause or -clause[0] in self.place:
            self.conflict = number
        elif len(clause) == 1 or -clause[1] in self.place:
            self._set(clause[0], number)
            self.conflict = self._propagate(len(self.trail) - 1)
        else:
            self.watching[clause[0]].append(number)
            self.watching[clause[1]].append(number)

    def hints(self, clause: Sequence[int]) -> tuple[int, ...]:
        """The clauses that refute this one's negation, in the order of their use; none if it stands."""
        start, own = len(self.trail), set(clause)
        if true := [self.place[literal] for literal in own if literal in self.place]:
            return self._behind(self.reasons[min(true)], own)
        if self.conflict:
            return self._behind(self.conflict, own)
        if any(-literal in own for literal in own):
            return ()
        for literal in clause:
            if -literal not in self.place:
                self._set(-literal, 0)
        conflict = self._propagate(start)
        found = self._behind(conflict, own) if conflict else ()
        for literal in self.trail[start:]:
            del self.place[literal]
        del self.trail[start:], self.reasons[start:]
        return found

    def _set(self, literal: int, reason: int) -> None:
        self.place[literal] = len(self.trail)
        self.trail.append(literal)
        self.reasons.append(reason)

    def _propagate(self, head: int) -> int:
        """The number of a violated clause, or 0."""
        true, clauses, watching = self.place, self.clauses, self.watching
        while head < len(self.trail):
            false = -self.trail[head]
            head += 1
            pending, kept = iter(watching[false]), list[int]()
            watching[false] = kept
            for number in pending:
                clause = clauses[number]
                other = clause[1] if clause[0] == false else clause[0]
                if other in true:
                    kept.append(number)
                    continue
                for position in range(2, len(clause)):
                    if -(literal := clause[position]) not in true:
                        clause[0], clause[1], clause[position] = other, literal, false
                        watching[literal].append(number)
                        break
                else:
                    kept.append(number)
                    if -other in true:
                        kept += pending
                        return number
                    self._set(other, number)
        return 0

    def _behind(self, conflict: int, assumed_false: set[int]) -> tuple[int, ...]:
        seen, pending, places = set(assumed_false), [conflict], []
        while pending:
            for literal in self.clauses[pending.pop()]:
                if literal not in seen and -literal in self.place:
                    seen.add(literal)
                    places.append(self.place[-literal])
                    pending.append(self.reasons[places[-1]])
        return (*[self.reasons[place] for place in sorted(places)], conflict)
