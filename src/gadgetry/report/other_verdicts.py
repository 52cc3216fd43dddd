"""What is said of a polynomial family, and of one without a verdict."""

from collections.abc import Iterator

from gadgetry.check.lemma import COMBINATION
from gadgetry.model.certificate import Certificate
from gadgetry.model.signs import negated
from gadgetry.report.document import CITATION, Heading, Line, Paragraph, Part, Table, joined, say, signs

_SCHAEFER = "This is one of the polynomial classes of Schaefer's dichotomy theorem (1978)."
_OPERATIONS = {
    "dual-horn": "OR (dual Horn)",
    "horn": "AND (Horn)",
    "2-sat": "the majority of three words (2-SAT)",
    "affine": "the XOR of three words (affine)",
}


def polynomial_parts(certificate: Certificate) -> Iterator[Part]:
    reason = certificate.reason
    yield Paragraph(say("Completion for $F$ can be decided in polynomial time."), "Theorem")
    if reason == "finite":
        text = (
            "$F$ forbids both constant words. By Ramsey's theorem there is a number $R$ such that every "
            "mapping on $R$ or more elements has a packet whose tuples all have one sign."
        )
        algorithm = say(
            "Answer no for $R$ or more elements. The smaller instances are finitely many; try all "
            "completions."
        )
    elif reason == "permutations":
        text = (
            "Read `+` on the pair $a < b$ as an arc from $a$ to $b$, and `-` as an arc from $b$ to $a$. The "
            "two forbidden words are the two directed triangles, so the complete mappings are the linear "
            "orders."
        )
        algorithm = say(
            "Sort the elements topologically along the set signs. If they form a cycle, there is no "
            "completion. Otherwise the order found is one."
        )
    else:
        yield from _schaefer(certificate)
        return
    yield Paragraph(say(text), "Proof")
    yield Paragraph(algorithm, "Algorithm")


def _rule(rule: str) -> Line:
    if "=" not in rule:
        return (signs(rule),)
    places = ", ".join(str(place) for place, mark in enumerate(rule, 1) if mark == "x")
    return say("an @ number of `+` in the places @", "odd" if rule[-1] == "1" else "even", places)


def _schaefer(certificate: Certificate) -> Iterator[Part]:
    reason = certificate.reason or ""
    fill = "+" if reason == "dual-horn" else "-"
    if certificate.rules:
        rules = say(
            "A word is forbidden exactly if it @ @. ",
            "has" if reason == "affine" else "matches",
            joined(map(_rule, certificate.rules), " or "),
        )
    else:
        rules = say("No word is forbidden. ")
    if reason == "affine":
        shape = say("These are linear equations over GF(2).")
        algorithm = say(
            "Write down the equations of every packet and the set signs, and use Gaussian elimination."
        )
    elif reason == "2-sat":
        shape = say("Each pattern fixes at most two signs.")
        algorithm = say(
            "Each pattern on each packet is a clause with at most two literals. Solve this 2-SAT formula."
        )
    else:
        shape = say("Each pattern holds at most one @.", signs(fill))
        algorithm = say(
            "Give @ to every unset tuple. While some packet matches a pattern, change the tuple under its @ "
            "to @; if the pattern has none, or the input set that tuple, there is no completion. Every "
            "change is forced by the input and the earlier changes, and each tuple changes at most once. If "
            "no packet matches, the mapping is a completion.",
            signs(fill),
            signs(fill),
            signs(negated(fill)),
        )
    closure = say(
        " So the allowed words are closed under @, taken place by place with `+` as true. ",
        _OPERATIONS[reason],
    )
    yield Paragraph(rules + shape + closure + say(_SCHAEFER), "Proof")
    yield Paragraph(
        algorithm + say(" The rank is fixed, so there are polynomially many packets."), "Algorithm"
    )


def unknown_parts(certificate: Certificate, *, polynomial: bool) -> Iterator[Part]:
    yield Paragraph(
        say("There is no verdict: @. Nothing here proves the problem hard or easy.", certificate.summary),
        "Status",
    )
    yield Heading(say("What was ruled out"))
    if polynomial:
        yield Paragraph(
            say("The record is out of date: a polynomial case applies, so classify the family again.")
        )
    else:
        yield Paragraph(
            say(
                "The family is in none of Schaefer's four classes, is not finite, and is not that of "
                "permutations."
            )
        )
    for filler in "+-":
        obstacle = COMBINATION.obstacle(certificate.family, filler)
        verdict = f"does not apply: {obstacle}" if obstacle else "applies"
        yield Paragraph(
            say("With filler @ the combination lemma (corrected from @) @.", signs(filler), CITATION, verdict)
        )
    searched = certificate.searched
    if searched and (searched.found or searched.ruled_out):
        yield Paragraph(
            say(
                "The search (engine @, scenarios: @, sizes up to @, @ seconds) recorded the following. This "
                "record comes with no evidence, and the verifier has not checked it.",
                searched.engine,
                searched.scenarios,
                searched.max_size,
                f"{searched.timeout:g}",
            )
        )
        rows = [[say("@", kind), say("found")] for kind in searched.found]
        rows += [[say("@", kind), say("none up to size @", size)] for kind, size in searched.ruled_out]
        yield Table([say("gadget"), say("result")], rows)
    yield Heading(say("What was not ruled out"))
    yield Paragraph(
        say(
            "Gadgets of any kind or size that is not listed as ruled out, reductions of another shape, and "
            "polynomial algorithms beyond the cases above."
        )
    )
