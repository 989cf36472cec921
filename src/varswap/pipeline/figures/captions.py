"""The words on a figure, generated from the parameters that were really priced."""

from collections.abc import Mapping

from varswap.pipeline.specs import FigureLayout, Panel, Setting

PLAIN_SYMBOLS = {
    **{"maturity": "T", "v0": "V₀", "critical_rate": "r*", "rho0": "ρ₀"},
    **{"rho": "ρ", "gamma": "γ", "theta": "θ", "kappa": "κ", "mu": "μ", "sigma": "σ"},
}
SYMBOLS = {
    "v0": "V_0",
    "maturity": "T",
    "rho0": r"\rho_0",
    **{greek: f"\\{greek}" for greek in ("kappa", "theta", "gamma", "mu", "sigma", "rho")},
}
_MODELS = {"heston": "Heston", "hull_white": "Hull-White", "schobel_zhu": "Schöbel-Zhu"}
Panels = Mapping[str, Panel]


def literal(text: str) -> str:
    """Text that matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")


def plain_text(text: str) -> str:
    """Equations, for a page that does not typeset them."""
    for name, symbol in SYMBOLS.items():
        text = text.replace(f"${symbol}$", PLAIN_SYMBOLS[name])
    return text.replace("$", "")


def equation(name: str, *values: float, digits: int = 7) -> str:
    if name == "periods_per_year":
        return f"$n$ = {values[0]:g}$T$"
    numbers = ", ".join(_number(name, value, digits) for value in values)
    return f"${SYMBOLS.get(name, name)}$ = {numbers}"


def parameter_list(setting: Setting) -> str:
    """As plain text, such as "V₀ = 0.04, κ = 2, T = 1"."""
    shown = (item for item in setting.numbers.items() if item != ("q", 0))
    return plain_text(", ".join(equation(name, value) for name, value in shown))


def panel_title(panel: Panel, matched: Mapping[str, float], panels: Panels) -> str:
    shared = _shared(panels)
    parts = [_MODELS[panel.model]]
    parts += [equation(k, v) for k, v in _facts(panel).items() if k not in shared]
    parts += [equation(k, v, digits=4) for k, v in matched.items()]
    return ", ".join(parts)


def footer(panels: Panels, layout: FigureLayout) -> list[str]:
    first = next(iter(panels.values()))
    shared = _shared(panels)
    derived = {panel.model for panel in panels.values()} - {first.setting.model}
    parts = [_derived_equation(name, value, derived) for name, value in shared.items()]
    source, values = f"Computed from {literal(layout.label)}:", f"{', '.join(parts)}."
    lines = [f"{source} {values}"] if len(source) < 40 else [source, values]
    if "hull_white" in derived:
        lines.append(r"The Hull-White $\mu$ and $\sigma$ are matched to Heston at every point.")
    if layout.stated:
        stated = differences(layout.stated, panels)
        lines.append(f"These reproduce the published curves. The paper states {stated}.")
    if layout.as_captioned:
        lines.append(
            "These are the parameters that the paper states; its curves differ from these."
        )
    return [*lines, *layout.notes]


def _number(name: str, value: float, digits: int) -> str:
    if name in ("r", "q"):
        text = f"{value * 100:.{digits}g}%"
    elif name == "maturity" and value < 0.1 and (1 / value).is_integer():
        text = f"1/{1 / value:g}"
    else:
        text = f"{value:.{digits}g}"
    return text.replace("-", "−")


def _derived_equation(name: str, value: float, derived_models: set[str]) -> str:
    """Schöbel-Zhu, derived from a Heston set, takes the roots of its variances."""
    is_rooted = derived_models == {"schobel_zhu"} and name in ("v0", "theta")
    return equation(name, value).replace("= ", "= √" if is_rooted else "= ")


def _facts(panel: Panel) -> dict[str, float]:
    unused = {"periods_per_year"} if panel.x.name == "n" else set()
    return {
        k: v for k, v in panel.setting.numbers.items() if k not in unused and (k, v) != ("q", 0)
    }


def _shared(panels: Panels) -> dict[str, float]:
    first, *others = map(_facts, panels.values())
    return {k: v for k, v in first.items() if all(other.get(k) == v for other in others)}


def differences(stated: Panels, plotted: Panels) -> str:
    """The values in the first panels that the second do not have."""
    equations = {}
    for name, panel in stated.items():
        drawn = plotted[name]
        derived = {panel.model} - {panel.setting.model}
        for key, value in _facts(panel).items():
            if drawn.setting.numbers.get(key) != value:
                equations[key] = _derived_equation(key, value, derived)
        key, values = panel.curves.name, panel.curves.points()
        if changed := [value for value in values if value not in drawn.curves.points()]:
            equations[key] = equation(key, *(changed if len(changed) == 1 else values))
    return "; ".join(equations.values())
