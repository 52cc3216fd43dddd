"""``gadgetry complete``"""

import os

import gadgetry
from gadgetry.cli import common


def command(
    instance: str,
    /,
    *,
    size: int | None = None,
    signs: str | None = None,
    plus: common.Cells = None,
    minus: common.Cells = None,
    rank: common.Rank = None,
    timeout: common.Timeout = None,
    output: common.Output = None,
    proof: str | None = None,
    as_json: common.AsJson = False,
) -> None:
    """Decide whether a partial mapping can be completed.

    Parameters
    ----------
    instance
        An instance file; or a structure, whose signs the options below set.
    size
        The number of elements.
    signs
        A word over +, - and ? with one character for each cell.
    plus
        Cells that are set to +.
    minus
        Cells that are set to -.
    proof
        The file for a certificate of not-completable, which verify checks.
    """
    common.check_output(output, instance)
    common.check_output(proof, instance)
    described = any(option is not None for option in (size, signs, plus, minus, rank))
    given: str | gadgetry.Instance = instance
    if described or not os.path.exists(instance) or instance.lower().endswith(".toml"):
        given = gadgetry.instance(instance, size, plus=plus or (), minus=minus or (), signs=signs, rank=rank)
    solution = gadgetry.complete(given, timeout=timeout, proof=proof is not None)
    for path, document, name in (
        (output, solution.completion, "completion"),
        (proof, solution.proof, "proof"),
    ):
        if path is not None and document is not None:
            gadgetry.save(document, path)
        elif path is not None:
            common.note(f"there is no {name} to write, so {path} was not written")
    common.show(as_json, solution.to_json(), solution.status)
