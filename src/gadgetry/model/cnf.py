"""Formulas in conjunctive normal form."""

from collections.abc import Iterable
from dataclasses import dataclass

from gadgetry.model import limits
from gadgetry.model.errors import InputError
from gadgetry.model.fields import Json, field, integers, only_keys


@dataclass(frozen=True)
class Cnf:
    """Clauses over the variables 1 to ``variables``, with literals as in DIMACS."""

    variables: int
    clauses: tuple[tuple[int, ...], ...]

    def __post_init__(self) -> None:
        if self.variables < 0:
            raise InputError("the number of variables is negative")
        limits.require_within("the number of variables", self.variables, limits.CNF_VARIABLES)
        for number, clause in enumerate(self.clauses, 1):
            if any(not 1 <= abs(literal) <= self.variables for literal in clause):
                raise InputError(f"clause {number} has a variable outside 1 to {self.variables}")

    @staticmethod
    def of(clauses: Iterable[Iterable[int]]) -> "Cnf":
        """The formula with these clauses, on the variables up to the largest that they use."""
        frozen = tuple(map(tuple, clauses))
        return Cnf(max((abs(literal) for clause in frozen for literal in clause), default=0), frozen)

    def failing_clause(self, literals: Iterable[int]) -> str | None:
        """Name the first clause that holds none of the literals.

        >>> Cnf.of([[1, 2], [-1]]).failing_clause([1, 2])
        'clause 2 (-1 0)'
        """
        true = set(literals)
        for number, clause in enumerate(self.clauses, 1):
            if true.isdisjoint(clause):
                return f"clause {number} ({' '.join(map(str, (*clause[:20], 0)))})"
        return None

    def to_json(self) -> Json:
        return {"variables": self.variables, "clauses": self.clauses}

    @staticmethod
    def from_json(data: Json) -> "Cnf":
        only_keys(data, "variables", "clauses")
        clauses = tuple(integers(clause, "a clause") for clause in field(data, "clauses", list))
        return Cnf(field(data, "variables", int), clauses)
