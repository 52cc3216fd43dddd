"""What the trials of a survey say about each family."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from gadgetry.model.searched import SearchedTemplates
from gadgetry.survey.keys import Key
from gadgetry.survey.records import CUT_SHORT, UNDECIDED, Trial

ATTEMPT = "attempt "
"""Starts the name of a method that searches for a template."""
FOR_GOOD = 2**62


class History:
    """``spent[method][key]`` is the effort that needs no repeating, and ``FOR_GOOD`` if no more can help."""

    def __init__(self, trials: Iterable[Trial] = ()) -> None:
        self.spent: defaultdict[str, dict[Key, int]] = defaultdict(dict)
        self.milliseconds: Counter[Key] = Counter()
        for trial in trials:
            self.add(trial)

    def add(self, trial: Trial) -> None:
        spent = self.spent[trial.method]
        for key, ending, milliseconds in zip(trial.keys, trial.endings, trial.milliseconds, strict=True):
            self.milliseconds[key] += milliseconds
            if ending != CUT_SHORT:
                spent[key] = max(spent.get(key, 0), trial.effort if ending == UNDECIDED else FOR_GOOD)

    def searched(self, key: Key) -> SearchedTemplates | None:
        efforts = {
            method.removeprefix(ATTEMPT): spent[key]
            for method, spent in self.spent.items()
            if key in spent and method.startswith(ATTEMPT)
        }
        ruled_out = tuple(name for name, effort in efforts.items() if effort == FOR_GOOD)
        undecided = tuple(name for name, effort in efforts.items() if effort != FOR_GOOD)
        return SearchedTemplates(ruled_out, undecided) if efforts else None
