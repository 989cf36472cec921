"""Refuse a model that lacks what a payoff needs, and name the models that have it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from varswap.errors import InputError
from varswap.models.base import checked_model
from varswap.models.capabilities import provides
from varswap.models.catalog import MODELS

Capability = TypeVar("Capability")


def require(
    model: Any, capability: Callable[..., Capability], feature: str, alternative: str | None = None
) -> Capability:
    """The model, seen as the capability. `alternative` is a function that does take this model."""
    checked_model(model, feature)
    if model.offers(capability):
        return cast(Capability, model)

    message = f"{feature} is not supported for {model.description}: it needs {capability.__doc__}"
    kinds = dict.fromkeys(MODELS.values())
    if able := [kind.__name__ for kind in kinds if provides(kind, capability)]:
        message += f" (see {', '.join(able)})"
    if alternative:
        message += f"; use {alternative}"
    raise InputError(message, field="model")
