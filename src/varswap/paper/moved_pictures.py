"""How much of a picture differs between two builds."""

import re
import zlib
from pathlib import Path

import numpy as np
from matplotlib.image import imread

SHADES, SHARE_OF_PIXELS, POINTS = 16, 1e-4, 0.01

_STREAM = re.compile(rb"stream\n(.*?)\nendstream", re.S)
# Lengths and offsets depend on the build of zlib. Typst's identifier is a hash of all the bytes.
_BOOKKEEPING = re.compile(
    rb"/Length \d+|obj\n\d+\nendobj|\nxref\n.*|<xmpMM:\w+ID>[^<]*</xmpMM:\w+ID>", re.S
)
_METADATA = b"<?xpacket"  # The start of the one stream that Typst does not compress.
_GAP = re.compile(rb"[ \n]+")
_NUMBER = re.compile(rb"(-?\d+(?:\.\d+)?)")


def in_png(kept: Path, rebuilt: Path) -> list[str]:
    try:
        old, new = (np.atleast_3d(imread(path)) for path in (kept, rebuilt))
    except (OSError, SyntaxError) as error:
        raise ValueError(error) from error
    if old.shape != new.shape:
        return [f"height, width and channels {old.shape} → {new.shape}"]
    shades = np.rint(255 * np.abs(new - old).max(axis=2))
    moved = shades > SHADES
    if moved.mean() <= SHARE_OF_PIXELS:
        return []
    rows, columns = np.nonzero(moved)
    return [
        f"{moved.sum():,} pixels ({100 * moved.mean():.2g}%) differ by up to {shades.max():.0f}/255"
        f", in x {columns.min()} to {columns.max()} and y {rows.min()} to {rows.max()}"
    ]


def in_pdf(kept: Path, rebuilt: Path) -> list[str]:
    # matplotlib wraps long lines, so a number with one digit more can move a line break.
    old, new = (_NUMBER.split(_GAP.sub(b" ", _drawing(path))) for path in (kept, rebuilt))
    if old[::2] != new[::2]:
        return [f"other marks or text are drawn ({len(old) // 2:,} → {len(new) // 2:,} numbers)"]
    gaps = np.array([abs(float(a) - float(b)) for a, b in zip(old[1::2], new[1::2], strict=True)])
    moved = gaps > POINTS
    if not moved.any():
        return []
    return [f"{moved.sum():,} of {gaps.size:,} coordinates moved, by up to {gaps.max():.2g} pt"]


def _drawing(path: Path) -> bytes:
    """A PDF of matplotlib's or of Typst's, uncompressed."""
    parts = _STREAM.split(path.read_bytes())
    try:
        streams = [_uncompressed(stream) for stream in parts[1::2]]
    except zlib.error as error:
        raise ValueError(error) from error
    return b"".join([_BOOKKEEPING.sub(b"", b"".join(parts[::2])), *streams])


def _uncompressed(stream: bytes) -> bytes:
    if stream.startswith(_METADATA):
        return _BOOKKEEPING.sub(b"", stream)
    return zlib.decompress(stream)
