"""Price one parameter set that is given as constants, without a table."""

from varswap.api.price_batches import price_sets, result_names
from varswap.files.records import Record
from varswap.loaders.price_tables.inputs import Inputs
from varswap.loaders.price_tables.sets import Sets


def priced_record(inputs: Inputs, *, as_typed: bool) -> Record:
    """The row that `priced_blocks` would give for a table of this one set."""
    sets, added = Sets(inputs), result_names(inputs.names)
    results = price_sets(sets, added, lambda _: None)
    record: dict[str, str | float] = dict(inputs.constants)
    for name in record:
        if not as_typed or sets.is_misleading[name].item():
            record[name] = sets.understood(name).item()
    return record | dict(zip(added, results[:, 0].tolist(), strict=True))
