"""The fields of a price table."""

from varswap.files import units
from varswap.files.fields import FRACTION, TEXT, YEARS, Field, Kind, NumberKind
from varswap.models.catalog import PARAMETERS
from varswap.models.jump_laws import LognormalJumps
from varswap.parameters.names import SYNONYMS
from varswap.parameters.payoffs import TERMS

# These are always read. Never add to them: a stored table may have a column of the new name.
BASIC = ("model", "v0", "kappa", "theta", "gamma", "rho", "r", "q", "mu", "sigma", "maturity", "n")
JUMPS = tuple(LognormalJumps.domains)
FURTHER_PARAMETERS = tuple(name for name in PARAMETERS if name not in (*BASIC, *JUMPS))
PAYOFF_FIELDS = ("payoff", *TERMS, "terms")
OPTIONAL = (*JUMPS, *FURTHER_PARAMETERS, *PAYOFF_FIELDS)
# The inputs that may be given once for all rows, instead of as a column.
CONSTANTS = tuple(name for name in (*BASIC, *OPTIONAL) if name != "terms")

_JUMP_PREFIXES = ("jump_", "jumps_", "jumps.", "model.jumps.", "model_jumps_")
_KINDS: dict[str, Kind] = {
    "model": TEXT,
    "payoff": TEXT,
    "maturity": YEARS,
    **dict.fromkeys(("r", "q", "v0", "theta"), NumberKind(units.of_strict_fraction)),
    **dict.fromkeys((*TERMS, "terms"), NumberKind(units.of_fraction, may_be_infinite=True)),
    "n": NumberKind(units.of_count, may_be_infinite=True),
}


def _field(name: str) -> Field:
    """No field is required of every table: the rows' models and payoffs say what they need."""
    kind = _KINDS.get(name, FRACTION)
    if name in JUMPS:  # Beside `jump_mean`, a plain `mean` is something else.
        aliases = (*(prefix + name for prefix in _JUMP_PREFIXES), name)
        return Field(name, kind, aliases, required=False, is_ranked=True)
    aliases = tuple(alias for alias, meant in SYNONYMS.items() if meant == name)
    return Field(name, kind, aliases, required=False)


FIELDS = {name: _field(name) for name in (*BASIC, *OPTIONAL)}
