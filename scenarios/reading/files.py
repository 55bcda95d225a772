"""Getting the bytes of a user's file, and the text that they stand for."""

import codecs
import gzip
import io
import re
import stat
import zlib
from pathlib import Path

from ..errors import ScenarioError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western words have an accent here and there. Other code pages give runs of high bytes, or the
# lead bytes of Japanese kana.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{3}|[\x81-\x83\x8d\x8f\x90\x9d]")


def read_bytes(path: Path, most: int) -> bytes:
    """The contents of a file that has at most that many bytes."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise ScenarioError(f"{path}: this is not a file. Give the path of one.")
        require_size(str(path), status.st_size, most)
        return path.read_bytes()
    except ScenarioError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "This cannot be a file's name"
        raise ScenarioError(f"{path}: {reason}. Check the path.") from error


def unpacked(data: bytes, source: str, most: int) -> bytes:
    """What a gzip file holds, if that is at most so many bytes. Other data are left as they are."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as file:
            contents = file.read(most + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise ScenarioError(
            f"{source}: this gzip file is damaged. Get or pack it again."
        ) from error
    require_size(f"{source}, unpacked", len(contents), most)
    return contents


def require_size(source: str, size: int, most: int) -> None:
    """Refuse a file of over `most` bytes."""
    if size > most:
        raise ScenarioError(
            f"{source}: it holds {size / 1e6:,.1f} MB, over the limit of {most / 1e6:,.0f} MB. "
            "Leave out what is not needed."
        )


def unicode_encoding(data: bytes) -> str:
    """The form of Unicode that the bytes are in, if they are in any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for zeros, encoding in (start[1::2], "utf-16-le"), (start[::2], "utf-16-be"):
        if zeros.count(0) > len(start) / 4:
            return encoding
    return "utf-8-sig"


def is_windows_1252(data: bytes) -> bool:
    """Whether the bytes are not Unicode, even in part, and read well as Western European text."""
    return (
        not data.isascii()
        and unicode_encoding(data) == "utf-8-sig"
        and data.decode("utf-8", "ignore").isascii()
        and not _NOT_WESTERN.search(data)
    )


def decode(data: bytes, encoding: str, source: str, remedy: str) -> str:
    """The text, or else an error that names the first line that is not in that encoding."""
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        name = encoding.removesuffix("-sig").upper()
        raise ScenarioError(
            f"{source}, line {line}: the encoding of this text is not {name}. {remedy}"
        ) from error
