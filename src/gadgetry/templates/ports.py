"""What may serve as a port: a cell, or whether two tuples agree on all hidden relations.

The second kind survives symmetries of the hidden relations, as in "has the first anchor's colour".
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from gadgetry.model import limits
from gadgetry.model.frame import Element
from gadgetry.model.local import Elements, cell_parts
from gadgetry.model.signs import all_words
from gadgetry.model.system import Label, System
from gadgetry.model.template import Port


class Probe(NamedTuple):
    """One cell; or two halves of cells, and then its sign is + if the halves agree."""

    cells: tuple[Label, ...]

    def port(self, sort: str, state: str, positive: bool) -> Port:
        half = len(self.cells) // 2
        words = all_words(len(self.cells))
        holding = (
            word for word in words if (word[:half] == word[half:] if half else word == "+") == positive
        )
        return Port(sort, state, self.cells, tuple(holding))


def probes(system: System, elements: Sequence[Element]) -> list[Probe]:
    """The candidates on the anchors and one variable. A cell of anchors alone cannot show a state."""

    def varies(places: Elements) -> bool:
        return any(elements[place].letter != "a" for place in places)

    hidden: dict[Elements, dict[str, Label]] = defaultdict(dict)
    for cell in system.labels[system.width :]:
        relation, places = cell_parts(cell)
        hidden[places][relation] = cell
    found = [Probe((cell,)) for cell in system.labels if varies(cell_parts(cell)[1])]
    for own, fixed in product(hidden, repeat=2):
        comparable = len(own) == len(fixed) and hidden[own].keys() == hidden[fixed].keys()
        if comparable and varies(own) and not varies(fixed) and list(fixed) == sorted(fixed):
            found.append(
                Probe(tuple(hidden[places][name] for places in (own, fixed) for name in hidden[own]))
            )
    return [probe for probe in found if len(probe.cells) <= limits.PORT_CELLS]


def agreement(result: int, variables: Sequence[int]) -> Iterator[list[int]]:
    """Clauses which say that ``result`` holds exactly if the two halves of the variables agree."""
    half = len(variables) // 2
    pairs = list(zip(variables[:half], variables[half:], strict=True))
    for first, second in pairs:
        yield from ([-result, first, -second], [-result, -first, second])
    for signs in product((1, -1), repeat=half):
        yield [
            result,
            *(sign * variable for sign, pair in zip(signs, pairs, strict=True) for variable in pair),
        ]
