"""A blueprint as the Coq definition ``the_certificate``."""

from collections.abc import Iterable, Iterator

from gadgetry.coq.blueprint import CLAUSE, SLOTS, VARIABLE, Blueprint, Cell, Patch, State, Test
from gadgetry.coq.refutations import Forbid, Nogood, refutation
from gadgetry.coq.rules import NumberedCell, Stated, order_of
from gadgetry.coq.syntax import definition, record, term
from gadgetry.coq.table import Key, Question, Sight, folded
from gadgetry.model import limits

_SIGNS = (True, False)


class Evidence:
    def __init__(self, structure: Stated, blueprint: Blueprint) -> None:
        self.structure, self.blueprint, self.sight = structure, blueprint, Sight(blueprint)
        reach = max(rule.span for rule in structure.rules)
        limits.require_within(
            "for Coq, the number of choices in a block", self.sight.choices(reach), limits.COQ_CHOICES
        )
        self.cases = sum(self.sight.count_cases(rule.span) for rule in structure.rules)
        limits.require_within("for Coq, the number of cases", self.cases, limits.COQ_CASES)
        self.patches = [*blueprint.patches(VARIABLE), *blueprint.patches(CLAUSE)]
        self.common = self._presets(self.patches)
        self.wires = {(slot, s): self._presets([blueprint.wire(slot, s)]) for slot in SLOTS for s in _SIGNS}

    @property
    def growth(self) -> int:
        """The factor in the bound on the size, as theory/Reduce.v defines it."""
        anchors, variable, clause = map(len, self.blueprint.zones)
        widest = len(self.common) + max(map(len, self.wires.values()))
        return anchors + 8 * (3 * variable + clause + 3 * widest)

    def definitions(self) -> Iterator[str]:
        yield from self._gadgets()
        yield from self._joining()
        yield from self._refutations()
        blueprint = self.blueprint
        picks = term([self._tree(blueprint.pick_test(slot)) for slot in SLOTS])
        proofs = [term([_refutation_name(slot, positive) for slot in SLOTS]) for positive in _SIGNS]
        yield record(
            "the_certificate",
            parts="the_gadgets",
            joins="the_joining",
            value_test=self._tree(blueprint.value_test()),
            pick_test=f"fun slot => nth slot {picks} (Answer false)",
            picks_none="no_pick",
            picks_false=f"fun slot positive => nth slot (if positive then {proofs[0]} else {proofs[1]}) []",
        )

    def _numbered(self, cell: Cell) -> NumberedCell:
        relations, (relation, members) = self.structure.relations, cell
        number = relations.index(relation) if relation in relations else len(relations)
        return number, tuple(self.blueprint.sample[member] for member in members)

    def _presets(self, patches: Iterable[Patch]) -> Nogood:
        """A cell that no rule looks at is left open."""
        signed = {(self._numbered(c), sign == "+") for patch in patches for c, sign in patch.presets.items()}
        return tuple(
            sorted((c, plus) for c, plus in signed if (c[0], order_of(c[1])) in self.structure.presets)
        )

    def _gadgets(self) -> Iterator[str]:
        anchors, variable, clause = (term(list(zones)) for zones in self.blueprint.zones)
        positive, negative = (term([_signed(self.wires[slot, s]) for slot in SLOTS]) for s in _SIGNS)
        yield record(
            "the_gadgets",
            zone_count=str(1 + max(sum(self.blueprint.zones, ()))),
            anchor_zones=anchors,
            variable_zones=variable,
            clause_zones=clause,
            common=_signed(self.common),
            positive_wires=positive,
            negative_wires=negative,
        )

    def _joining(self) -> Iterator[str]:
        signs: list[dict[Key, str]] = [{} for _ in self.structure.relations]
        for relation, places in self.structure.presets:
            signs[relation].update(self.sight.signs(self.structure.relations[relation], places))
        nodes: dict[Question, int] = {}
        roots = term([f"t{folded(own, nodes)}" for own in signs])
        yield definition("t0", "always false")
        yield definition("t1", "always true")
        for (branches, other), number in nodes.items():
            listed = term([(seen, f"t{target}") for seen, target in branches])
            yield definition(f"t{number}", f"ask {listed}%positive t{other}")
        yield definition("the_tables", roots)
        yield from _matrices("inside", self.sight.inside)
        yield from _matrices("across", self.sight.across)
        yield record(
            "the_joining",
            inside="inside_of",
            across="across_of",
            table="fun relation => nth relation the_tables t0",
            most_blocks=term(self.blueprint.most_blocks),
            filler=term(self.blueprint.filler == "+"),
        )

    def _tree(self, test: Test, start: str = "") -> str:
        if (answer := _answer(test, start)) is not None:
            return f"Answer {term(answer)}"
        cell = cell_term(self._numbered(test.cells[len(start)]))
        return f"Read {cell} ({self._tree(test, start + '+')}) ({self._tree(test, start + '-')})"

    def _assuming(self, test: Test, outcome: bool, start: str = "") -> list[Nogood]:
        if (answer := _answer(test, start)) is None:
            return [nogood for sign in "+-" for nogood in self._assuming(test, outcome, start + sign)]
        path = tuple(
            (self._numbered(cell), sign == "+") for cell, sign in zip(test.cells, start, strict=False)
        )
        return [] if answer == outcome else [path]

    def _refutations(self) -> Iterator[str]:
        blueprint = self.blueprint
        unpicked = [nogood for slot in SLOTS for nogood in self._assuming(blueprint.pick_test(slot), False)]
        yield self._refuted("no_pick", self.patches, self.common, unpicked)
        for (slot, positive), wire in self.wires.items():
            assumed = self._assuming(blueprint.pick_test(slot), True)
            assumed += self._assuming(blueprint.value_test(), not positive)
            patches = [*self.patches, blueprint.wire(slot, positive)]
            yield self._refuted(_refutation_name(slot, positive), patches, self.common + wire, assumed)

    def _refuted(self, name: str, patches: list[Patch], presets: Nogood, assumed: list[Nogood]) -> str:
        scopes = [tuple(self.blueprint.sample[member] for member in patch.members) for patch in patches]
        units: list[Nogood] = [((cell, not plus),) for cell, plus in presets]
        steps = [
            f"Forbid {step.rule} {step.pattern} {term(list(step.elements))}"
            if isinstance(step, Forbid)
            else f"Derive {_signed(step.nogood)} {term(list(step.hints))}%N"
            for step in refutation(self.structure.rules, scopes, units + assumed)
        ]
        return definition(f"{name} : list step", term(steps))


def cell_term(cell: NumberedCell) -> str:
    return term((cell[0], list(cell[1])))


def _signed(signs: Nogood) -> str:
    return term([(cell_term(cell), plus) for cell, plus in signs])


def _answer(test: Test, start: str) -> bool | None:
    """The test's outcome, if the signs of its first cells settle it."""
    count = sum(word.startswith(start) for word in set(test.words))
    return bool(count) if count in (0, 2 ** (len(test.cells) - len(start))) else None


def _refutation_name(slot: int, positive: bool) -> str:
    return f"false_{'positive' if positive else 'negative'}_pick_{slot}"


def _matrices(name: str, matrices: dict[State, list[list[int]]]) -> Iterator[str]:
    for number, matrix in enumerate(matrices.values()):
        yield definition(f"{name}_{number} : list (list positive)", f"{term(matrix)}%positive")
    arms = " ".join(f"| {term(list(state))} => {name}_{number}" for number, state in enumerate(matrices))
    yield definition(f"{name}_of (st : state)", f"entry (match st with {arms} | _ => [] end)")
