"""Which column is read for each field, and which are left unread as the table has a surer one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from varswap.errors import InputError, Option
from varswap.files.fields import rival_columns
from varswap.files.sources import RawTable
from varswap.loaders.chains.shape.contents import Cells
from varswap.loaders.chains.shape.exactness import with_exact_columns
from varswap.loaders.chains.shape.meanings import best_columns, term_column
from varswap.loaders.chains.shape.vocabulary import PAIRED, QUOTES, TERMS, Meaning, bare

_MANY = 0.25  # A share of the rows.
_MOST_SNAPSHOTS = 20  # Of different options. More times than that are each row's own.
_SERIES = "strike", "expiry", "maturity", "underlying"


def choose_columns(
    cells: Cells, meanings: Mapping[int, Meaning], prefixes: Sequence[str], *, has_as_of: bool
) -> dict[str, int]:
    """The position of each field that is read, from left to right."""
    best = _quote_columns(cells.raw, meanings, prefixes)
    best |= {name: at for name in TERMS if (at := term_column(meanings, name)) is not None}
    unread = _Candidates(cells, meanings, best, prefixes).unneeded(has_as_of=has_as_of)
    read = with_exact_columns(cells, meanings, {name: best[name] for name in best.keys() - unread})
    columns = {name: read[name] for name in sorted(read, key=read.__getitem__)}
    _check_rivals(cells.raw, meanings, columns)
    if "expiry" in columns and "symbol" not in columns:
        _check_expiries(cells, columns["expiry"])
    return columns


def _quote_columns(
    raw: RawTable, meanings: Mapping[int, Meaning], prefixes: Sequence[str]
) -> dict[str, int]:
    """Two columns may tie for a kind of quote, if the table has a better kind."""
    columns: dict[str, int] = {}
    for prefix in prefixes:
        claims = {name: best_columns(meanings, name, prefix.removesuffix("_")) for name in QUOTES}
        untied = {prefix + name: claim[0] for name, claim in claims.items() if len(claim) == 1}
        for name, claim in claims.items():
            if len(claim) > 1 and (name in ("bid", "ask") or not untied):
                raise rival_columns(prefix + name, raw.header, claim)
        columns |= untied
    return columns


def _check_rivals(
    raw: RawTable, meanings: Mapping[int, Meaning], columns: Mapping[str, int]
) -> None:
    for name in ("strike", "expiry", "maturity", "date", "forward", "rate"):
        claim = best_columns(meanings, name)
        if name in columns and len(claim) > 1:
            raise rival_columns(name, raw.header, claim)


def _check_expiries(table: Cells, position: int) -> None:
    """Small whole numbers could be days, months or years."""
    sample = table.sample(position)
    if sample and all(re.fullmatch(r"\d{1,4}(\.0*)?", text) for text in sample):
        heading = table.raw.header[position]
        raise InputError(
            f"it holds numbers such as {sample[0]}, not dates",
            field="expiry",
            heading=heading,
            options=[Option("fields", {"maturity": heading})],
            remedy=f"if they are days, head it `{heading} (days)`; if years, give {{}}",
        )


@dataclass(frozen=True)
class _Candidates:
    """The best column for each field, and the grounds for it."""

    cells: Cells
    meanings: Mapping[int, Meaning]
    columns: Mapping[str, int]
    prefixes: Sequence[str]

    def unneeded(self, *, has_as_of: bool) -> set[str]:
        """The fields to leave unread, so that a column which is not needed can do no harm."""
        unread = self._prices_without_sides()
        prices = {self.prefixes[0] + name for name in ("bid", "price")}
        has_prices = bool((prices - unread) & self.columns.keys())
        unread |= self._second_term(has_prices) | self._guessed_carry(has_prices)
        if "date" in self.columns and not self._dates_the_quotes(unread, has_as_of):
            unread.add("date")
        return unread

    def _prices_without_sides(self) -> set[str]:
        """Volatilities and a forward need no side, so they are better than a guess at one."""
        has_volatilities = self._is_sure("implied_volatility") and self._is_sure("forward")
        has_sides = self._is_sure("option_type") or "symbol" in self.columns
        prices = {name for name in ("bid", "ask", "price") if name in self.columns}
        if has_volatilities and not has_sides and not any(map(self._is_named, prices)):
            return prices
        return set()

    def _second_term(self, has_prices: bool) -> set[str]:
        """Of a maturity and an expiry, the one that is in more doubt."""
        if "maturity" not in self.columns or self._is_named("maturity"):
            return set()
        has_symbols = "symbol" in self.columns and self.cells.holds_symbols(self.columns["symbol"])
        if not ("expiry" in self.columns or has_symbols):
            return set()
        # No vendor of bids gives a maturity. A user has added it, in an unknown unit.
        has_bids = has_prices and not self._is_named("implied_volatility")
        is_from_vendor = has_bids and ("bid" in self.columns or self._heading("symbol") == "calls")
        if is_from_vendor or self._is_guess("maturity"):
            return {"maturity"}
        return {"expiry"} if self._is_guess("expiry") else set()

    def _guessed_carry(self, has_prices: bool) -> set[str]:
        """Parity gives the forward and the rate, and volatilities do without a rate."""
        guesses = set(filter(self._is_guess, ("forward", "rate")))
        if not has_prices:
            return guesses & {"rate"} if self._is_sure("forward") else set()
        if guesses and (self.prefixes == PAIRED or self._repeat(*_SERIES, "date")):
            return guesses
        return set()

    def _dates_the_quotes(self, unread: set[str], has_as_of: bool) -> bool:
        """Under a heading such as `timestamp` may stand each row's own time, or the download's."""
        times = self.cells.sample(self.columns["date"])
        if self._is_named("date") or (self._is_sure("date") and len(times) <= _MOST_SNAPSHOTS):
            return True
        if self._is_guess("date") and not self.cells.holds_dates(self.columns["date"]):
            return False
        if len(times) == 1:
            # In a table that is otherwise sure, the user's time outranks a guessed one.
            is_only_guess = set(filter(self._is_guess, self.columns)) <= {"date", *unread}
            return not (has_as_of and is_only_guess)
        # Several times are snapshots if the same options recur. Long numbers are Unix times.
        has_clock = any(":" in text or (text.isdigit() and len(text) > 8) for text in times)
        is_needed = not has_as_of and "maturity" not in self.columns.keys() - unread
        return is_needed or not has_clock or self._repeat(*_SERIES, "option_type", "symbol")

    def _repeat(self, *names: str) -> bool:
        """Whether many rows are alike in these fields."""
        positions = [self.columns[name] for name in names if name in self.columns]
        alike = self.cells.frame[positions].astype(str).duplicated()
        return bool(positions and alike.mean() > _MANY)

    def _heading(self, name: str) -> str:
        return bare(self.cells.raw.header[self.columns[name]]) if name in self.columns else ""

    def _is_guess(self, name: str) -> bool:
        return name in self.columns and self.meanings[self.columns[name]].is_guess

    def _is_sure(self, name: str) -> bool:
        return name in self.columns and not self._is_guess(name)

    def _is_named(self, name: str) -> bool:
        return name in self.columns and self.meanings[self.columns[name]].is_named
