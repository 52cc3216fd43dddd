"""The proof that completion is NP-complete: lemma, gadgets, wires and layout."""

from collections.abc import Iterator

from gadgetry.model.certificate import Certificate
from gadgetry.model.cnf import Cnf
from gadgetry.model.gadget import Gadget
from gadgetry.model.signs import negated
from gadgetry.reduction import gluing
from gadgetry.reduction.reduce import Kit, build_instance
from gadgetry.report.document import (
    CITATION,
    Figure,
    Heading,
    Paragraph,
    Part,
    Span,
    Table,
    joined,
    say,
    signs,
)
from gadgetry.report.figures import DRAWN_ELEMENTS, layout_picture
from gadgetry.report.gadget_proof import GadgetProof
from gadgetry.report.naming import clause_text, set_name


def hardness_parts(certificate: Certificate) -> Iterator[Part]:
    kit, family = Kit(certificate), certificate.family
    if kit.recipe.layout == "conflicts":
        wires = [kit.conflict_wire()]
    else:
        needed = (kit.wire_for(position, positive) for position in range(3) for positive in (True, False))
        wires = list({wire.polarities: wire for wire in needed}.values())
    used = {gadget for part in (*wires, kit.clause) for gadget, _ in part.pieces}
    gadgets = [gadget for gadget in dict.fromkeys(certificate.gadgets) if gadget in used]
    yield Paragraph(say("Completion for $F$ is NP-complete."), "Theorem")
    yield Paragraph(
        say(
            "A completion can be checked packet by packet, so the problem is in NP. For hardness we reduce "
            "from 3SAT by the method of Bergold, Scheucher and Schröder @. A gadget is a partial mapping "
            "that leaves some tuples, its ports, unset. We place copies of gadgets on sets of elements, "
            "called blocks, and a lemma joins their completions.",
            CITATION,
        )
    )
    yield Heading(say("Joining completions"))
    yield from _lemmas(family.rank, kit.filler, free_ports=not kit.recipe.lemma.intervals)
    for number, gadget in enumerate(gadgets, 1):
        proof = GadgetProof(family, gadget)
        kind = "the clause" if len(gadget.ports) == 3 else "the propagator"
        yield Heading(say("Gadget @: @ @", number, kind, proof.formula()))
        yield from proof.parts()
    yield Heading(say("Wires"))
    yield from _wires(wires, gadgets)
    yield Heading(say("The reduction"))
    clause = gadgets.index(kit.clause.pieces[0][0]) + 1
    yield from (_with_conflicts if kit.recipe.layout == "conflicts" else _with_variables)(kit, clause)
    example = [[1, 2, 3], [-1, 2, 4]] if kit.recipe.layout == "conflicts" else [[1, -2, 3]]
    instance = build_instance(certificate, Cnf.of(example))
    if instance.size <= DRAWN_ELEMENTS:
        shown = (
            "$(x1 ∨ x2 ∨ x3) ∧ (¬x1 ∨ x2 ∨ x4)$, with the ring for $x1$"
            if len(example) > 1
            else "$x1 ∨ ¬x2 ∨ x3$"
        )
        caption = (
            f"The blocks for {shown}. Each row is a wire: squares are its ports, and dots its own elements."
        )
        yield Figure(layout_picture(instance), say(caption))


def _lemmas(rank: int, filler: str, *, free_ports: bool) -> Iterator[Part]:
    fill, other = signs(filler), signs(negated(filler))
    yield Paragraph(
        say(
            "Suppose that $F$ allows every word with at most one @, and every word that contains @. Let "
            "each block carry a complete mapping that avoids $F$. Let any two blocks $I$ and $J$ agree on "
            "$I ∩ J$, and let $I ∩ J$ be consecutive within $I ∪ J$. Then giving @ to every tuple that lies "
            "in no block yields a mapping that avoids $F$.",
            other,
            signs(filler * (rank - 1)),
            fill,
        ),
        "Lemma 1",
    )
    yield Paragraph(
        say(
            "A packet inside a block is fine. In any other packet, call an element marked if the tuple "
            "without it lies in a block. Two marked elements give two blocks that share exactly the other @ "
            "elements of the packet, so those are consecutive in it. Hence the two are its first two, its "
            "last two, or its first and last. No three elements are pairwise like this, since a packet has "
            "at least four. So the word has at most one @, or the unmarked elements give it @ consecutive "
            "signs @.",
            rank - 1,
            other,
            rank - 1,
            fill,
        ),
        "Proof",
    )
    if not free_ports:
        yield Paragraph(
            say(
                "The lemma applies: each word of $F$ has at least two @, and none contains @.",
                other,
                signs(filler * (rank - 1)),
            )
        )
        return
    yield Paragraph(
        say(
            "Suppose that $F$ allows every word with at most one @, and every word with exactly two of "
            "which one is first or last. Let the clause blocks be disjoint intervals, and let any two "
            "blocks meet only inside a single clause block. Then the conclusion of Lemma 1 holds, even if "
            "intersections are not consecutive.",
            other,
        ),
        "Lemma 2",
    )
    yield Paragraph(
        say(
            "Take a packet that lies in no block. If two of its elements are marked, all others lie in two "
            "blocks, and so in one clause block $C$. With a third marked element the same holds for each "
            "pair. These clause blocks share an element, so they all equal $C$, and the packet would lie in "
            "$C$. So at most two are marked. If two are, the packet has an element outside the interval "
            "$C$, so its first or its last element is outside $C$. That element is marked, and its tuple is "
            "last or first in the word."
        ),
        "Proof",
    )
    text = (
        "Both lemmas apply: each word of $F$ has at least three @, or has two and neither is first or last."
    )
    yield Paragraph(say(text, other))


