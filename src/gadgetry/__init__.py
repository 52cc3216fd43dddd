"""Find NP-hardness reductions for completion problems, and prove them right.

Names load on first use, so that the verifier runs without a solver and ``--help`` without Numba.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from gadgetry.model.notebook import Displayable

__version__ = "0.1.0"

if TYPE_CHECKING:
    from gadgetry.catalogue.graphs import graphs
    from gadgetry.catalogue.lookup import (
        as_family,
        as_local,
        as_structure,
        catalogue,
        load_families,
        load_structures,
    )
    from gadgetry.catalogue.tournaments import tournaments
    from gadgetry.classify.claims import load
    from gadgetry.classify.verdict import classify
    from gadgetry.counting.count import count
    from gadgetry.counting.separate import Separation, separate
    from gadgetry.formats.dimacs import load_cnf
    from gadgetry.formats.documents import save
    from gadgetry.model.axioms import AxiomStructure
    from gadgetry.model.certificate import Certificate
    from gadgetry.model.cnf import Cnf
    from gadgetry.model.describe import describe, title
    from gadgetry.model.errors import InputError, VerificationError
    from gadgetry.model.family import Family
    from gadgetry.model.formula import Formula
    from gadgetry.model.gadget import Gadget, GadgetFile
    from gadgetry.model.instance import Instance
    from gadgetry.model.no_completion import NoCompletion
    from gadgetry.model.relations import Relation
    from gadgetry.model.structures import CnfStructure, PatternStructure
    from gadgetry.model.template import Template
    from gadgetry.reduction.complete import Solution, complete
    from gadgetry.reduction.instances import instance, load_instance
    from gadgetry.reduction.reduce import reduce
    from gadgetry.reduction.solutions import decode, lift
    from gadgetry.report.atlas import Atlas, report
    from gadgetry.report.draw import draw
    from gadgetry.report.explain import explain
    from gadgetry.report.plots import plot
    from gadgetry.sat.builder import Builder
    from gadgetry.search.find import Finding, find
    from gadgetry.survey.enumeration import FamilySet, families
    from gadgetry.survey.export import export, export_certificates
    from gadgetry.survey.rows import SurveyRow
    from gadgetry.survey.run import SurveySummary, survey
    from gadgetry.verification.verify import Verification, verify

_NAMES = {
    "model.axioms": "AxiomStructure",
    "model.relations": "Relation",
    "catalogue.graphs": "graphs",
    "catalogue.tournaments": "tournaments",
    "model.describe": "describe title",
    "model.no_completion": "NoCompletion",
    "model.template": "Template",
    "catalogue.lookup": "as_family as_local as_structure catalogue load_families load_structures",
    "classify.claims": "load",
    "classify.verdict": "classify",
    "counting.count": "count",
    "counting.separate": "Separation separate",
    "formats.dimacs": "load_cnf",
    "formats.documents": "save",
    "model.certificate": "Certificate",
    "model.cnf": "Cnf",
    "model.errors": "InputError VerificationError",
    "model.family": "Family",
    "model.formula": "Formula",
    "model.gadget": "Gadget GadgetFile",
    "model.instance": "Instance",
    "model.structures": "CnfStructure PatternStructure",
    "reduction.complete": "Solution complete",
    "reduction.instances": "instance load_instance",
    "reduction.reduce": "reduce",
    "reduction.solutions": "decode lift",
    "report.atlas": "Atlas report",
    "report.draw": "draw",
    "report.explain": "explain",
    "report.plots": "plot",
    "sat.builder": "Builder",
    "search.find": "Finding find",
    "survey.enumeration": "FamilySet families",
    "survey.export": "export export_certificates",
    "survey.rows": "SurveyRow",
    "survey.run": "SurveySummary survey",
    "verification.verify": "Verification verify",
}
_HOME = {name: module for module, names in _NAMES.items() for name in names.split()}

__all__ = [
    "Atlas",
    "AxiomStructure",
    "Builder",
    "Certificate",
    "Cnf",
    "CnfStructure",
    "Family",
    "FamilySet",
    "Finding",
    "Formula",
    "Gadget",
    "GadgetFile",
    "InputError",
    "Instance",
    "NoCompletion",
    "PatternStructure",
    "Relation",
    "Separation",
    "Solution",
    "SurveyRow",
    "SurveySummary",
    "Template",
    "Verification",
    "VerificationError",
    "as_family",
    "as_local",
    "as_structure",
    "catalogue",
    "classify",
    "complete",
    "count",
    "decode",
    "describe",
    "draw",
    "explain",
    "export",
    "export_certificates",
    "families",
    "find",
    "graphs",
    "instance",
    "lift",
    "load",
    "load_cnf",
    "load_families",
    "load_instance",
    "load_structures",
    "plot",
    "reduce",
    "report",
    "save",
    "separate",
    "survey",
    "title",
    "tournaments",
    "verify",
]


class _Package(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name not in _HOME:
            raise AttributeError(f"module 'gadgetry' has no attribute {name!r}")
        return getattr(import_module(f"gadgetry.{_HOME[name]}"), name)

    def __setattr__(self, name: str, value: object) -> None:
        # Importing the package gadgetry.classify must not hide the function of that name.
        if not (name in _HOME and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_HOME]


def _as_html(value: object) -> str:
    from gadgetry.report.notebook import as_html

    return as_html(value)


sys.modules[__name__].__class__ = _Package
Displayable.renderer = _as_html
