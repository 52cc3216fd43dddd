"""Read instances and completions, as we write them and as people write them by hand."""

import operator
from collections.abc import Iterable, Sequence
from itertools import combinations, count
from math import comb
from pathlib import Path

from gadgetry.catalogue.entry import Definition, at_size, chosen_size
from gadgetry.catalogue.lookup import StructureLike, as_family, as_structure
from gadgetry.formats.dimacs import is_dimacs, parse_dimacs_structure
from gadgetry.formats.documents import parse_object
from gadgetry.formats.families import plain_signs
from gadgetry.formats.files import PathLike, reading
from gadgetry.formats.structures import CellLike, parse_cell
from gadgetry.model import limits
from gadgetry.model.cnf import Cnf
from gadgetry.model.errors import InputError, located, quoted
from gadgetry.model.family import Elements, Family
from gadgetry.model.fields import VERSION, Json, field, integers, items, require_header, suggestion, typed
from gadgetry.model.instance import Block, Decoding, Instance, Template
from gadgetry.model.structures import structure_from_json
from gadgetry.model.system import Label, show_label

InstanceLike = Instance | PathLike
_KEYS = ["format", "version", "rank", "family", "structure", "size", "plus", "minus", "signs", "default"]


def instance(
    structure: StructureLike,
    size: int | None = None,
    *,
    plus: Iterable[CellLike] = (),
    minus: Iterable[CellLike] = (),
    signs: str | None = None,
    default: str | None = None,
    rank: int | None = None,
) -> Instance:
    """A partial mapping, from lists of cells or from a sign word over all cells in order.

    >>> instance("+-+-,-+-+", signs="?+-?") == instance("+-+-,-+-+", 4, plus=[(0, 1, 3)], minus=["0,2,3"])
    True
    """
    definition = as_structure(structure, rank)
    word = None if signs is None else "".join(plain_signs(signs).split())
    if word is not None and word.strip("+-?"):
        raise InputError(f"the signs hold {quoted(word.strip('+-?')[0])}; use +, - and ?")
    if default not in (None, "+", "-"):
        raise InputError(f"'default' must be + or -, not {quoted(default)}")
    if (size := chosen_size(definition, size)) is None:
        size = _size_of_word(definition, word)
    listed = [(cell if type(cell) is tuple else parse_cell(cell), "+") for cell in plus]
    listed += [(cell if type(cell) is tuple else parse_cell(cell), "-") for cell in minus]
    grounded = at_size(definition, size)
    cells: Iterable[Label]
    if isinstance(grounded, Family):
        _require_tuples(listed, grounded.rank, size)
        width = comb(size, grounded.rank)
        cells = combinations(range(size), grounded.rank) if word and len(word) == width else ()
    else:
        system = grounded.ground(size)
        system.cell_indices(list(dict(listed)), "cell")
        width, cells = system.width, system.labels
    if word is not None:
        if len(word) != width:
            raise InputError(f"there are {len(word)} signs, but size {size} has {width} cells")
        listed += [(cell, sign) for cell, sign in zip(cells, word, strict=False) if sign != "?"]
    mapping: dict[Label, str] = {}
    for cell, sign in listed:
        if mapping.setdefault(cell, sign) != sign:
            raise InputError(f"{show_label(cell)} is given both signs")
    return Instance(grounded, size, mapping, default)


def _size_of_word(definition: Definition, word: str | None) -> int:
    if isinstance(definition, Family) and word is not None:
        return next(size for size in count(definition.rank) if comb(size, definition.rank) >= len(word))
    raise InputError("the size is missing")


def _require_tuples(listed: Sequence[tuple[Label, str]], rank: int, size: int) -> None:
    if size < 0:
        raise InputError(f"the size is {size}")
    limits.require_within("the size of the instance", size, limits.INSTANCE_ELEMENTS)
    limits.require_within("the number of set tuples", len(listed), limits.INSTANCE_TUPLES)
    for cell, _ in listed:
        _require_tuple((cell,) if isinstance(cell, int) and rank != 1 else cell, rank, size)


def _require_tuple(cell: Label, length: int, size: int) -> Elements:
    if not isinstance(cell, tuple) or len(cell) != length or (cell and isinstance(cell[0], str)):
        raise InputError(f"{show_label(cell)[:60]} is no tuple of {length} elements")
    if not all(map(operator.lt, (-1, *cell), (*cell, size))):
        raise InputError(f"{show_label(cell)[:60]} must increase, with elements from 0 to {size - 1}")
    return cell


