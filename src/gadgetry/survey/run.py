"""Classify many families into a store, resumably.

The first pass sweeps what the compiled kernel can take. The second gives each family that is still
open a search of its own. Both skip what the store already settles, which is all that resuming needs.
"""

import hashlib
import logging
import os
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from gadgetry.catalogue.lookup import FamilyLike, as_family, load_families
from gadgetry.classify.options import SearchOptions
from gadgetry.classify.verdict import classify_counting
from gadgetry.formats.files import PathLike
from gadgetry.model import limits
from gadgetry.model.certificate import NP_COMPLETE, POLYNOMIAL, UNKNOWN
from gadgetry.model.errors import InputError
from gadgetry.model.family import Family
from gadgetry.model.fields import Json
from gadgetry.survey.database import connected_as_writer
from gadgetry.survey.enumeration import FamilySet
from gadgetry.survey.keys import Key, family_of, key_of, rank_of, spelling_of
from gadgetry.survey.records import NO_GADGET, BareGadget, Outcome, Results, Task
from gadgetry.survey.store import Store
from gadgetry.workers.runners import DaskRunner, LocalRunner, Runner, run_all

Progress = Callable[[str, int, int], None]
"""Called with the name of a pass, the families done, and their total."""
_Outcomes = list[Outcome] | dict[int, Outcome]
_BATCH = 20_000
_VERIFIED_SAMPLE = 150  # Enough for all of rank 3 under the lemma.


@dataclass(frozen=True)
class SurveySummary:
    """Counts over the surveyed families. ``checked`` counts this run's verdicts by how they were checked."""

    families: int
    np_complete: int
    polynomial: int
    unknown: int
    unknown_reasons: dict[str, int]
    checked: dict[str, int]

    def to_json(self) -> Json:
        return {
            "families": self.families,
            NP_COMPLETE: self.np_complete,
            POLYNOMIAL: self.polynomial,
            UNKNOWN: self.unknown,
            "unknown_reasons": self.unknown_reasons,
            "checked": self.checked,
        }


