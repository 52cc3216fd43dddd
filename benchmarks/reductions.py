"""``reduce`` and ``lift`` on growing formulas, and ``complete`` on random 3SAT."""

import argparse
import os
import random
import tempfile
from collections import Counter
from pathlib import Path
from unittest.mock import patch

from measure import Cost, describe_machine, measure

import gadgetry
from gadgetry.formats.dimacs import format_dimacs

TEMPLATES = [
    ("cyclic-orders", "clauses", "a a vv t", "states"),
    ("graphs:K4,co-diamond", "colouring", "a a a a v", "full"),
    ("cyclic-orders", "not-all-equal", "a a vv t", "states"),
    ("generalized-signotopes", "literals", "a vv www", "rigid"),
]


def random_clauses(variables: int, count: int, seed: int, *, planted: bool) -> list[list[int]]:
    """With ``planted``, setting all variables to true is a model."""
    generator = random.Random(seed)
    clauses: list[list[int]] = []
    while len(clauses) < count:
        clause = [v * generator.choice((1, -1)) for v in generator.sample(range(1, variables + 1), 3)]
        if not planted or max(clause) > 0:
            clauses.append(clause)
    return clauses


def reduce_and_lift(folder: Path, title: str, count: int) -> Cost:
    """With the certificate that lies in the folder. Returns the cost of ``lift``."""
    cnf, model, instance = (folder / name for name in ("f.cnf", "model.txt", "i.json"))
    variables = count // 4
    cnf.write_text(format_dimacs(variables, random_clauses(variables, count, 1, planted=True)))
    model.write_text(" ".join(map(str, range(1, variables + 1))))
    reduced = measure("reduce", folder / "c.json", cnf, "-o", instance)
    lifted = measure("lift", instance, model, "-o", folder / "done.json")
    print(f"{title}, {count:,} clauses, {reduced.answer['size']:,} elements")
    print(f"  reduce: {reduced}\n  lift: {lifted}", flush=True)
    return lifted


def scenarios(folder: Path, against: str | None) -> None:
    for family, counts in (("+--+", [10_000]), ("generalized-signotopes", [1_000, 10_000, 100_000])):
        gadgetry.save(gadgetry.classify(family), folder / "c.json")
        for count in counts:
            lifted = reduce_and_lift(folder, family, count)
    if against:
        with patch.dict(os.environ, PYTHONPATH=against):
            other = reduce_and_lift(folder, f"{family} with the other checkout", count)
        print(f"  its lift takes {other.cpu / lifted.cpu:.1f} times the CPU time")


def templates(folder: Path) -> None:
    for structure, source, shape, level in TEMPLATES:
        gadgetry.save(
            gadgetry.classify(structure, source=source, shape=shape, level=level), folder / "c.json"
        )
        for count in (1_000, 10_000):
            reduce_and_lift(folder, f"{structure} from {source}", count)


def solving(folder: Path) -> None:
    gadgetry.save(gadgetry.classify("generalized-signotopes"), folder / "c.json")
    runs = []
    for seed in range(10):
        (folder / "f.cnf").write_text(format_dimacs(20, random_clauses(20, 91, seed, planted=False)))
        measure("reduce", folder / "c.json", folder / "f.cnf", "-o", folder / "i.json")
        runs.append(measure("complete", folder / "i.json", "--timeout", 120))
    statuses = Counter(run.answer["status"] for run in runs)
    slowest = max(runs, key=lambda run: run.cpu)
    print(f"complete, 20 variables and 91 clauses: {dict(statuses)}; slowest {slowest}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["scenarios", "templates", "complete"])
    parser.add_argument("--against", metavar="SRC", help="the src folder of another checkout, to run beside")
    options = parser.parse_args()
    describe_machine()
    with tempfile.TemporaryDirectory() as name:
        if options.only in (None, "scenarios"):
            scenarios(Path(name), options.against)
        if options.only in (None, "templates"):
            templates(Path(name))
        if options.only in (None, "complete"):
            solving(Path(name))


if __name__ == "__main__":
    main()
