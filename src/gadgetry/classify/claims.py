"""Read a claim in our format or in that of the paper's supplement, and verify it."""

from gadgetry.check import check_claim
from gadgetry.check.recipes import RECIPES
from gadgetry.formats.documents import parse_object
from gadgetry.formats.files import PathLike, located_at, reading
from gadgetry.formats.published import BareGadgets, parse_published
from gadgetry.model.certificate import NP_COMPLETE, Certificate, Claim, claim_from_json
from gadgetry.model.errors import VerificationError, located, quoted
from gadgetry.model.fields import Json
from gadgetry.sat.budget import Deadline, OutOfTime
from gadgetry.sat.evidence import with_evidence

ClaimLike = Claim | PathLike
_EVIDENCE_SECONDS = 120


def claim_from_document(data: Json) -> Claim:
    if "fpatterns" in data and "format" not in data:
        return _with_scenario(parse_published(data))
    return claim_from_json(data)


def load(path: PathLike) -> Claim:
    """Read a certificate or a gadget file. Only ``verify`` says whether it holds."""
    with reading(path) as text:
        return claim_from_document(parse_object(text))


def verified(claim: ClaimLike) -> Claim:
    """The claim, once the verifier has passed it."""
    loaded = claim if isinstance(claim, Claim) else load(claim)
    with located_at(claim):
        check_claim(loaded)
    return loaded


def _with_scenario(bare: BareGadgets) -> Certificate:
    """Compute the evidence, and name the scenario and the filler that come closest to holding."""
    deadline, gadgets = Deadline(_EVIDENCE_SECONDS), []
    for number, gadget in enumerate(bare.gadgets, 1):
        with located(f"gadget {number} {quoted(gadget.formula.text)}"):
            try:
                gadgets.append(deadline.run(with_evidence(bare.family, gadget)))
            except OutOfTime:
                raise VerificationError(f"no evidence was found in {_EVIDENCE_SECONDS} seconds") from None
    recipe, filler = min(
        ((recipe, filler) for recipe in RECIPES for filler in "+-"),
        key=lambda way: (
            sum(not any(map(need.met_by, gadgets)) for need in way[0].needs),
            way[0].lemma.obstacle(bare.family, way[1]) is not None,
        ),
    )
    return Certificate(bare.family, NP_COMPLETE, tuple(gadgets), recipe.scenario, filler)
