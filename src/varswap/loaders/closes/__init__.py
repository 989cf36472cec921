"""Read closing prices as they are downloaded."""

from varswap.loaders.closes.fixings import Fixings, Source, read_fixings
from varswap.loaders.closes.options import FIELD_NAMES, Reading
from varswap.trades.closes import Closes

__all__ = ["FIELD_NAMES", "Closes", "Fixings", "Reading", "Source", "read_fixings"]
