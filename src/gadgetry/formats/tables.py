"""Long lists of cells in JSON. As Python lists they would take twenty times the memory of arrays."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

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


def instance_bytes(instance: Instance) -> bytearray:
    """The file for an instance. Its cells are turned into text a few at a time."""
    if instance.ruled is not None:
        return bytearray(to_text(instance.to_json()).encode() + b"\n")
    empty = b'\n "plus": [],\n "minus": []'
    data = replace(instance, signs={}).to_json()
    if len(data.get("blocks", ())) > _BLOCKS_ON_OWN_LINES:
        data["blocks"] = tuple(data["blocks"])
    head, _, tail = to_text(data).encode().partition(empty)
    del data
    lists = {"+": bytearray(head + b'\n "plus": ['), "-": bytearray(b'],\n "minus": [')}
    signs = iter(instance.signs.items())
    while some := list(islice(signs, _CELLS_AT_ONCE)):
        for sign, text in lists.items():
            if cells := [cell for cell, own in some if own == sign]:
                text += (b"" if text.endswith(b"[") else b", ") + json.dumps(cells, check_circular=False)[
                    1:-1
                ].encode()
    whole = lists["+"]
    for part in (lists.pop("-"), b"]", tail, b"\n"):
        whole += part
    return whole
