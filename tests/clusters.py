"""A Dask cluster for tests."""

import json
import sys
import time
from contextlib import contextmanager

from samples import started


def wait_until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("waited in vain")


@contextmanager
def dask_cluster(tmp_path, **options):
    """A scheduler and two workers on the loopback address."""
    dask, card = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with started([*dask, "scheduler", *quiet, "--port", "0", "--scheduler-file", card]) as scheduler:
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        worker = [
            *dask,
            "worker",
            address,
            *quiet,
            "--nthreads",
            "1",
            "--no-nanny",
            "--local-directory",
            tmp_path,
        ]
        with started(worker, **options) as first, started(worker, **options):
            yield address, scheduler, first
