"""Keep a worker with other code than ours from running our jobs."""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any


@cache
def fingerprint() -> str:
    """A digest of the package's source, since two checkouts may carry one version number."""
    root, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
        digest.update(name.encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def guarded(job: Callable[[], Any]) -> Callable[[], Any]:
    """The job, which raises ``ImportError`` on a worker of another release before it is even unpickled."""
    ours, sealed = fingerprint(), pickle.dumps(job)

    # A nested function travels by value, so neither the scheduler nor the worker needs to have it.
    def run() -> Any:
        import socket

        try:
            from gadgetry.workers import release
        except ImportError:
            raise ImportError(f"one on {socket.gethostname()} has an older one, or none") from None
        if (theirs := release.fingerprint()) != ours:
            raise ImportError(f"one on {socket.gethostname()} has the code {theirs}, not {ours}")
        return pickle.loads(sealed)()

    return run
