"""The command line: one module for each command, each a thin layer over the public API."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from gadgetry.model.errors import InputError, VerificationError, one_line


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 for any answer, 1 for a failed verification, 2 for bad input, 130 after Ctrl-C."""
    if arguments is None:
        atexit.register(gc.freeze)  # The last collection is slow once Numba is loaded.
    try:
        from gadgetry.cli.app import run

        status = run(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except (InputError, VerificationError) as error:
        return _fail(str(error), 2 if isinstance(error, InputError) else 1)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except MemoryError:
        return _fail("out of memory; try a smaller size", 2)
    except OSError as error:
        # Python flushes again at exit, and would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return 0 if isinstance(error, BrokenPipeError) else _fail(str(error), 2)
    return status


def _fail(message: str, status: int) -> int:
    print("gadgetry:", one_line(message), file=sys.stderr)
    return status
