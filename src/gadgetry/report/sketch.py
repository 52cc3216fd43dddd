"""What a picture of a partial mapping shows, whatever its style."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gadgetry.model.proof import Step
from gadgetry.model.system import Label
from gadgetry.report.naming import Names
from gadgetry.report.prose import Line


class Sketch(NamedTuple):
    """Each port has its name. ``steps`` are those of a refutation, if there is just one to show."""

    title: str
    names: Names
    presets: Mapping[Label, str]
    ports: Sequence[tuple[Label, Line]] = ()
    steps: Sequence[Step] = ()
