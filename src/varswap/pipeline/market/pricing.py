"""From a chain's file to its study."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

import varswap as vs
from varswap.errors import DataWarning, InputError, Option, Spelling, warn
from varswap.market.black import black
from varswap.market.excess import contradicted, model_excess, short_slope
from varswap.market.fitting import LEAST_PRICE, model_volatilities
from varswap.market.records import Market, as_sentence
from varswap.market.sampling import Sampling
from varswap.market.smiles import SIDES, smiles
from varswap.pipeline.market.specs import DEFAULT_MODEL, PAPERS_MODELS, Chain, Fit
from varswap.pipeline.market.study import SAMPLINGS, Study


def study_for_a_set(chain: Chain) -> Study:
    """Messages name an option as a key of the parameter set."""
    try:
        return study_chain(chain, as_key, for_files=True)
    except InputError as error:
        raise InputError(error.text(as_key)) from None


def as_key(option: Option) -> str:
    """An option as a parameter set gives it."""
    if option.value is None:
        return f"the set's key `{option.name}`"
    if isinstance(option.value, bool):
        return f"`{option.name}: {str(option.value).lower()}` in the set"
    if isinstance(option.value, str):
        return f"`{option.name}: {option.value}` in the set"
    pairs = ", ".join(f"{name}: {value}" for name, value in option.value.items())
    return f"`{option.name}: {{{pairs}}}` in the set"


def study_chain(chain: Chain, spell: Spelling, *, for_files: bool) -> Study:
    """Warnings are issued once each, and kept too. `spell` writes the options that they name."""
    caught: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            study = _study(chain, spell, for_files)
    finally:
        categories = {_text(warning.message, spell): warning.category for warning in caught}
        for text, category in categories.items():
            warnings.warn(text, category, stacklevel=2)
    ours = [text for text, category in categories.items() if issubclass(category, UserWarning)]
    return replace(study, warnings=ours)


def _text(warning: Warning | str, spell: Spelling) -> str:
    return warning.text(spell) if isinstance(warning, DataWarning) else str(warning)


def _study(chain: Chain, spell: Spelling, for_files: bool) -> Study:
    name = None
    if chain.model is not None:
        from varswap.market.calibration import family_name  # It loads every model.

        name = family_name(chain.model)
    market = vs.read_market(chain.path, **chain.reading.model_dump(exclude_none=True))
    index = _index(market)
    named_fit = vs.calibrate(name, market) if name else None
    curve = vs.variance_curve(market, named_fit.model if named_fit else None)
    remarks = [as_sentence(remark, spell) for remark in market.remarks]
    study = Study(
        source=market.source,
        as_of=market.as_of.isoformat() if market.as_of else None,
        index=index,
        excess_slope=short_slope(curve),
        curve=curve.assign(expiry=curve["expiry"].astype(object).map(_as_text)),
        notes=[*remarks, *curve.attrs.get("notes", ())],
        warnings=[],
        fit=_kept(named_fit, market, curve, is_named=True) if named_fit else None,
    )
    return _completed_for_files(study, market, named_fit) if for_files else study


def _completed_for_files(study: Study, market: Market, named_fit: "vs.Fit | None") -> Study:
    """The smiles and the parameter set need a fit, even where the user named no model."""
    fit = named_fit or vs.calibrate(DEFAULT_MODEL, market)
    kept = study.fit or _kept(fit, market, study.curve, is_named=False)
    papers_fit, papers_model = kept, PAPERS_MODELS[fit.name]
    if papers_model != fit.name:
        second_fit = vs.calibrate(papers_model, market)
        papers_fit = _kept(second_fit, market, study.curve, is_named=False)
    return replace(
        study,
        curve=study.curve if named_fit else _with_corrections(market, study.curve),
        fit=kept,
        papers_fit=papers_fit,
        smiles=_smiles(market, fit),
        portfolio=_portfolio(market, study.curve),
        fitted_excess=_fitted_excess(market, fit),
    )


def _with_corrections(market: Market, curve: pd.DataFrame) -> pd.DataFrame:
    """Files have the same columns with a model and without, with the same meanings.

    The continuous strike is that of periods of no length, whose excess only jumps can cause.
    """
    mid = continuous = curve["replicated_mid"]
    if mid.notna().any():
        continuous = mid * np.sqrt(1 + Sampling.of(market, curve).excess(0.0))
    curve = curve.copy()
    curve.insert(list(curve).index("daily_strike"), "jump_correction", continuous - mid)
    for name in SAMPLINGS:
        strike = f"{name}_strike"
        curve.insert(list(curve).index(strike), f"{name}_correction", curve[strike] - continuous)
    return curve


def _portfolio(market: Market, curve: pd.DataFrame) -> pd.DataFrame:
    """With each option's expiry and root, by which it is traded."""
    series = curve[["maturity", "expiry", "root"]].dropna(axis="columns", how="all")
    return vs.replicating_portfolio(market).merge(series, on="maturity")


def _fitted_excess(market: Market, fit: "vs.Fit") -> pd.DataFrame:
    """A smooth curve, which reaches a little beyond the first expiry and the last."""
    maturities = market.expiries["maturity"]
    years = np.geomspace(maturities.min() / 1.5, maturities.max() * 1.5, 60)
    return pd.DataFrame({"maturity": years, "one_period_excess": model_excess(fit.model, years)})


def _as_text(expiry: pd.Timestamp) -> str | None:
    return None if pd.isna(expiry) else f"{expiry:%Y-%m-%d}"


def _index(market: Market) -> float | None:
    try:
        return float(vs.volatility_index(market))
    except InputError as error:
        warn(error.problem)
        return None


def _kept(fit: "vs.Fit", market: Market, curve: pd.DataFrame, *, is_named: bool) -> Fit:
    return Fit(
        name=fit.name,
        parameters=fit.parameters,
        rmse=fit.rmse,
        quotes=len(fit.quotes),
        is_named=is_named,
        is_contradicted=bool(contradicted(market, curve, fit.model).any()),
    )


def _smiles(market: Market, fit: "vs.Fit") -> pd.DataFrame:
    """Every usable quote's volatilities, with the model's at the expiries that it was fitted to."""
    table = smiles(market)
    places = ["maturity", "strike"]
    is_fitted = pd.MultiIndex.from_frame(table[places]).isin(
        pd.MultiIndex.from_frame(fit.quotes[places])
    )
    shown = table[table["maturity"].isin(fit.quotes["maturity"])]
    years, k = shown["maturity"].to_numpy(), shown["k"].to_numpy()
    ours = model_volatilities(fit.model, years, k)
    model = pd.Series(ours, shown.index).where(black(k, ours * np.sqrt(years)) >= LEAST_PRICE)
    return table[places].assign(
        moneyness=np.exp(table["k"]),
        **{side: 100 * table[side] for side in SIDES},
        model=100 * model,
        is_fitted=is_fitted,
    )
