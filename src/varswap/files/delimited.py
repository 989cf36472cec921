"""Tables in text files: CSV, TSV and their regional kin."""

import csv
import io
import warnings
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from pathlib import Path

from varswap.files.sheets import HEADER_WITHIN, MAX_ROWS, Row, Sheet, header_score, no_header
from varswap.files.text import LEGACY_ENCODING, decode, detect_encoding

MAX_LINE = 1_000_000  # Characters.
_DELIMITERS = ",;\t|"
_GREEK_ENCODING = "cp1253"
_HEADER_LINES = 8  # A quoted heading may hold line breaks.


def read_delimited(path: Path, data: bytes, known: Collection[str], encoding: str | None) -> Sheet:
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_ROWS:
        raise ValueError(f"{path}: more than the limit of {MAX_ROWS:,} rows")
    chosen = encoding or detect_encoding(data)
    if not encoding and chosen == LEGACY_ENCODING:
        chosen = _guess_code_page(path, data, known)
    text = decode(data, chosen, path).encode()  # As bytes, a quarter of a StringIO's memory.
    score, skipped, delimiter = _find_header(_lines(path, text), known)
    if not score:
        raise no_header(path, known)

    def records() -> Iterator[Row]:
        lines = islice(_lines(path, text), skipped, None)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        number = skipped + 1
        try:
            for cells in reader:
                yield number, cells
                number = skipped + reader.line_num + 1
        except csv.Error as error:
            raise ValueError(f"{path}, row {number}: {error}; check its quotes") from None

    return Sheet(
        str(path),
        *next(records()),
        body=lambda: islice(records(), 1, None),
        known=known,
        size=text.count(b"\n") or None,
        usual_decimal="." if delimiter == "," else None,
    )


def _lines(path: Path, text: bytes) -> Iterator[str]:
    with io.TextIOWrapper(io.BytesIO(text), encoding="utf-8", newline=None) as file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_LINE + 1), ""), start=1):
            if len(line) > MAX_LINE:
                cause = f"longer than the limit of {MAX_LINE:,} characters"
                raise ValueError(f"{path}, row {number}: {cause}")
            yield line


def _find_header(lines: Iterable[str], known: Collection[str]) -> tuple[int, int, str]:
    """The most known names on one line, how many lines precede it, and its delimiter."""
    head = list(islice(lines, HEADER_WITHIN))
    best = 0, 0, ","
    for index in range(len(head)):
        for delimiter in _DELIMITERS:
            lines = head[index : index + _HEADER_LINES]
            try:
                cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
            except csv.Error:
                continue
            if (score := header_score(cells, known)) > best[0]:
                best = score, index, delimiter
    return best


def _guess_code_page(path: Path, data: bytes, known: Collection[str]) -> str:
    def score(encoding: str) -> int:
        return _find_header(data[:MAX_LINE].decode(encoding, "replace").splitlines(), known)[0]

    guess = max(LEGACY_ENCODING, _GREEK_ENCODING, key=score)
    warnings.warn(f"{path} is not UTF-8: read as {guess}; --encoding names another", stacklevel=2)
    return guess
