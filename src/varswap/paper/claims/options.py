"""What section 7 says of options on realised variance, by simulation."""

from collections.abc import Iterator

import numpy as np

import varswap as vs
from varswap.paper.claims.findings import Claim, Finding, observed
from varswap.paper.extensions.convex_order import simulated_differences
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting
from varswap.simulation.paths import Options

_STRIKES, _PERIODS, _PATHS = (0.25, 0.5, 1), 12, 20_000  # Strikes are multiples of Kc.
_STANDARD_ERRORS, _POINTS = 4, 1e4
_DEEP = 0.5  # A call struck at this multiple of Kc, or below, is deep in the money.


def claims(sets: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "7-figure-1-options",
        "Section 7, on Figure 1",
        "At ρ = 0.7, using quadratic variation may overvalue options on realised variance.",
        overvalues_a_call(sets["Set 1"].changed(rho=0.7)),
    )


def overvalues_a_call(setting: Setting) -> Finding:
    model, maturity = model_of(setting), setting.maturity
    strikes = np.multiply(_STRIKES, vs.continuous_strike(model, maturity))
    options = Options(paths=_PATHS, seed=0, threads=1)
    differences = simulated_differences(model, maturity, _PERIODS, strikes, options)
    listed = ", ".join(
        f"{_POINTS * value:.2f} ± {_POINTS * error:.2f} at {strike:g} Kc"
        for strike, (value, error) in zip(_STRIKES, differences, strict=True)
    )
    signs = [_clear_sign(value, error) for value, error in differences]
    over = [strike for strike, sign in zip(_STRIKES, signs, strict=True) if sign < 0]
    under = [strike for strike, sign in zip(_STRIKES, signs, strict=True) if sign > 0]
    evidence = (
        f"Quadratic variation overvalues the call at {_among_strikes(over)}, and undervalues it at "
        f"{_among_strikes(under)}. For Heston with n = {_PERIODS}, a call on realised variance "
        f"less the same call on quadratic variation is, in variance points, {listed}."
    )
    finding = observed(over, evidence, f"Simulated, {_PATHS:,} seeded paths")
    if over and max(over) <= _DEEP:
        return finding.noting("So the statement holds only deep in the money.")
    return finding


def _clear_sign(value: float, error: float) -> float:
    return np.sign(value) if abs(value) > _STANDARD_ERRORS * error else 0


def _among_strikes(strikes: list[float]) -> str:
    count = f"{len(strikes)} of the {len(_STRIKES)} strikes tried"
    named = " and ".join(f"{strike:g} Kc" for strike in strikes)
    return f"{count} ({named})" if strikes else count