def survey(
    source: FamilySet | PathLike | Iterable[FamilyLike],
    db: PathLike,
    *,
    rank: int | None = None,
    max_size: int | None = None,
    engine: str = "auto",
    scenarios: str = "all",
    timeout: float = 60,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> SurveySummary:
    """Classify a set from ``families``, a list file, or any families, into the SQLite file ``db``.

    >>> summary = survey(["+-+-,-+-+", "+---"], getfixture("tmp_path") / "two.db")
    >>> summary.np_complete, summary.polynomial
    (1, 1)
    """
    options = SearchOptions(max_size, engine, scenarios, timeout)
    if jobs is not None and not 1 <= jobs <= limits.JOBS:
        raise InputError(f"--jobs must be from 1 to {limits.JOBS}, not {jobs}")
    listed = _source(source, rank, options)
    with ExitStack() as stack:
        runner: Runner | None = None
        if scheduler is not None:
            runner = DaskRunner(scheduler)
        elif (jobs := jobs or _cores()) > 1:
            runner = LocalRunner(jobs)
        if runner:
            stack.callback(runner.close)
        store = Store(stack.enter_context(connected_as_writer(db)))
        return _Survey(store, listed, options, progress or (lambda *_: None)).run(runner)


def _cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


@dataclass(frozen=True)
class _Source:
    title: str
    digest: str
    count: int
    chunks: Callable[[], Iterator[list[Key]]]
    spellings: dict[Key, str | None]


def _source(
    source: FamilySet | PathLike | Iterable[FamilyLike], rank: int | None, options: SearchOptions
) -> _Source:
    """Read the source, and refuse a search that is out of reach before the store is touched."""
    if isinstance(source, FamilySet):
        options.size_for(Family(source.rank, tuple(source.words)))
        return _Source(str(source), str(source), len(source), source.keys, {})
    if isinstance(source, str | os.PathLike):
        title, families = os.path.basename(source), load_families(source, rank)
    else:
        title, families = "a list", [as_family(family, rank) for family in source]
    spellings: dict[Key, str | None] = {}
    for family in families:
        options.size_for(family)
        spellings.setdefault(key_of(family), spelling_of(family))
    if repeats := len(families) - len(spellings):
        logging.getLogger("gadgetry").warning("%d repeated families are counted once", repeats)
    keys = list(spellings)
    digest = hashlib.sha256(repr(keys).encode()).hexdigest()
    chunks = [keys[first : first + _BATCH] for first in range(0, len(keys), _BATCH)]
    return _Source(title, digest, len(keys), lambda: iter(chunks), spellings)


class _Survey:
    def __init__(self, store: Store, source: _Source, options: SearchOptions, progress: Progress) -> None:
        self.store, self.source, self.options, self.progress = store, source, options, progress
        self.first_id = store.begin_run(source.digest, source.title, source.count, options.engine)
        self.settled: Counter[tuple[str, str | None]] = Counter()
        self.checked = Counter(backtracking=0, rules=0, verifier=0)
        self.swept = 0

    def run(self, runner: Runner | None) -> SurveySummary:
        total = self.source.count
        # For one batch, starting workers takes longer than the sweep.
        small = total <= _BATCH and isinstance(runner, LocalRunner)
        self.progress("sweeping", 0, total)
        for results in run_all(None if small else runner, self._sweeps()):
            self._write(results)
            self._advance(len(results.rows))
        if left := total - self.settled.total():
            self.progress("searching", 0, left)
            small = left <= 2 and isinstance(runner, LocalRunner)
            for done, results in enumerate(run_all(None if small else runner, self._searches()), 1):
                self._write(results)
                self.progress("searching", done, left)
        self.store.end_run(self.source.digest)
        counts: Counter[str] = Counter()
        for (verdict, _), count in self.settled.items():
            counts[verdict] += count
        reasons = {str(reason): n for (verdict, reason), n in self.settled.items() if verdict == UNKNOWN}
        return SurveySummary(
            total, counts[NP_COMPLETE], counts[POLYNOMIAL], counts[UNKNOWN], reasons, dict(self.checked)
        )

    def _advance(self, count: int) -> None:
        self.swept += count
        self.progress("sweeping", self.swept, self.source.count)

    def _settles(self, outcome: Outcome, key: Key) -> bool:
        return outcome.verdict != UNKNOWN or outcome.settles(
            self.options, self.options.size_for(family_of(key))
        )

    def _final(self, keys: Iterable[Key], numbers: Iterable[int], outcomes: _Outcomes) -> set[int]:
        """The outcomes that need no more search. The keys have one rank, so one stands for each outcome."""
        example = dict(zip(numbers, keys, strict=True))
        return {number for number, key in example.items() if self._settles(outcomes[number], key)}

    def _tally(self, keys: list[Key], numbers: list[int], outcomes: _Outcomes) -> set[int]:
        """Count the rows that need no more search, and return their outcomes."""
        final = self._final(keys, numbers, outcomes)
        for number, count in Counter(numbers).items():
            if number in final:
                self.settled[outcomes[number].verdict, outcomes[number].reason] += count
        return final

    def _write(self, results: Results) -> None:
        self.store.write(results)
        self.checked.update(results.checked)
        self._tally(results.task.keys, [row[0] for row in results.rows], results.outcomes)

    def _batches(self) -> Iterator[tuple[dict[Key, int], dict[Key, int]]]:
        """Families of one rank with their ids, and the outcomes that the store has for them."""
        next_id = self.first_id
        batches: dict[int, dict[Key, int]] = {}
        for chunk in self.source.chunks():
            for rank, group in groupby(chunk, rank_of):
                keys = list(group)
                batches.setdefault(rank, {}).update(
                    zip(keys, range(next_id, next_id + len(keys)), strict=True)
                )
                next_id += len(keys)
                if len(batches[rank]) >= _BATCH:
                    ids = batches.pop(rank)
                    yield ids, self.store.stored(list(ids))
        yield from ((ids, self.store.stored(list(ids))) for ids in batches.values())

    def _task(self, keys: list[Key], ids: dict[Key, int]) -> Task:
        return Task([ids[key] for key in keys], keys, list(map(self.source.spellings.get, keys)))

    def _sweeps(self) -> Iterator[Callable[[], Results]]:
        for ids, stored in self._batches():
            final = self._tally(list(stored), list(stored.values()), self.store.outcomes)
            rank, keys = rank_of(next(iter(ids))), []
            size = self.options.size_for(Family(rank, ()))
            if rank in (3, 4) and self.options.engine in ("auto", "table") and size > rank:
                swept = SearchOptions(scenarios="paper"), min(size, 6)
                done = final | {n for n in set(stored.values()) if _was_swept(self.store.outcomes[n], *swept)}
                keys = [key for key in ids if stored.get(key) not in done]
            self._advance(len(ids) - len(keys))
            if keys:
                verify = -(-_VERIFIED_SAMPLE * len(keys) // self.source.count)
                yield partial(_sweep, self._task(keys, ids), self.options, verify)

    def _searches(self) -> Iterator[Callable[[], Results]]:
        for ids, stored in self._batches():
            final = self._final(stored, stored.values(), self.store.outcomes)
            for key in ids:
                if stored.get(key) not in final:
                    yield partial(_search, self._task([key], ids), self.options)


def _was_swept(outcome: Outcome, options: SearchOptions, size: int) -> bool:
    """Whether the sweep has nothing to add: a table engine went up to this size, in a sweep or a search."""
    done = outcome.searched
    return (
        done is not None
        and done.max_size >= size
        and (done.engine == "auto" or outcome.settles(options, size))
    )


def _sweep(task: Task, options: SearchOptions, verify: int) -> Results:
    from gadgetry.survey.sweep import sweep_task

    return sweep_task(task, options, verify)


def _search(task: Task, options: SearchOptions) -> Results:
    start = time.perf_counter()
    certificate, prunings = classify_counting(family_of(task.keys[0]), options)
    microseconds = round((time.perf_counter() - start) * 1e6)
    gadgets = list(map(BareGadget.of, certificate.gadgets))
    numbers = [*range(len(gadgets)), *[NO_GADGET] * 3][:3]
    rows = [[0, *numbers, microseconds, prunings.up, prunings.down]]
    checked = Counter(verifier=int(certificate.verdict != UNKNOWN))
    return Results(task, [Outcome.of(certificate)], gadgets, rows, checked)
