"""The one place where a user's file is decoded, however it was saved."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator

from defint.errors import InputError, TooLargeError
from defint.limits import MAX_FILE_BYTES

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet workbook or an office document",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF document",
    b"{\\rtf": "rich text",
}
_END_OF_FILE = "\x1a"  # which DOS tools append


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """The whole file, with no byte-order mark and with "\\n" ending its lines."""
    lines, size = [], 0
    for line in read_lines(path, encoding):
        lines.append(line)
        size += len(line)
        if size > MAX_FILE_BYTES:
            raise TooLargeError(f"{path}: larger than the limit of {MAX_FILE_BYTES:,} bytes")
    return "".join(lines)


def read_lines(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[str]:
    """The lines of `read_text`, one at a time. `encoding` serves a file that doesn't show its own."""
    try:
        with open(path, "rb") as raw:
            encoding = _shown_encoding(path, raw.peek(4096)[:4096]) or encoding or "utf-8"
            errors = "surrogateescape" if encoding == "utf-8" else "strict"
            with io.TextIOWrapper(raw, encoding, errors) as stream:
                for number, line in enumerate(iter(lambda: stream.readline(MAX_FILE_BYTES), ""), 1):
                    _check_line(path, number, line)
                    # Files that were joined end to end have marks further down too.
                    yield line.lstrip("\ufeff").rstrip(_END_OF_FILE)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None
    except UnicodeError as error:
        cause = getattr(error, "reason", error)
        raise InputError(f"{path}: not valid {encoding} ({cause}); save it as UTF-8") from None
    except LookupError:
        raise InputError(f"unknown text encoding `{encoding}`") from None


def _shown_encoding(path: str | os.PathLike[str], start: bytes) -> str | None:
    for signature, description in _NOT_TEXT.items():
        if start.startswith(signature):
            raise InputError(f"{path}: this file is {description}; save it as plain text in UTF-8")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each Latin letter.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _check_line(path: str | os.PathLike[str], number: int, line: str) -> None:
    if len(line) >= MAX_FILE_BYTES:
        raise TooLargeError(f"{path}: line {number} is longer than the limit of {MAX_FILE_BYTES:,} bytes")
    if "\0" in line:
        raise InputError(f"{path}: line {number} holds a zero byte, so this is not a text file")
    try:
        line.encode()
    except UnicodeEncodeError as error:
        raise UnknownCodePage(
            f"{path}: line {number}: the byte 0x{ord(line[error.start]) & 0xFF:02X} is not UTF-8, "
            "and the file does not say which code page it is in; save it as UTF-8"
        ) from None


class UnknownCodePage(InputError):
    """The file is in a legacy encoding, which only its author can name."""
