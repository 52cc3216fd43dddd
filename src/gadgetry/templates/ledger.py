"""What earlier attempts on one structure have shown, so that none is made in vain."""

from gadgetry.model.frame import LEVELS, Frame
from gadgetry.model.searched import SearchedTemplates
from gadgetry.templates.search import GUIDED, RULED_OUT, Attempt, Result


def _early_part(frame: Frame, kinds: int) -> tuple[str, ...]:
    """The source and the zones that matter up to the kind after the first ``kinds``."""
    later = {k.letter for k in frame.source.kinds} - {k.letter for k in frame.source.kinds[: kinds + 1]}
    return frame.source_name, *(zone for zone in frame.shape.split() if zone[0] not in later)


class Ledger:
    def __init__(self) -> None:
        self.results: dict[Attempt, Result] = {}
        self._failures: set[tuple[tuple[str, ...], int, str, str]] = set()

    def note(self, attempt: Attempt, result: Result) -> None:
        self.results[attempt] = result
        if result.status == RULED_OUT:
            frame = attempt.frame
            for level in LEVELS[: LEVELS.index(frame.level) + 1]:
                self._failures.add((_early_part(frame, result.kinds), result.kinds, level, attempt.engine))

    def excludes(self, attempt: Attempt) -> bool:
        """Whether it must fail: it failed on the same zones, with a level and an engine at least as strong."""
        frame = attempt.frame
        return any(
            (_early_part(frame, kinds), kinds, frame.level, engine) in self._failures
            for kinds in range(len(frame.source.kinds))
            for engine in (GUIDED, attempt.engine)
        )

    def searched(self, planned: list[Attempt], *, timed_out: bool) -> SearchedTemplates:
        """Only ``guided`` rules a frame out: ``propagation`` misses case splits."""
        frames = {attempt.frame: self.excludes(Attempt(attempt.frame, GUIDED)) for attempt in planned}
        return SearchedTemplates(
            tuple(str(frame) for frame, gone in frames.items() if gone),
            tuple(str(frame) for frame, gone in frames.items() if not gone),
            timed_out,
        )
