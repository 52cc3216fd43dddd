"""Certificates for the tests of the Coq export."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import gadgetry
from gadgetry import Certificate

SWITCHES = str(Path(__file__).parent / "coq" / "switches.toml")
TEMPLATES = {
    "cyclic orders": ("cyclic-orders", "clauses", "a a vv t", "states"),
    "C4": ("graphs:C4", "clauses", "vv", "full"),
    "K4, co-diamond": ("graphs:K4,co-diamond", "colouring", "a a a a v", "full"),
    "hidden colours": ("colourable-graphs:3", "colouring", "a a a v", "states"),
    "clauses": (SWITCHES, "clauses", "v", "states"),
    "not-all-equal": (SWITCHES, "not-all-equal", "v", "states"),
    "literals": (SWITCHES, "literals", "v www", "states"),
}


@cache
def certificate(name):
    if name not in TEMPLATES:
        return gadgetry.classify(name)
    structure, source, shape, level = TEMPLATES[name]
    return gadgetry.classify(structure, source=source, shape=shape, level=level, jobs=1)


def with_template(true, **changes):
    return Certificate.of(true.structure, replace(true.template, **changes))


def for_structure(true, structure):
    return Certificate.of(gadgetry.as_local(structure), true.argument)
