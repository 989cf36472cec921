"""Which inputs a pricing needs, and why it leaves others unread."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress

from varswap.errors import InputError
from varswap.loaders.price_tables.fields import JUMPS, OPTIONAL
from varswap.loaders.price_tables.jumps import JUMPS_NEED
from varswap.models.catalog import BATES, MODELS
from varswap.parameters.payoffs import PAYOFFS, TERMS

ALWAYS_NEEDED = ("model", "maturity", "n")


def fields_of_models(models: Collection[str]) -> set[str]:
    """Only the optional ones."""
    names = {name for model in models for name in MODELS[model].domains if name in OPTIONAL}
    return names | {*JUMPS} if BATES in models else names


def fields_of_payoffs(payoffs: Collection[str]) -> set[str]:
    terms = {name for payoff in payoffs for name in PAYOFFS[payoff].terms}
    return {"payoff", *terms, "terms"} if terms else {"payoff"}


def refuse_unread(names: Collection[str], constants: Mapping[str, str]) -> None:
    """These are optional fields that the user has named, but that nothing reads."""
    for name in sorted(names):
        argument = name if name in constants else "fields"
        cause = f"{name} has no effect, because {why_unread(name)}"
        raise InputError(cause, argument=argument, field=name)


def known_names(texts: Collection[str], name_of: Callable[[str], str]) -> set[str]:
    names = set()
    for text in texts:
        with suppress(ValueError):  # It is reported later, with its row.
            names.add(name_of(text))
    return names


def why_unread(name: str) -> str:
    if name in JUMPS:
        return JUMPS_NEED
    if name == "terms":
        return "no row's payoff has terms"
    if name in TERMS:
        payoffs = (key for key, payoff in PAYOFFS.items() if name in payoff.terms)
        return f"no row's payoff is {' or '.join(payoffs)}"
    models = (key for key, kind in MODELS.items() if name in kind.domains)
    return f"no row's model is {' or '.join(models)}"
