"""The rank-3 families by inclusion, up to symmetry: a line joins two that differ in one word."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import mean
from typing import NamedTuple

from gadgetry.check.lemma import COMBINATION
from gadgetry.model.family import Family
from gadgetry.survey.enumeration import FamilySet
from gadgetry.survey.keys import Key, key_of
from gadgetry.survey.rows import SurveyRow

_MOST_NODES = 300
WIDTH, _LEVEL = 900, 58


class Node(NamedTuple):
    row: int
    x: float
    y: float
    family: str
    verdict: str


class InclusionMap(NamedTuple):
    nodes: list[Node]
    edges: list[tuple[Node, Node]]
    height: int
    lemma_only: bool


def _images(family: Family) -> set[frozenset[str]]:
    return {image.forbidden for own in (family, family.negated()) for image in (own, own.reversed())}


def lemma_keys() -> list[Key]:
    """The rank-3 families under the lemma, in each of their images."""
    return [key_of(Family(3, tuple(image))) for family in FamilySet(3) for image in _images(family)]


def inclusion_map(rows: Sequence[SurveyRow]) -> InclusionMap | None:
    numbers = [number for number, row in enumerate(rows) if row.family.rank == 3]
    if lemma_only := len(numbers) > _MOST_NODES:
        numbers = [
            n for n in numbers if any(COMBINATION.obstacle(rows[n].family, sign) is None for sign in "+-")
        ]
    if not numbers:
        return None
    known = {image: number for number in numbers for image in _images(rows[number].family)}
    levels = defaultdict(list)
    for number in numbers:
        levels[len(rows[number].family.words)].append(number)
    below = {
        number: sorted({known[less] for word in words if (less := words - {word}) in known})
        for number in numbers
        for words in [rows[number].family.forbidden]
    }
    nodes: dict[int, Node] = {}
    for height, level in enumerate(levels[count] for count in sorted(levels)):
        level.sort(key=lambda n: (rows[n].verdict, mean([nodes[less].x for less in below[n]] or [0])))
        for place, n in enumerate(level):
            x, y = round(WIDTH * (place + 0.5) / len(level), 1), (len(levels) - height - 0.5) * _LEVEL
            nodes[n] = Node(n, x, y, str(rows[n].family), rows[n].verdict)
    edges = [(nodes[less], nodes[number]) for number in numbers for less in below[number]]
    return InclusionMap(list(nodes.values()), edges, len(levels) * _LEVEL, lemma_only)
