"""Tar and zip archives, read as a stream and never unpacked to disk."""

import io
import tarfile
import zipfile
from collections.abc import Iterator

from gadgetry.check.reading import read_bounded, unpacking
from gadgetry.formats.files import ZIP_ERRORS, PathLike
from gadgetry.model import limits
from gadgetry.model.errors import InputError, LimitError


class _Metered(io.RawIOBase):
    """Counts unpacked bytes, which covers what tar reads for its own headers too."""

    def __init__(self, stream: io.BufferedIOBase) -> None:
        self.stream, self.count = stream, 0

    def read(self, size: int = -1) -> bytes:
        data = self.stream.read(size)
        self.count += len(data)
        if self.count > limits.ARCHIVE_BYTES:
            raise LimitError(f"unpacked, the archive is past the limit of {limits.ARCHIVE_BYTES:,} bytes")
        return data


def is_archive(name: str) -> bool:
    return name.lower().endswith((".tar", ".tar.gz", ".tgz", ".tar.xz", ".txz", ".tar.bz2", ".tbz2", ".zip"))


def archive_members(path: PathLike) -> Iterator[tuple[str, bytes]]:
    """The name and content of each regular file. Links are not followed."""
    try:
        with open(path, "rb") as file:
            yield from _zip_members(file) if file.peek(2).startswith(b"PK\3\4") else _tar_members(file)
    except (tarfile.TarError, *ZIP_ERRORS) as error:
        raise InputError(f"cannot read the archive: {error}") from None


def _tar_members(file: io.BufferedReader) -> Iterator[tuple[str, bytes]]:
    stream = _Metered(unpacking(file, file.peek(10)))
    with tarfile.open(fileobj=stream, mode="r|") as archive:
        for count, member in enumerate(archive, 1):
            limits.require_within("the number of files", count, limits.ARCHIVE_MEMBERS)
            limits.require_within(f"the size of {member.name}", member.size, limits.FILE_BYTES)
            if member.isfile() and not member.issparse() and (content := archive.extractfile(member)):
                yield member.name, content.read()
    # Tar takes a cut-off archive for a short one. The checksum at the very end does not.
    while stream.read(2**20):
        pass


def _zip_members(file: io.BufferedReader) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(file) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        limits.require_within("the number of files", len(members), limits.ARCHIVE_MEMBERS)
        total = sum(member.file_size for member in members)
        limits.require_within("the unpacked size of the archive", total, limits.ARCHIVE_BYTES)
        for member in members:
            with archive.open(member) as content:
                yield member.filename, read_bounded(content)  # type: ignore[arg-type]
