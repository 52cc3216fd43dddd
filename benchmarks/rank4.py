"""Rank 4: the size-6 survey as a command beside ``advanced``, and reuse beside a search for each family."""

import argparse
import random
import tempfile
import time
from pathlib import Path

from engines import SEARCH, one_by_one
from measure import describe_machine, measure

import gadgetry

SIZE_6 = ("survey", "--rank", 4, "--max-size", 6, "--scenarios", "paper", "--jobs", 1)


def start_up(db: Path, families: int, baseline: int) -> None:
    measure(*SIZE_6, "--sample", 100, "--db", db.with_name("warm.db"))
    command = measure(*SIZE_6, "--sample", families, "--seed", 1, "--db", db)
    advanced, cut = one_by_one(gadgetry.families(4, sample=baseline, seed=1), "advanced", 20)
    print(f"size 6, {families:,} sampled families as a command: {command}")
    print(f"  advanced: {advanced * 1e3:.1f} ms a family ({cut} of {baseline} cut off)")
    print(f"  the command is {advanced * families / command.cpu:,.0f} times as fast a family", flush=True)


def beyond_size_6(db: Path, families: int, baseline: int, timeout: float) -> None:
    """Both ways get the same families and time limit, and both times include the failures."""
    left = [row.family for row in gadgetry.export(db, verdict="unknown")]
    sample = random.Random(1).sample(left, min(families, len(left)))
    gadgetry.survey(sample[:20], db.with_name("warm.db"), jobs=1, timeout=0.01)
    gadgetry.survey(sample, db.with_name("open.db"), jobs=1, **SEARCH)
    start = time.process_time()
    summary = gadgetry.survey(sample, db.with_name("open.db"), jobs=1, timeout=timeout)
    together = (time.process_time() - start) / len(sample)
    start, few = time.process_time(), sample[:baseline]
    verdicts = [gadgetry.classify(family, timeout=timeout, deep=False).verdict for family in few]
    alone = (time.process_time() - start) / len(few)
    print(f"beyond size 6, with a time limit of {timeout} s")
    print(f"  survey: {together * 1e3:.1f} ms a family, {summary.unknown} of {len(sample)} stay open")
    print(f"  one by one: {alone * 1e3:.0f} ms a family, {verdicts.count('unknown')} of {len(few)} stay open")
    print(f"  the survey is {alone / together:,.0f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=100_000, help="families for the command")
    parser.add_argument("--advanced", type=int, default=1000, help="families for advanced")
    parser.add_argument("--open", type=int, default=2000, help="open families for the survey; 0 skips it")
    parser.add_argument("--searched", type=int, default=100, help="how many of these are searched one by one")
    parser.add_argument("--timeout", type=float, default=5, help="seconds for each search")
    options = parser.parse_args()
    describe_machine()
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder, "size6.db")
        start_up(db, options.sample, options.advanced)
        if options.open:
            beyond_size_6(db, options.open, options.searched, options.timeout)


if __name__ == "__main__":
    main()
