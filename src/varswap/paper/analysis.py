"""Price one user's parameter set: its summary, and the parts of its sweep."""

from typing import Any

import numpy as np

import varswap as vs
from varswap.paper.settings import expand, model_of


def summary(spec: dict[str, Any]) -> dict[str, Any]:
    model, maturity = model_of(spec["setting"]), spec["setting"]["maturity"]
    return {
        "label": spec["label"],
        "continuous": vs.continuous_strike(model, maturity),
        "samplings": {
            name: {
                "n": n,
                "strike": vs.discrete_strike(model, maturity, n),
                "gap": vs.discretization_gap(model, maturity, n),
            }
            for name, n in spec["samplings"].items()
        },
        "critical_correlation": vs.critical_correlation(model, maturity),
        "critical_rate": vs.critical_rate(model, maturity),
        "a1": vs.expansion_in_n(model, maturity)[1],
    }


def sweep_csv(spec: dict[str, Any]) -> str:
    """The spec's range of rows of the grid, in which the last axis varies fastest."""
    axes = {name: np.array(expand(axis)) for name, axis in spec["grid"].items()}
    indices = np.unravel_index(np.arange(*spec["rows"]), [len(axis) for axis in axes.values()])
    columns = {name: axis[index] for (name, axis), index in zip(axes.items(), indices, strict=True)}
    setting = spec["setting"] | columns
    model, maturity, n = model_of(setting), setting["maturity"], setting["n"]
    columns["discrete_strike"] = vs.discrete_strike(model, maturity, n)
    columns["continuous_strike"] = vs.continuous_strike(model, maturity)
    columns["gap"] = vs.discretization_gap(model, maturity, n)
    rows = np.column_stack(np.broadcast_arrays(*columns.values())).tolist()
    # The fixed values are repeated on every row, so that the file says what it holds.
    template = ",".join([*map(str, spec["setting"].values()), *["%.15g"] * len(columns)]) + "\n"
    header = ",".join([*spec["setting"], *columns]) + "\n"
    return header + "".join(template % tuple(row) for row in rows)
