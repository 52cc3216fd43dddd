"""The one table of reductions: a layout for each hardness argument."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gadgetry.model.arguments import Argument, Scenario
from gadgetry.model.certificate import Certificate
from gadgetry.model.cnf import Cnf
from gadgetry.model.decodings import Decoding
from gadgetry.model.fields import Json
from gadgetry.model.instance import Instance
from gadgetry.model.template import Template
from gadgetry.reduction import decodings, scenario_layout, template_layout


class Layout(NamedTuple):
    """A reduction is three maps, and a reader for the decoding data that its instances hold.

    ``build`` takes a verified certificate. ``lift`` takes an instance, its decoding data and all true
    literals, and its result is checked afterwards. ``values`` reads the variables off a checked completion.
    """

    build: Callable[[Certificate, Cnf], Instance]
    lift: Callable[[Instance, Any, set[int]], Instance]
    values: Callable[[Any, Instance], list[bool]]
    read: Callable[[Json, Instance], Decoding]


LAYOUTS: dict[type[Argument], Layout] = {
    Scenario: Layout(
        scenario_layout.build, scenario_layout.lift, scenario_layout.values, decodings.of_scenario
    ),
    Template: Layout(
        template_layout.build, template_layout.lift, template_layout.values, decodings.of_template
    ),
}
