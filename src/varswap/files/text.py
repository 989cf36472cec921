"""Turn a file's bytes into text."""

import codecs
from pathlib import Path

from varswap.errors import InputError

LEGACY_ENCODING = "cp1252"
_PIECE = 1 << 20  # Bytes.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, limit: int) -> str:
    data = read_bytes(path, limit)
    return decode(data, detect_encoding(data), path)


def read_bytes(path: Path, limit: int) -> bytes:
    """A piece at a time: a pipe has no size, and one read up to the limit would reserve it all."""
    too_large = InputError(f"larger than the limit of {limit / 1e6:,.0f} MB", source=str(path))
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            if size > limit:
                raise too_large
            pieces = [file.read(size)]
            while piece := file.read(_PIECE):
                pieces.append(piece)
                size += len(piece)
                if size > limit:
                    raise too_large
    except OSError as error:
        raise InputError(str(error.strerror), source=str(path)) from None
    return b"".join(pieces)


def detect_encoding(data: bytes) -> str:
    """The encoding that the bytes mark or prove, or else LEGACY_ENCODING."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        _ = data.isascii() or data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "replace")
        # Mostly valid sequences mean UTF-8 with a stray byte, which `decode` will point to.
        if 2 * text.count("\ufffd") >= len(text) - len(text.encode("ascii", "ignore")):
            return LEGACY_ENCODING
    return "utf-8"


def decode(data: bytes, encoding: str, path: Path) -> str:
    try:
        # Bytes that the guessed code page lacks can only be in free text.
        text = data.decode(encoding, "replace" if encoding == LEGACY_ENCODING else "strict")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}", argument="encoding") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"a byte is not valid {encoding}", source=str(path), row=line) from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("a zero byte, so this is not a text file", source=str(path), row=line)
    return text.lstrip("\ufeff").rstrip("\x1a")
