"""How many processes to use, and how long work reports on itself."""

from collections.abc import Callable

from gadgetry.model import limits
from gadgetry.model.errors import InputError

Progress = Callable[[str, int, int], None]
"""Called with the name of a pass, the steps done, and their total."""


def job_count(jobs: int | None) -> int:
    """The number asked for, or one for each core."""
    if jobs is None:
        from loky import cpu_count

        return int(cpu_count())
    if not 1 <= jobs <= limits.JOBS:
        raise InputError(f"--jobs must be from 1 to {limits.JOBS}, not {jobs}")
    return jobs
