"""From a chain's file to its study."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import varswap as vs
from varswap.errors import DataWarning, InputError, Option, Spelling, warn
from varswap.files.output import write_text
from varswap.market import calibration
from varswap.market.black import black
from varswap.market.fitting import LEAST_PRICE, model_volatilities
from varswap.market.records import Market, as_sentence
from varswap.market.smiles import SIDES, smiles
from varswap.pipeline.jobs.fingerprint import file_hash
from varswap.pipeline.market.specs import PAPERS_MODELS, Chain, Fit
from varswap.pipeline.market.study import Study


def cache_study(spec: Chain, result: Path) -> None:
    try:
        study = study_chain(spec, as_key, for_files=True)
    except InputError as error:
        raise InputError(error.text(as_key)) from None
    if file_hash(Path(spec.path)) != spec.content:
        raise InputError("it changed during the build; build again", source=spec.path)
    write_text(result, study.dumped())


def as_key(option: Option) -> str:
    """An option as a parameter set gives it."""
    if option.value is None:
        return f"the set's key `{option.name}`"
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
    name = calibration.family_name(chain.model) if chain.model is not None else None
    market = vs.read_market(chain.path, **chain.reading.model_dump(exclude_none=True))
    index = _index(market)
    fit = vs.calibrate(name, market) if name else None
    curve = vs.variance_curve(market, fit.model if fit else None)
    curve["expiry"] = [None if pd.isna(day) else f"{day:%Y-%m-%d}" for day in curve["expiry"]]
    as_of = market.as_of.isoformat() if market.as_of else None
    kept = _kept(fit) if fit else None
    notes = [as_sentence(remark, spell) for remark in market.remarks]
    study = Study(market.source, as_of, index, curve, notes, warnings=[], fit=kept)
    if not (fit and for_files):
        return study
    papers = PAPERS_MODELS[fit.name]
    papers_fit = fit if papers == fit.name else vs.calibrate(papers, market)
    return replace(study, papers_fit=_kept(papers_fit), smiles=_smiles(market, fit))


def _index(market: Market) -> float | None:
    try:
        return float(vs.volatility_index(market))
    except InputError as error:
        warn(error.problem)
        return None


def _kept(fit: calibration.Fit) -> Fit:
    return Fit(name=fit.name, parameters=fit.parameters, rmse=fit.rmse, quotes=len(fit.quotes))


def _smiles(market: Market, fit: calibration.Fit) -> pd.DataFrame:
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
