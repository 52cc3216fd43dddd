"""Refute a claim by a few rounds of unit propagation, inside the SAT problem. This misses case splits."""

from collections import defaultdict
from collections.abc import Iterable

from gadgetry.model.scopes import Reading
from gadgetry.templates.problem import Arena

Known = dict[int, int]
"""For a literal of the scope, the problem's literal which says that it is known."""


def require_refutation(arena: Arena, claim: tuple[Reading, ...], rounds: int, apart: bool = False) -> None:
    solver = arena.problem.solver
    if apart:
        each = [_from(arena, (reading,), rounds) for reading in claim]
        known = _either(arena, each)
    else:
        known = _from(arena, claim, rounds)
    ends = [*arena.clauses, *([v, -v] for v in range(1, arena.size + 1))]
    solver.add(
        [
            arena.conjunction([known[-lit] for lit in clause])
            for clause in ends
            if all(-lit in known for lit in clause)
        ]
    )


def _from(arena: Arena, readings: tuple[Reading, ...], rounds: int) -> Known:
    known = _either(arena, [arena.presets, *map(arena.port_literals, readings)])
    for _ in range(rounds):
        known = _next_round(arena, known)
    # Whatever follows from some ports holds in the true rows that have those ports.
    for name, row in arena.rows.items():
        states = dict(arena.scope.true_rows[name].states)
        if all(reading.holds and states[reading.variable] == reading.state for reading in readings):
            arena.problem.solver.add_all([-variable, row[literal]] for literal, variable in known.items())
    return known


def _either(arena: Arena, reasons: Iterable[Known]) -> Known:
    options = defaultdict(list)
    for own in reasons:
        for literal, reason in own.items():
            options[literal].append(reason)
    return _any_of(arena, options)


def _any_of(arena: Arena, options: dict[int, list[int]]) -> Known:
    solver, known = arena.problem.solver, {}
    for literal, reasons in options.items():
        if len(reasons) == 1:
            known[literal] = reasons[0]
        else:
            known[literal] = variable = arena.problem.fresh()
            solver.add_all([[-variable, *reasons], [variable, -reasons[0]]])
    return known


def _next_round(arena: Arena, known: Known) -> Known:
    options = defaultdict(list, {literal: [variable] for literal, variable in known.items()})
    solver, clauses = arena.problem.solver, []
    fires = solver.variables
    for clause in arena.clauses:
        against = [known.get(-literal, 0) for literal in clause]
        unknown = against.count(0)
        for place, literal in enumerate(clause):
            if unknown == (against[place] == 0):
                fires += 1
                options[literal].append(fires)
                clauses += [[-fires, other] for at, other in enumerate(against) if at != place]
    solver.fresh(fires - solver.variables)
    solver.add_all(clauses)
    later = _any_of(arena, options)
    return later
