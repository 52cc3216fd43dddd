"""Tables with a column of families: CSV as spreadsheets save it, and Markdown."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gadgetry.formats.families import is_blank, plain_signs
from gadgetry.model.errors import InputError, located, quoted

_DELIMITERS = ",;\t|"
_NAMES = ("family", "structure")


class Header(NamedTuple):
    line: int
    delimiter: str
    columns: list[str]


def find_header(lines: list[str]) -> Header | None:
    """The line that names a ``family`` or ``structure`` column, among other columns or between bars."""
    for number, line in enumerate(lines[:20], 1):
        if line.lstrip().startswith(("#", "%", "//")):
            continue
        if re.search(r"[+-]{3}", line):
            break
        if any(name in line.lower() for name in _NAMES):
            delimiter = max(_DELIMITERS, key=line.count)
            columns = [cell.lower().strip("*_`") for cell in _cells([line], delimiter)]
            if len(columns) > 1 and set(_NAMES) & set(columns):
                for name in (*_NAMES, "rank"):
                    if columns.count(name) > 1:
                        raise InputError(f"line {number}: two columns are named '{name}'")
                return Header(number, delimiter, columns)
    return None


def table_rows(lines: list[str], header: Header) -> Iterator[tuple[int, str, int | None]]:
    """The line number, the family and the rank of each row."""
    below_header, numbered = True, enumerate(lines[header.line :], header.line + 1)
    for number, line in numbered:
        if not line.strip(_DELIMITERS + ' "') or re.match(r"\s*#(?![A-Z]+[?!])", line):
            continue
        is_rule, below_header = below_header and "|" in line and _is_markdown_rule(line), False
        if not is_rule:
            with located(f"line {number}"):
                row = _row(_cells(_continued(line, numbered), header.delimiter), header.columns)
            yield number, *row


def _continued(line: str, following: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The CSV reader asks for more lines only while a quoted cell is open."""
    yield line + "\n"
    for _, more in following:
        yield more + "\n"
    raise InputError("a quote is not closed")


def _is_markdown_rule(line: str) -> bool:
    """Org mode joins the dashes with a plus."""
    return re.fullmatch(r"[-|: \t]+|\s*\|-{3,}(\+-{3,})+\|\s*", plain_signs(line)) is not None


def _row(cells: list[str], columns: list[str]) -> tuple[str, int | None]:
    if any(cells[len(columns) :]):
        raise InputError("the row has more cells than the header; put the family in quotes")
    row = dict(zip(columns, cells, strict=False))
    name = next((name for name in _NAMES if not is_blank(row.get(name, ""))), None)
    if name is None:
        raise InputError("the family is blank; write {} for the empty family")
    place = columns.index(name)
    family, after = plain_signs(cells[place]), plain_signs("".join(cells[place + 1 : place + 2]))
    if len(after) == len(family) and not (family + after).strip("+-"):
        raise InputError(f"the word {after} stands in the next column; put the family in quotes or braces")
    rank = re.fullmatch(r"(?:([0-9]{1,3})(?:[.,]0+)?)?", row.get("rank", ""))
    if rank is None:
        raise InputError(f"the rank {quoted(row['rank'])} is no whole number")
    return row[name], int(rank[1]) if rank[1] else None


def _cells(lines: Iterable[str], delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"not a row of a table: {error}") from None
