"""What is said of a structure without a verdict."""

from collections.abc import Iterator

from gadgetry.check.lemma import COMBINATION
from gadgetry.classify.polynomial import polynomial_certificate
from gadgetry.model.certificate import Certificate
from gadgetry.model.family import Family
from gadgetry.model.searched import Searched, SearchedTemplates
from gadgetry.report.document import Heading, Paragraph, Part, Table
from gadgetry.report.prose import cite, code, joined, ref, say, signs
from gadgetry.report.works import PAPER


def unknown_parts(certificate: Certificate) -> Iterator[Part]:
    structure, searched = certificate.structure, certificate.searched
    yield Paragraph(
        say("There is no verdict: @. Nothing here proves the problem hard or easy.", certificate.summary)
    )
    yield Heading(say("What was ruled out"))
    if polynomial_certificate(structure) is not None:
        yield Paragraph(say("The record is out of date: a polynomial case applies, so classify it again."))
    else:
        text = (
            "The rules are not Horn, dual Horn, 2-SAT or affine, and Ramsey's theorem does not bound the "
            "size."
        )
        yield Paragraph(say(text))
    if isinstance(structure, Family):
        obstacles = {filler: COMBINATION.obstacle(structure, filler) for filler in "+-"}
        cases = (
            say(
                "with the filler @ it @",
                signs(filler),
                f"does not apply, as {obstacle}" if obstacle else "applies",
            )
            for filler, obstacle in obstacles.items()
        )
        text = (
            "The combination lemma, corrected from @, joins gadgets by giving one sign, the *filler*, to "
            "all else: @."
        )
        yield Paragraph(say(text, cite(PAPER), joined(cases, "; ")))
    if searched and (searched.found or searched.ruled_out):
        yield from _gadgets(searched)
    if searched and searched.templates:
        yield from _templates(searched.templates)
    yield Heading(say("What was not ruled out"))
    text = (
        "Every gadget and template that is not listed as ruled out, reductions of other kinds, and other "
        "polynomial algorithms. "
    )
    hint = (
        "A longer search, or other shapes, may still succeed."
        if searched and searched.templates
        else "No template was searched for."
    )
    yield Paragraph(say(text + hint))


def _gadgets(searched: Searched) -> Iterator[Part]:
    text = (
        "@ records the search for gadgets (engine @, scenarios: @, sizes up to @, @ seconds). The record "
        "comes with no evidence, and the verifier has not checked it."
    )
    options = (searched.engine, searched.scenarios, searched.max_size, f"{searched.timeout:g}")
    yield Paragraph(say(text, ref("tab:gadgets"), *options))
    rows = [[say("@", kind), say("found")] for kind in searched.found]
    rows += [[say("@", kind), say("none up to size @", size)] for kind, size in searched.ruled_out]
    yield Table("tab:gadgets", say("The gadgets searched for."), [say("gadget"), say("result")], rows, (0, 1))


def _templates(templates: SearchedTemplates) -> Iterator[Part]:
    text = (
        "A *template* is a set of gadgets together with a rule that joins their completions. Each attempt "
        "to find one is named by the problem that it reduces from, the shape of its gadgets, how much the "
        "rule may see, and the engine. The engine propagation looks only for gadgets with short proofs, "
        "and rules out no others. @This record comes with no evidence, and the verifier has not checked it."
    )
    yield Paragraph(say(text, "Time ran out before all were tried. " * templates.timed_out))
    groups = {"Ruled out": templates.ruled_out, "Undecided within the budget": templates.undecided}
    for name, attempts in groups.items():
        yield Paragraph(say("@ (@): @.", name, len(attempts), joined(map(code, attempts), "; ") or "none"))
