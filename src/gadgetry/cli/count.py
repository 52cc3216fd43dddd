"""``gadgetry count``"""

import sys

import gadgetry
from gadgetry.cli import common

PROBABILISTIC = "Ganak runs in its probabilistic mode: a count is exact unless two hashes collide"


def command(
    structure: str,
    /,
    *,
    size: int | None = None,
    timeout: common.Timeout = None,
    rank: common.Rank = None,
    as_json: common.AsJson = False,
) -> None:
    """Count the complete structures on labelled elements.

    Ganak counts in its probabilistic mode: the count is exact unless two hashes collide.

    Parameters
    ----------
    structure
        A family, a catalogue name, or a TOML or DIMACS file.
    size
        The number of elements. A DIMACS structure needs none.
    """
    number = gadgetry.count(structure, size, timeout=timeout, rank=rank)
    sys.set_int_max_str_digits(0)  # The input is read, and a count may have thousands of digits.
    if number is None:
        common.show(as_json, {"count": None, "status": "undecided"}, "undecided: time ran out")
    else:
        common.show(as_json, {"count": number}, str(number))
    if number == 0:
        common.note("the structure has no complete member at this size")
    elif number is not None:
        common.note(PROBABILISTIC)
