"""The terms of a payoff, such as an option's strike or a corridor's barriers."""

import numpy as np
import pandas as pd

from varswap.files.cells import Floats
from varswap.files.rows import Rows
from varswap.loaders.price_tables.inputs import Inputs
from varswap.parameters.payoffs import PAYOFFS, TERMS


def read_terms(inputs: Inputs, rows: Rows, payoff: str) -> dict[str, Floats]:
    """The checked terms of rows that all have this payoff, with defaults where they are blank."""
    _warn_of_other_terms(inputs, rows, payoff)
    terms = _given_terms(inputs, rows, payoff)
    if len(terms) > 1:  # One barrier may be left out, but not both.
        either = np.fmax.reduce(list(terms.values()))
        need = f"{payoff} needs {' or '.join(terms)}"
        inputs.require_values(rows, next(iter(terms)), either, need)
    for name, (domain, default) in PAYOFFS[payoff].terms.items():
        if default is None:
            inputs.require_values(rows, name, terms[name], f"{payoff} needs {name}")
        else:
            terms[name] = np.where(np.isnan(terms[name]), default, terms[name])
        terms[name] = inputs.checked(rows, name, terms[name], domain)
    return terms


def _given_terms(inputs: Inputs, rows: Rows, payoff: str) -> dict[str, Floats]:
    """Each term from its own column or from `terms`. They must agree where both give it."""
    listed, terms = _listed_terms(inputs, rows, payoff), {}
    for name in PAYOFFS[payoff].terms:
        own, other = inputs.numbers(rows, name).values, listed.get(name, np.nan)
        differs = (own < other) | (own > other)
        if differs.any():
            raise inputs.refusal(rows, name, int(np.argmax(differs)), f"terms gives another {name}")
        terms[name] = np.where(np.isnan(own), other, own)
    return terms


def _listed_terms(inputs: Inputs, rows: Rows, payoff: str) -> dict[str, Floats]:
    """The column `terms` gives them all in one cell, with spaces between."""
    names = list(PAYOFFS[payoff].terms)
    if "terms" not in inputs or not names:
        return {}
    if len(names) == 1:
        return {names[0]: rows.numbers("terms").values}
    lists = [str(cell).split() or [""] * len(names) for cell in rows.items("terms")]
    for position, words in enumerate(lists):
        if len(words) != len(names):
            cause = f"{payoff} takes {' and '.join(names)}, with a space between"
            raise rows.error(cause, "terms", position)
    words_by_term = pd.DataFrame(lists, rows.cells.index, names)
    return {name: rows.numbers("terms", words_by_term[name]).values for name in names}


def _warn_of_other_terms(inputs: Inputs, rows: Rows, payoff: str) -> None:
    # A swap may carry its own strike, and a constant is meant for the rows that can use it.
    expected = (*PAYOFFS[payoff].terms, "strike")
    for name in TERMS:
        if name in inputs.table and name not in expected:
            is_given = ~np.isnan(rows.numbers(name).values)
            if is_given.any():
                cause = f"it is not used, because {payoff} has no {name}"
                inputs.warn_once(rows, name, int(np.argmax(is_given)), cause, topic="use")
