"""From a file's bytes to its text."""

import codecs
import os
import sys

from ._core import Error
from ._workbook import sheet_text

LARGEST = 128 << 20
TOO_LARGE = "it is larger than the limit of 128 MiB"
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
ARCHIVE, OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_bytes(path: str) -> bytes:
    if path == "-":
        data = sys.stdin.buffer.read(LARGEST + 1)
    else:
        with open(path, "rb") as file:
            # A pipe has a size of 0.
            size = os.fstat(file.fileno()).st_size
            if size > LARGEST:
                raise Error(TOO_LARGE)
            data = file.read((size or LARGEST) + 1)
    if len(data) > LARGEST:
        raise Error(TOO_LARGE)
    return data


def encoding_of(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows itself by a zero beside each ASCII letter.
    for first, encoding in enumerate(["utf-16-be", "utf-16-le"]):
        halves = data[first:400:2]
        if halves and halves.count(0) > len(halves) / 2:
            return encoding
    return "utf-8-sig"


def decode(data: bytes) -> str:
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise Error(
                f"it is cut short or damaged at byte {error.start} of its {encoding}"
            ) from None
        # The Windows code pages agree on digits, dashes and spaces, which are all that is read.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise Error("it is not a text file")
    if not text.strip():
        raise Error("it is empty")
    return text


def read_text(path: str, sheet: str | None = None, *, needs_sheet: bool = True) -> str:
    """Unless it `needs_sheet`, a file that is no workbook is read whatever the `sheet`."""
    data = read_bytes(path)
    if data.startswith(OLD_WORKBOOK):
        raise Error("it is a workbook of the old kind; save it as .xlsx, or the sheet as CSV")
    if data.startswith(ARCHIVE):
        return sheet_text(data, sheet, LARGEST)
    if sheet is not None and needs_sheet:
        raise Error("it is no workbook, so leave out --sheet")
    return decode(data)
