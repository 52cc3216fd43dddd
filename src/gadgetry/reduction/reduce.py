"""From a formula to a partial mapping that is completable exactly if the formula is satisfiable."""

import os
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from gadgetry.check.scenario import checked_recipe
from gadgetry.classify.claims import ClaimLike, verified
from gadgetry.formats.dimacs import load_cnf
from gadgetry.formats.files import PathLike
from gadgetry.model import limits
from gadgetry.model.certificate import NP_COMPLETE, Certificate
from gadgetry.model.cnf import Cnf
from gadgetry.model.errors import InputError
from gadgetry.model.family import Elements
from gadgetry.model.instance import Block, Decoding, Instance, Template
from gadgetry.model.signs import negated
from gadgetry.model.system import Label
from gadgetry.reduction.gluing import Part, part_of, placed, variable_part, wire
from gadgetry.reduction.layout import Link, check_intersections, lay_out
from gadgetry.reduction.normalise import Normal, Place, conflicts, normalise


class Kit:
    """The parts that a verified hardness certificate provides."""

    def __init__(self, certificate: Certificate) -> None:
        rank, gadgets = certificate.family.rank, certificate.gadgets
        self.recipe, self.filler = (
            checked_recipe(certificate.family, certificate.argument),
            certificate.filler or "+",
        )
        self.variable = variable_part(rank, self.filler)
        self.clause = part_of((self.recipe.pick(gadgets) or ())[-1], rank, self.filler)
        self.wire = cache(lambda polarities: wire(gadgets, polarities, rank, self.filler))
        self.variables_first = self.recipe.layout != "clauses first"

    def wire_for(self, position: int, positive: bool) -> Part:
        """The wire which says: if this port satisfies the clause, then its literal is true."""
        polarities = ("+" if positive else "-") + negated(self.clause.polarities[position])
        return self.wire(polarities if self.variables_first else polarities[::-1])

    def conflict_wire(self) -> Part:
        return self.wire(negated(self.clause.polarities[:2]))


class _Plan(NamedTuple):
    """Hosts with the literal on each port, wires, and for each variable the places that show it true."""

    hosts: list[tuple[Part, tuple[int, ...]]]
    links: list[Link]
    readers: list[list[tuple[Place, str]]]


def reduce(certificate: ClaimLike, formula: Cnf | PathLike | Iterable[Iterable[int]]) -> Instance:
    """Build the instance for a formula: a ``Cnf``, a DIMACS file, or clauses.

    The certificate is verified first.

    >>> from gadgetry import classify, complete, decode
    >>> instance = reduce(classify("generalized-signotopes"), [[1, 2], [-1]])
    >>> decode(instance, complete(instance).completion)
    [-1, 2]
    """
    claim = verified(certificate)
    if not isinstance(claim, Certificate) or claim.verdict != NP_COMPLETE:
        kind = f"the verdict {claim.verdict}" if isinstance(claim, Certificate) else "a single gadget"
        raise InputError(f"a reduction needs a certificate of NP-completeness, not {kind}")
    if not isinstance(formula, Cnf):
        formula = load_cnf(formula) if isinstance(formula, str | os.PathLike) else Cnf.of(formula)
    return build_instance(claim, formula)


def build_instance(claim: Certificate, formula: Cnf) -> Instance:
    """The certificate must have been verified."""
    kit, normal = Kit(claim), normalise(formula)
    plan = (_with_conflicts if kit.recipe.layout == "conflicts" else _with_variables)(kit, normal)
    parts = [*(part for part, _ in plan.hosts), *(link.part for link in plan.links)]
    limits.require_within(
        "the number of set tuples", sum(len(p.signs) for p in parts), limits.INSTANCE_TUPLES
    )
    layout = lay_out([part for part, _ in plan.hosts], plan.links)
    check_intersections(layout, claim.family.rank, kit.recipe.lemma)

    def port(place: Place) -> Elements:
        return placed(plan.hosts[place[0]][0].ports[place[1]], layout.hosts[place[0]])

    literals = [own for _, own in plan.hosts]
    literals += [tuple(literals[host][position] for host, position in link[1:]) for link in plan.links]
    numbers: dict[int, int] = {}
    templates: list[Template] = []
    blocks = []
    signs: dict[Label, str] = {}
    for part, elements, own in zip(parts, layout.hosts + layout.wires, literals, strict=True):
        if id(part) not in numbers:
            numbers[id(part)] = len(templates)
            name = {1: "variable", 2: f"{part.polarities} wire", 3: f"{part.polarities} clause"}
            templates.append(part.template(name[len(part.ports)]))
        blocks.append(Block(numbers[id(part)], elements, own))
        for cell, sign in part.signs.items():
            signs[placed(cell, elements)] = sign
        for cell, literal in zip(part.ports, own, strict=True):
            if abs(literal) == normal.true:
                signs[placed(cell, elements)] = "+" if literal > 0 else "-"
    readers = tuple(
        tuple((port(place), sign) for place, sign in own) for own in plan.readers[: formula.variables]
    )
    decoding = Decoding(
        formula, kit.filler, tuple(templates), tuple(blocks), tuple(normal.auxiliary), readers
    )
    return Instance(claim.family, layout.size, signs, decoding=decoding)


def _clause_host(kit: Kit, clause: tuple[int, ...], true: int) -> tuple[Part, tuple[int, ...]]:
    """A short clause is filled up with the constant false."""
    padded = zip((*clause, -true, -true), kit.clause.polarities, strict=False)
    return kit.clause, tuple(literal if sign == "+" else -literal for literal, sign in padded)


def _with_variables(kit: Kit, normal: Normal) -> _Plan:
    """Scenarios 1 to 5: a wire from each clause port to the block of its variable."""
    variables = [(kit.variable, (variable,)) for variable in range(1, normal.true)]
    clauses = [_clause_host(kit, clause, normal.true) for clause in normal.clauses]
    first_variable, first_clause = (0, len(variables)) if kit.variables_first else (len(clauses), 0)
    links = []
    for number, clause in enumerate(normal.clauses, first_clause):
        for position, literal in enumerate(clause):
            ends = sorted([(first_variable + abs(literal) - 1, 0), (number, position)])
            links.append(Link(kit.wire_for(position, literal > 0), *ends))
    readers = [[((first_variable + number, 0), "+")] for number in range(len(variables))]
    return _Plan([*variables, *clauses] if kit.variables_first else [*clauses, *variables], links, readers)


def _with_conflicts(kit: Kit, normal: Normal) -> _Plan:
    """Scenario 6: no variable blocks, and a wire between opposite literals."""
    clauses, pairs = conflicts(normal.clauses)
    readers: list[list[tuple[Place, str]]] = [[] for _ in range(1, normal.true)]
    for number, clause in enumerate(normal.clauses):
        for position, literal in enumerate(clause):
            if literal > 0:
                readers[literal - 1].append(((number, position), kit.clause.polarities[position]))
    links = [Link(kit.conflict_wire(), min(pair), max(pair)) for pair in pairs]
    return _Plan([_clause_host(kit, clause, normal.true) for clause in clauses], links, readers)