def load_instance(source: InstanceLike, *, decoding: bool = True) -> Instance:
    """Read an instance or a completion. Without ``decoding``, its blocks and decoding data are ignored."""
    if isinstance(source, Instance):
        return source
    with reading(source) as text:
        # A structure of one size is an instance in which nothing is set.
        if is_dimacs(text):
            return instance(parse_dimacs_structure(text, Path(source).name))
        data = parse_object(text)
        if data.get("format") == "gadgetry-structure":
            require_header(data, "structure")
            return instance(structure_from_json(data))
        found = _from_json(data, Path(source).parent)
        if not decoding or "decoding" not in data or not isinstance(found.structure, Family):
            return found
        with located("decoding"):
            own = _decoding_from_json(data, found.structure.rank, found.size)
        return Instance(found.structure, found.size, found.signs, found.default, own)


def _from_json(data: Json, folder: Path) -> Instance:
    require_header({"format": "gadgetry-instance", "version": VERSION} | data, "instance")
    for key in data:
        # A mistyped key would silently drop signs. Keys unlike ours, such as a comment, do no harm.
        if key not in _KEYS and (hint := suggestion(str(key).lower(), _KEYS, cutoff=0.75)).startswith("did"):
            raise InputError(f"unknown key {quoted(key)}; {hint}")
    rank = None if data.get("rank") is None else field(data, "rank", int)
    structure: StructureLike
    if isinstance(data.get("structure"), dict):
        structure = structure_from_json(data["structure"])
    elif "structure" in data:
        structure = field(data, "structure", str)
        if len(structure) < 200 and (folder / structure).is_file():
            structure = folder / structure
    else:
        structure = as_family(
            data["family"] if isinstance(data.get("family"), str) else items(data, "family", str), rank
        )
    plus, minus = ([parse_cell(cell) for cell in field(data, key, list, [])] for key in ("plus", "minus"))
    return instance(
        structure,
        None if data.get("size") is None else field(data, "size", int),
        plus=plus,
        minus=minus,
        signs=None if data.get("signs") is None else field(data, "signs", str),
        default=plain_signs(field(data, "default", str, "")) or None,
        rank=rank,
    )


def _decoding_from_json(data: Json, rank: int, size: int) -> Decoding:
    """Only the shapes are checked here. ``lift`` and ``decode`` check what they make from it."""
    own = field(data, "decoding", dict)

    def cells(values: object, bound: int) -> tuple[Elements, ...]:
        return tuple(
            _require_tuple(integers(c, "a tuple"), rank, bound) for c in typed(values, list, "tuples")
        )

    templates = []
    for entry in items(own, "templates", dict):
        bound = field(entry, "size", int)
        rows = {row: cells(values, bound) for row, values in field(entry, "rows", dict).items()}
        templates.append(Template(field(entry, "name", str), bound, cells(entry.get("ports"), bound), rows))
    blocks = []
    for entry in field(data, "blocks", list):
        number = field(typed(entry, dict, "a block"), "template", int)
        if not 0 <= number < len(templates):
            raise InputError(f"there is no template {number}")
        elements = _require_tuple(integers(entry.get("elements"), "'elements'"), templates[number].size, size)
        blocks.append(Block(number, elements, integers(entry.get("literals"), "'literals'")))
    readers = []
    for listed in items(own, "readers", list):
        pairs = [typed(pair, list, "a reader") for pair in listed]
        if any(len(pair) != 2 or pair[1] not in ("+", "-") for pair in pairs):
            raise InputError("a reader is a tuple and a sign")
        readers.append(tuple((cells([cell], size)[0], sign) for cell, sign in pairs))
    formula, filler = Cnf.from_json(field(own, "formula", dict)), field(own, "filler", str)
    if filler not in ("+", "-") or len(readers) != formula.variables:
        raise InputError("it needs a filler, + or -, and readers for each variable")
    auxiliary = tuple(integers(literals, "a definition") for literals in field(own, "auxiliary", list))
    return Decoding(formula, filler, tuple(templates), tuple(blocks), auxiliary, tuple(readers))
