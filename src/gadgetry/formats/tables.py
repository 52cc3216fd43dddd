"""Long lists of cells in JSON. As Python lists they would take twenty times the memory of arrays."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from gadgetry.formats.documents import parse_object, to_text
from gadgetry.model.fields import Json
from gadgetry.model.instance import Instance

_LONG = 2**20
_CELLS_AT_ONCE = 20_000
_BLOCKS_ON_OWN_LINES = 10_000
_NUMBER = "(?:[1-9][0-9]{0,8}+|0)"
_NO_BRACKETS = str.maketrans("", "", "[]")


def parse_with_tables(text: str, keys: Sequence[str]) -> tuple[Json, dict[str, NDArray[Any]]]:
    """An object, without those of the keys that hold a long table on one line, as ``save`` writes it.

    Any other layout is read as plain JSON.
    """
    tables, spans = {}, []
    for key in keys if len(text) > _LONG else ():
        if first := re.search(rf'\n "{key}": (\[\[[0-9, ]{{1,400}}\])', text):
            width = first[1].count(",") + 1
            row = rf"\[{_NUMBER}(?:, {_NUMBER}){{{width - 1}}}\]"
            whole = re.compile(rf"\[{row}(?:, {row})*+\]").match(text, first.start(1))
            if whole and whole.end() - whole.start() > _LONG:
                numbers = np.fromstring(whole[0].translate(_NO_BRACKETS), np.int32, sep=",")
                tables[key] = numbers.reshape(-1, width)
                spans.append((*whole.span(), key))
    if not tables:
        return parse_object(text), {}
    pieces, done = [], 0
    for start, end, key in sorted(spans):
        pieces += [text[done:start], f'"table {key}"']
        done = end
    rest = "".join([*pieces, text[done:]])
    del pieces
    data = parse_object(rest)
    # A table may have stood deeper in the object, or in a comment above it.
    if any(data.pop(key, None) != f"table {key}" for key in tables):
        return parse_object(text), {}
    return data, tables


@runtime_checkable
class SignsInArrays(Protocol):
    @property
    def relations(self) -> Mapping[str, tuple[NDArray[Any], NDArray[Any]]]:
        """For each relation, a row of elements for each cell, and whether each is ``+``."""


def instance_bytes(instance: Instance) -> bytearray:
    """The file for an instance. Cells that stand in arrays are turned into text a few at a time."""
    if not isinstance(signs := instance.signs, SignsInArrays):
        return bytearray(to_text(instance.to_json()).encode() + b"\n")
    data = replace(instance, signs={}).to_json()
    if len(data.get("blocks", ())) > _BLOCKS_ON_OWN_LINES:
        data["blocks"] = tuple(data["blocks"])
    head, _, tail = to_text(data).encode().partition(b'\n "plus": [],\n "minus": []')
    del data
    text = bytearray(head)
    for opening, wanted in ((b'\n "plus": [', True), (b'],\n "minus": [', False)):
        text += opening
        for number, cells in enumerate(_cell_texts(signs, wanted)):
            text += cells if number else cells.removeprefix(b", ")
    text += b"]" + tail + b"\n"
    return text


def _cell_texts(signs: SignsInArrays, wanted: bool) -> Iterator[bytes]:
    """Each cell follows a comma."""
    for relation, (rows, plus) in signs.relations.items():
        name = [json.dumps(relation).replace("%", "%%")] if relation else []
        cell, chosen = f", [{', '.join(name + ['%d'] * rows.shape[1])}]".encode(), rows[plus == wanted]
        for first in range(0, len(chosen), _CELLS_AT_ONCE):
            some = chosen[first : first + _CELLS_AT_ONCE]
            yield cell * len(some) % tuple(some.ravel().tolist())
