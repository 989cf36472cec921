"""Read one parameter set from constants alone. Unlike a table, it needs no pandas."""

from collections.abc import Mapping

from varswap.errors import InputError
from varswap.files.fields import own_names
from varswap.files.options import ReadOptions
from varswap.loaders.price_tables import needs
from varswap.loaders.price_tables.fields import FIELDS, JUMPS, OPTIONAL
from varswap.loaders.price_tables.inputs import Inputs
from varswap.models.catalog import model_name
from varswap.parameters.payoffs import payoff_name


def read_constants(constants: Mapping[str, str], options: ReadOptions) -> Inputs:
    if own_names(options.fields, list(FIELDS.values())):
        raise InputError("there is no table whose column it could name", argument="fields")
    inputs = Inputs(constants=constants)
    for name in needs.ALWAYS_NEEDED:
        inputs.require(name, "pricing")
    read = {*JUMPS, *needs.fields_of_models(needs.known_names([constants["model"]], model_name))}
    if "payoff" in constants:
        read |= needs.fields_of_payoffs(inputs.groups("payoff", payoff_name))
    needs.refuse_unread(({*constants} & {*OPTIONAL}) - read, constants)
    return inputs