def _wires(wires: list[gluing.Part], gadgets: list[Gadget]) -> Iterator[Part]:
    text = "A wire is a gadget with two disjoint consecutive ports, $A$ on the left and $B$ on the right. "
    if any(len(wire.pieces) > 1 for wire in wires):
        text += (
            "Two propagators glue along a port that is positive in one and negative in the other, and the "
            "result realises their resolvent. Order the elements as follows: those of the second that lie "
            "left of the shared port, those of the first that lie left of it, the port, the rest of the "
            "second, and the rest of the first. The outer ports stay consecutive, and the two meet only in "
            "the shared port, so Lemma 1 joins their completions. "
        )
    yield Paragraph(say(text + "We use these:"))
    rows = [
        [
            (Span("math", clause_text(wire.polarities, "AB")),),
            say("@", wire.size),
            joined(
                [say("ports @ and @", *(Span("math", set_name(port)) for port in wire.ports))]
                + [
                    say("gadget @ on @", gadgets.index(g) + 1, Span("math", set_name(on)))
                    for g, on in wire.pieces
                ],
                "; ",
            ),
        ]
        for wire in wires
    ]
    yield Table([say("wire"), say("elements"), say("made of")], rows)


_OWN_ELEMENTS = (
    "The other elements of a wire are new: those left of its first port go to the far left, those between "
    "its ports go just after the block of its first port, and those right of its second port go to the far "
    "right. "
)


def _with_variables(kit: Kit, clause: int) -> Iterator[Part]:
    order = "before" if kit.variables_first else "after"
    yield Paragraph(
        say(
            "Let $φ$ be a formula with three distinct variables in each clause. Give each variable a block "
            "of @ consecutive elements; the sign of that tuple is its value. Give each clause a block of @ "
            "consecutive elements with a copy of gadget @. The variable blocks come @ the clause blocks. "
            "Call a port of a clause active if it satisfies the gadget's clause, that is, if it has the "
            "sign @ for the first port from the left, @ for the second and @ for the third. Join each port "
            "to the variable of its literal by the wire which says that an active port makes the literal "
            "true. " + _OWN_ELEMENTS + "The number of elements is "
            "linear in the length of $φ$.",
            kit.variable.size,
            kit.clause.size,
            clause,
            order,
            *map(signs, kit.clause.polarities),
        )
    )
    yield Paragraph(
        say(
            "In a completion every clause has an active port, and its wire makes that literal true. So the "
            "variable blocks spell a model of $φ$."
        )
    )
    yield Paragraph(
        say(
            "Conversely, take a model. Give each variable its value, and make a port active exactly if its "
            "literal is true. Then every gadget and wire is in a true row and has a completion. Two blocks "
            "meet only inside one variable or clause block, because no variable occurs twice in a clause, "
            "and there they meet in an interval. A tuple that they share is a port, on which they agree. "
            "Lemma 1 gives a completion of the whole mapping."
        )
    )


def _with_conflicts(kit: Kit, clause: int) -> Iterator[Part]:
    active = kit.clause.polarities[0]
    yield Paragraph(
        say(
            "Let $φ$ be a formula with at most three distinct variables in each clause. If a variable "
            "occurs with both signs, give each occurrence a copy of its own, add copies until there are at "
            "least three, and tie the copies into a ring by clauses $¬x ∨ y$, one for each copy $x$ and the "
            "next copy $y$. The new formula is satisfiable exactly if $φ$ is. Each copy occurs at most "
            "three times, and any two clauses hold at most one pair of opposite literals."
        )
    )
    yield Paragraph(
        say(
            "Give each clause a block of @ consecutive elements with a copy of gadget @, and one port for "
            "each literal. Call a port active if it has the sign @; set the spare ports of short clauses to "
            "@. Join every two ports that hold opposite literals by the wire, so that they cannot both be "
            "active. " + _OWN_ELEMENTS + "The "
            "number of elements is linear in the length of $φ$.",
            kit.clause.size,
            clause,
            signs(active),
            signs(negated(active)),
        )
    )
    yield Paragraph(
        say(
            "In a completion every clause has an active port, and no two active ports hold opposite "
            "literals. Making their literals true gives a model."
        )
    )
    yield Paragraph(
        say(
            "Conversely, take a model, and make a port active exactly if its literal is true. Then every "
            "gadget and wire is in a true row and has a completion. At most one wire joins any two clause "
            "blocks, so two blocks meet only inside one clause block@. A tuple that they share is a port, "
            "on which they agree. Lemma @ gives a completion of the whole mapping.",
            "" if not kit.recipe.lemma.intervals else ", and there in an interval",
            2 if not kit.recipe.lemma.intervals else 1,
        )
    )
