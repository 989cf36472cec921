"""The lognormal jumps that rows add to their models."""

import numpy as np

from varswap.loaders.price_tables.inputs import Inputs
from varswap.models.jump_laws import LognormalJumps
from varswap.numerics.types import Floats, Mask

JUMPS_NEED = "jumps need intensity, mean and std together"


def rows_with_jumps(inputs: Inputs) -> Mask:
    """A size without an intensity counts, so that `read_jumps` refuses it."""
    if not any(name in inputs for name in LognormalJumps.domains):
        return np.zeros(len(inputs), bool)
    intensity, mean, std = (inputs.numbers(name).values for name in LognormalJumps.domains)
    has_size = (abs(mean) > 0) | (abs(std) > 0)
    return np.where(np.isnan(intensity), has_size, intensity != 0)


def read_jumps(inputs: Inputs, need: str = JUMPS_NEED) -> dict[str, Floats]:
    """The checked parameters of rows that all have jumps."""
    jumps = {}
    for name, domain in LognormalJumps.domains.items():
        values = inputs.numbers(name).values
        inputs.require_values(name, values, need)
        jumps[name] = inputs.checked(name, values, domain)
    with np.errstate(over="ignore", invalid="ignore"):
        overflows = ~np.isfinite(LognormalJumps(**jumps).moments(1)[2])
    if overflows.any():
        cause = "the jumps are too large: mean and std describe the logarithm of the price"
        raise inputs.refusal("mean", int(np.argmax(overflows)), cause)
    return jumps
