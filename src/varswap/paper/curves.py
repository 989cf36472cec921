"""Price the curves of a figure."""

from typing import Any

import numpy as np

import varswap as vs
from varswap.numerics.kernels import Real
from varswap.paper.settings import Setting, expand, model_of, periods_of


def price_panel(panel: dict[str, Any]) -> dict[str, Any]:
    """The panel with its `lines`, and the `matched` μ and σ where one pair serves all of them."""
    x, curves = {"name": panel["x"]["name"], "values": expand(panel["x"])}, panel["curves"]
    setting = panel["setting"] | {
        x["name"]: np.array(x["values"]),
        curves["name"]: np.array(curves["values"])[:, None],
    }
    model = model_of(setting, panel["model"])
    shape = len(curves["values"]), len(x["values"])
    lines = []
    for quantity in panel["quantities"]:
        rows = np.broadcast_to(_price(quantity, model, setting), shape)
        if quantity == "continuous" and np.allclose(rows, rows[0], rtol=1e-12, atol=0):
            lines.append({"quantity": quantity, "value": None, "y": rows[0].tolist()})
            continue
        for index, value in enumerate(curves["values"]):
            line = {"quantity": quantity, "value": value, "y": rows[index].tolist()}
            if quantity == "gap" and x["name"] == "rho":
                roots = vs.critical_correlation(model, setting["maturity"])
                line["rho0"] = float(np.broadcast_to(roots, shape)[index, 0])
            lines.append(line)
    matched = {}
    if panel["model"] == "hull_white" != setting["model"]:
        pair = {"mu": np.ravel(model.mu), "sigma": np.ravel(model.sigma)}
        if not any(np.ptp(values) for values in pair.values()):
            matched = {name: float(values[0]) for name, values in pair.items()}
    return panel | {"x": x, "lines": lines, "matched": matched}


def _price(quantity: str, model: Any, setting: Setting) -> Real:
    maturity, n = setting["maturity"], periods_of(setting)
    if quantity == "continuous":
        return vs.continuous_strike(model, maturity)
    if quantity == "expansion":
        continuous, a1, *_ = vs.expansion_in_n(model, maturity)
        return continuous + a1 / n
    strike = vs.discretization_gap if quantity == "gap" else vs.discrete_strike
    return strike(model, maturity, n, fractional_n=True)
