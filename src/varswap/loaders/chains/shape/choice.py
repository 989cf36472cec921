"""Which of a chain's recognised columns are left unread, as it says the same more surely."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from varswap.loaders.chains.quotes.values import PAIRED
from varswap.loaders.chains.shape.meanings import Cells, is_named
from varswap.loaders.chains.shape.vocabulary import Meaning, bare

_MANY = 0.25  # A share of the rows.
_MOST_SNAPSHOTS = 20  # Of different options. More times than that are each row's own.
_SERIES = "strike", "expiry", "maturity", "underlying"


@dataclass(frozen=True)
class Choice:
    """The best column for each field, and the grounds for it."""

    cells: Cells
    meanings: Mapping[int, Meaning]
    columns: Mapping[str, int]
    prefixes: Sequence[str]

    def needed(self, *, has_as_of: bool) -> dict[str, int]:
        unread = self._prices_without_sides()
        has_prices = any(
            self.prefixes[0] + name in self.columns.keys() - unread for name in ("bid", "price")
        )
        unread |= self._second_term(has_prices) | self._guessed_carry(has_prices)
        if "date" in self.columns and not self._dates_the_quotes(unread, has_as_of):
            unread.add("date")
        return {name: at for name, at in self.columns.items() if name not in unread}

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
        if not ("expiry" in self.columns or self._has_dated_symbols()):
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
            is_only_guess = set(filter(self._is_guess, self.columns)) <= {"date", *unread}
            return not (has_as_of and is_only_guess)
        has_clock = any(":" in text or (text.isdigit() and len(text) > 8) for text in times)
        return not has_clock or self._repeat(*_SERIES, "option_type", "symbol")

    def _has_dated_symbols(self) -> bool:
        symbols = self.cells.sample(self.columns["symbol"]) if "symbol" in self.columns else []
        return any(sum(map(str.isdigit, text)) > 3 for text in symbols)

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
        return name in self.columns and is_named(self.meanings[self.columns[name]])
