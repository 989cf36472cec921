"""The terms of a payoff, such as an option's strike or a corridor's barriers."""

import numpy as np

from varswap.loaders.price_tables.inputs import Inputs
from varswap.numerics.types import Floats
from varswap.parameters.payoffs import PAYOFFS, TERMS


def read_terms(inputs: Inputs, payoff: str) -> dict[str, Floats]:
    """The checked terms of rows that all have this payoff, with defaults where they are blank."""
    _warn_of_other_terms(inputs, payoff)
    terms = _given_terms(inputs, payoff)
    if len(terms) > 1:  # One barrier may be left out, but not both.
        either = np.fmax.reduce(list(terms.values()))
        need = f"{payoff} needs {' or '.join(terms)}"
        inputs.require_values(next(iter(terms)), either, need)
    for name, (domain, default) in PAYOFFS[payoff].terms.items():
        if default is None:
            inputs.require_values(name, terms[name], f"{payoff} needs {name}")
        else:
            terms[name] = np.where(np.isnan(terms[name]), default, terms[name])
        terms[name] = inputs.checked(name, terms[name], domain)
    return terms


def _given_terms(inputs: Inputs, payoff: str) -> dict[str, Floats]:
    """Each term from its own column or from `terms`. They must agree where both give it."""
    listed, terms = inputs.listed_terms(payoff), {}
    for name in PAYOFFS[payoff].terms:
        own, other = inputs.numbers(name).values, listed.get(name, np.nan)
        differs = (own < other) | (own > other)
        if differs.any():
            raise inputs.refusal(name, int(np.argmax(differs)), f"terms gives another {name}")
        terms[name] = np.where(np.isnan(own), other, own)
    return terms


def _warn_of_other_terms(inputs: Inputs, payoff: str) -> None:
    # A swap may carry its own strike, and a constant is meant for the rows that can use it.
    expected = (*PAYOFFS[payoff].terms, "strike")
    for name in TERMS:
        if name in inputs and name not in (*inputs.constants, *expected):
            is_given = ~np.isnan(inputs.numbers(name).values)
            if is_given.any():
                cause = f"it is not used, because {payoff} has no {name}"
                inputs.warn_once(name, int(np.argmax(is_given)), cause, topic="use")
