"""The lognormal jumps that rows add to their models."""

import numpy as np

from varswap.files.cells import Floats, Mask
from varswap.files.rows import Rows
from varswap.loaders.price_tables.inputs import Inputs
from varswap.models.jump_laws import LognormalJumps

JUMPS_NEED = "jumps need intensity, mean and std together"


def rows_with_jumps(inputs: Inputs, rows: Rows) -> Mask:
    """A size without an intensity counts, so that `read_jumps` refuses it."""
    if not any(name in inputs for name in LognormalJumps.domains):
        return np.zeros(len(rows), bool)
    intensity, mean, std = (inputs.numbers(rows, name).values for name in LognormalJumps.domains)
    has_size = (abs(mean) > 0) | (abs(std) > 0)
    return np.where(np.isnan(intensity), has_size, intensity != 0)


def read_jumps(inputs: Inputs, rows: Rows) -> dict[str, Floats]:
    """The checked parameters of rows that all have jumps."""
    jumps = {}
    for name, domain in LognormalJumps.domains.items():
        values = inputs.numbers(rows, name).values
        inputs.require_values(rows, name, values, JUMPS_NEED)
        jumps[name] = inputs.checked(rows, name, values, domain)
    with np.errstate(over="ignore", invalid="ignore"):
        overflows = ~np.isfinite(LognormalJumps(**jumps).moments(1)[2])
    if overflows.any():
        cause = "the jumps are too large: mean and std describe the logarithm of the price"
        raise inputs.refusal(rows, "mean", int(np.argmax(overflows)), cause)
    return jumps
