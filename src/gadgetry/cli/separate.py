"""``gadgetry separate``"""

import gadgetry
from gadgetry.cli import common
from gadgetry.cli.count import PROBABILISTIC


def command(
    file: str | None = None,
    /,
    *,
    rank: common.Rank = None,
    selection: common.Selection = False,
    everything: common.Everything = False,
    max_size: int | None = None,
    timeout: float = 60,
    as_json: common.AsJson = False,
) -> None:
    """Show that families are pairwise non-isomorphic, by their counts at growing sizes.

    Parameters
    ----------
    file
        A list of families. Without it, the families of --rank are taken.
    max_size
        The largest size to count at; rank + 4 by default.
    timeout
        Seconds for each count.
    """
    source = common.family_source(file, rank, selection, everything, None, 0)
    with common.progress_bar() as progress:
        result = gadgetry.separate(source, rank=rank, max_size=max_size, timeout=timeout, progress=progress)
    pairs = [f"not separated: {first} and {second}" for first, second in result.unseparated]
    rest = f"all but {len(pairs)} pairs" if pairs else "all pairs"
    summary = f"{len(result.families)} families: counts up to size {result.size} separate {rest}"
    common.show(as_json, result.to_json(), *pairs, summary)
    common.note(PROBABILISTIC)
