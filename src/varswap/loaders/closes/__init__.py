"""Read closing prices as they are downloaded."""

from varswap.loaders.closes.fixings import Fixings, Source, read_fixings
from varswap.trades.closes import Closes, Reading

__all__ = ["Closes", "Fixings", "Reading", "Source", "read_fixings"]
