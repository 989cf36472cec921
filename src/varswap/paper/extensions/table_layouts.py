"""Lay out the priced extensions."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from varswap.paper.extensions.specs import ORDER_BETWEEN, Convexity, Models, Payoffs, RoughHeston
from varswap.pipeline.figures.captions import parameter_list
from varswap.pipeline.headings import Heading, grouped
from varswap.pipeline.results import read_frame, read_spec
from varswap.pipeline.table_formats import Table, formatted

OURS = "Our extension, not in the paper"
_NOTE = "All values are computed. Strikes and gaps are variances per year."

_BESIDE_SIMULATION = {
    "continuous": Heading("Kc"),
    **grouped("Kd", discrete="Exact", simulated="Simulated", simulated_error="Standard error"),
    **grouped(
        "Gap, Kd − Kc", gap="Exact", simulated_gap="Simulated", simulated_gap_error="Standard error"
    ),
}
_GAMMA_SWAPS = grouped("Fair strike", variance_swap="Variance swap", gamma_swap="Gamma swap")
_PAYOFFS = {
    f"{payoff}{suffix}": Heading(method, payoff.replace("_", " ").capitalize())
    for payoff in ("call", "put", "capped_strike", "volatility_strike")
    for suffix, method in {"": "Simulated", "_error": "Standard error", "_engine": "Engine"}.items()
}
_CONVEX_ORDER = {"strike": Heading("Strike / Kc")}
_CONVEXITY = {"root_of_variance_strike": Heading("Root of the variance strike")}
_ROUGH_HESTON = {
    "hurst": Heading("H"),
    "continuous": Heading("Kc"),
    "discrete": Heading("Kd"),
    **grouped(
        "Gap, Kd − Kc", gap="Exact", leading_term="Leading term", times_heston="Over Heston's"
    ),
    "critical_correlation": Heading("Critical ρ"),
}
_MODELS = {
    "continuous": Heading("Kc"),
    "gap": Heading("Gap, Kd − Kc"),
    "order": Heading("Order in 1/n"),
    "a1": Heading("a₁"),
    "critical_correlation": Heading("ρ₀"),
}


def beside_simulation(subject: str, priced: Path) -> Table:
    text = formatted(read_frame(priced), ".7f", continuous=".8f", discrete=".8f", gap=".8f")
    return Table(f"{OURS}: {subject}", text, [_NOTE], _BESIDE_SIMULATION)


def gamma_swaps(priced: Path) -> Table:
    text = formatted(read_frame(priced), ".10f", rho="g", ratio=".4f")
    return Table(f"{OURS}: gamma swaps", text, [_NOTE], _GAMMA_SWAPS)


def payoffs(priced: Path) -> Table:
    spec, text = read_spec(Payoffs, priced), formatted(read_frame(priced), ".7f")
    note = (
        "All values are computed: by simulation, with its standard error, and then by the engine, "
        f"without noise. The call and the put are discounted, and struck at {spec.call_strike:g} "
        f"and {spec.put_strike:g} times the variance strike. The cap is {spec.cap:g}; where its "
        "error is 0, no path reached it. The volatility strike is a volatility; the rest are "
        "variances per year."
    )
    title = f"{OURS}: non-linear payoffs on realised variance"
    return Table(title, text, [note, *_refusals(text)], _PAYOFFS)


def convex_order(priced: Path) -> Table:
    frame = read_frame(priced)
    margin = frame.pop("accuracy")
    kept, violated = frame["difference"] > margin, frame["difference"] < -margin
    frame["conjecture"] = np.select([kept, violated], ["kept", "violated"], "unclear")
    frame["accuracy"] = margin
    rho, strike = frame["rho"][violated].min(), frame["strike"][violated].max()
    outcome = f"only with ρ ≥ {rho:g} and strikes ≤ {strike:g}" if violated.any() else "nowhere"
    note = (
        "Computed in the Heston model, without simulation wherever the standard error is 0. The "
        "difference is a call on realised variance less the same call on quadratic variation, "
        "undiscounted; the conjecture says that it is never negative, and a difference within its "
        f"accuracy is unclear. Strikes are multiples of Kc. Here it is violated {outcome}."
    )
    text = formatted(frame, ".7f", rho="g", strike="g", accuracy=".1e")
    return Table(f"{OURS}: the convex-order conjecture", text, [note], _CONVEX_ORDER)


def convexity(priced: Path) -> Table:
    maturity = read_spec(Convexity, priced).setting.maturity
    note = (
        f"Computed without simulation in the Heston model, for n periods in T = {maturity:g}. An "
        "infinite n is continuous sampling. The correction is the root of the variance swap's "
        "strike less the volatility swap's strike. All three are volatilities: 0.01 is one point."
    )
    text = formatted(read_frame(priced), ".5f", n=".0f")
    title = f"{OURS}: the convexity correction of a volatility swap"
    return Table(title, text, [note, *_refusals(text)], _CONVEXITY)


def rough_heston(priced: Path) -> Table:
    parameters = parameter_list(read_spec(RoughHeston, priced).setting)
    note = (
        f"Computed without simulation, for {parameters}. "
        "H is the Hurst exponent, and H = 0.5 is Heston's model. The leading term falls as n to "
        "the power −(H + 0.5). The critical ρ is the correlation at which that row's gap is 0. "
        "Strikes and gaps are variances per year."
    )
    text = formatted(
        read_frame(priced),
        ".4e",
        hurst="g",
        continuous=".8f",
        discrete=".8f",
        times_heston=".2f",
        critical_correlation=".4f",
    )
    return Table(f"{OURS}: the gap under rough volatility", text, [note], _ROUGH_HESTON)


def models(priced: Path) -> Table:
    spec, frame = read_spec(Models, priced), read_frame(priced)
    fewer, more = (spec.n * times for times in ORDER_BETWEEN)
    method = (
        f"Computed without simulation. The gap is for n = {spec.n}. Its order is the power of 1/n "
        f"at which it falls from n = {fewer:,} to n = {more:,}. Kd = Kc + a₁/n + …, and a₁ is "
        "negative when ρ is above ρ₀. In double Heston, ρ₀ is for the first factor, with the "
        "other's correlation held. Kc, the gap and a₁ are variances per year."
    )
    likeness = (
        f"Every model is made like Heston's with {parameter_list(spec.setting)}. It has the same "
        "ρ, rates and T, and the same variance and volatility of variance at time 0, jumps apart. "
        "Its θ, or Hull-White's μ, gives it the same Kc. Rough Heston has Heston's γ."
    )
    reasons = [
        f"{name}: {reason}."
        for name, lines in zip(frame["model"], frame.pop("reasons"), strict=True)
        for reason in dict.fromkeys(lines.splitlines())
    ]
    listed = zip(frame["model"], frame.pop("parameters"), strict=True)
    parameters = [f"{name}: {numbers}." for name, numbers in listed if numbers]
    text = formatted(frame, ".4f", gap=".3e", order=".3f", a1=".6f").replace("nan", "none")
    title = f"{OURS}: the gap in every model, at a like level of variance"
    return Table(title, text, [method, *reasons, likeness, *parameters], _MODELS)


def _refusals(text: pd.DataFrame) -> list[str]:
    return ["The engine refused the cases marked nan."] if (text == "nan").any(axis=None) else []


TABLES: dict[str, Callable[[Path], Table]] = {
    "jumps": lambda priced: beside_simulation("jumps in the price", priced),
    "three_halves": lambda priced: beside_simulation("the 3/2 model", priced),
    **{
        table.__name__: table
        for table in (gamma_swaps, payoffs, convex_order, convexity, rough_heston, models)
    },
}
