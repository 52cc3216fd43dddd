"""``gadgetry report``"""

import gadgetry
from gadgetry.cli import common
from gadgetry.model.errors import InputError


def command(
    db: str,
    /,
    *,
    output: common.NeededOutput,
    proofs: int | None = None,
    plots: str | None = None,
    compare: common.Cells = None,
    as_json: common.AsJson = False,
) -> None:
    """Write the atlas of a survey: one HTML page that works offline.

    Parameters
    ----------
    db
        A survey database.
    proofs
        The most proofs to include for each argument. By default a large survey gets a sample.
    plots
        A folder for plots of times and prunings.
    compare
        More surveys, to plot beside this one.
    """
    if compare and plots is None:
        raise InputError("--compare adds to the plots, so it needs --plots DIR")
    surveys = [db, *(compare or [])]
    common.check_output(output, *surveys)
    written = [] if plots is None else [str(path) for path in gadgetry.plot(surveys, plots)]
    with common.progress_bar() as progress:
        atlas = gadgetry.report(db, output, proofs=proofs, progress=progress)
    line = f"{output} lists {atlas.listed:,} of {atlas.families:,} families"
    line += f", {atlas.unproved:,} of them without their proof" * bool(atlas.unproved)
    line += "" if atlas.finished else "; the survey is not finished"
    common.show(as_json, atlas.to_json() | {"output": output, "plots": written}, line, *written)
