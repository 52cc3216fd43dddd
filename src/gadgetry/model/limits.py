"""Every limit on input, in one place. docs/formats.md lists them for users."""

from gadgetry.model.errors import LimitError

FILE_BYTES = 512 * 2**20
ARCHIVE_BYTES = 2**30
ARCHIVE_MEMBERS = 200_000
NESTING = 100
FORMULA_CHARACTERS = 10_000
RANK = 32
FAMILY_WORDS = 2**16
SIZE = 64
PORTS = 8
PLACEMENTS = 100_000
SIGN_TUPLES = 2_000
VARIABLES = 100_000
LITERALS = 3_000_000
CNF_VARIABLES = 5_000_000
INSTANCE_ELEMENTS = 100_000_000
INSTANCE_TUPLES = 20_000_000
SOLVED_TUPLES = 5_000_000
ENUMERATION_RANK = 10
ENUMERATED_FAMILIES = 20_000_000
SAMPLE = 5_000_000
SEPARATED_FAMILIES = 5_000
ROLES = 16
PORT_CELLS = 12
LOCALITY = 6
CHECKED_CELLS = 100_000_000
PACKET_LITERALS = 100_000_000
JOBS = 1024


def require_within(what: str, amount: int, limit: int) -> None:
    if amount > limit:
        shown = f"{amount:,}" if amount < 10**30 else "more than 10^30"
        raise LimitError(f"{what} is {shown}, past the limit of {limit:,}")
