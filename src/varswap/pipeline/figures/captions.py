"""The words on a figure, generated from the parameters that were really priced."""

import re
import textwrap
import unicodedata
from collections.abc import Mapping, Sequence

from varswap.pipeline.specs import JUMPS, FigureLayout, Panel, Setting

PLAIN_SYMBOLS = {
    **{"maturity": "T", "v0": "V₀", "critical_rate": "r*", "rho0": "ρ₀"},
    **{"rho": "ρ", "gamma": "γ", "theta": "θ", "kappa": "κ", "mu": "μ", "sigma": "σ"},
}
SYMBOLS = {
    "v0": "V_0",
    "maturity": "T",
    "rho0": r"\rho_0",
    "hurst": "H",
    **{greek: f"\\{greek}" for greek in ("kappa", "theta", "gamma", "mu", "sigma", "rho")},
}
_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθκλμνξπρστφχψω"
}
_MODELS = {
    "heston": "Heston",
    "hull_white": "Hull-White",
    "schobel_zhu": "Schöbel-Zhu",
    "three_halves": "3/2",
    "svjj": "SVJJ",
    "rough_heston": "Rough Heston",
}
_LINE = 120  # Characters of a note that fit under a figure.
_TITLE_LINE = 50  # And of a title over one of two panels.
Panels = Mapping[str, Panel]


def literal(text: str) -> str:
    """Text that matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")


def symbol(name: str) -> str:
    """Any parameter's name as mathematics: `kappa_w` is κ with the subscript w."""
    if name in SYMBOLS:
        return SYMBOLS[name]
    if name.startswith(JUMPS):
        return _upright(f"jump {name.removeprefix(JUMPS)}")
    parts = re.fullmatch(r"([^\W\d_]+)(?:_?(\d+)|_([^\W_]+))?", name)
    if not parts or (len(parts[1]) > 1 and parts[1] not in _GREEK):
        return _upright(name)
    letter, index = parts[1], parts[2] or parts[3]
    letter = f"\\{letter}" if letter in _GREEK else letter
    return f"{letter}_{{{index}}}" if index else letter


def _upright(words: str) -> str:
    return r"\mathrm{" + re.sub(r"[\W_]+", r"\\ ", words.strip("_")) + "}"


def plain_text(text: str) -> str:
    """Equations, for a page that does not typeset them."""
    for name, typeset in SYMBOLS.items():
        text = text.replace(f"${typeset}$", PLAIN_SYMBOLS.get(name, typeset))
    text = re.sub(r"\\([a-z]+)", lambda command: _GREEK.get(command[1], ""), text)
    return re.sub(r"[${}\\]", "", text)


def equation(name: str, *values: float, digits: int = 7) -> str:
    if name == "periods_per_year":
        return f"$n$ = {values[0]:g}$T$"
    numbers = ", ".join(_number(name, value, digits) for value in values)
    return f"${symbol(name)}$ = {numbers}"


def parameter_list(setting: Setting) -> str:
    """As plain text, such as "V₀ = 0.04, κ = 2, T = 1"."""
    shown = (item for item in setting.numbers.items() if item != ("q", 0))
    return plain_text(", ".join(equation(name, value) for name, value in shown))


def panel_title(panel: Panel, matched: Mapping[str, float], panels: Panels) -> str:
    shared = _shared(panels)
    parts = [_model_title(panel)]
    parts += [equation(k, v) for k, v in _facts(panel).items() if k not in shared]
    parts += [equation(k, v, digits=4) for k, v in matched.items()]
    return "\n".join(_wrapped(parts, _TITLE_LINE))


def _model_title(panel: Panel) -> str:
    title = _MODELS.get(panel.model) or literal(panel.model)
    return f"{title} with jumps" if panel.setting.jumps else title


def footer(panels: Panels, layout: FigureLayout, remarks: Sequence[str] = ()) -> list[str]:
    """`remarks` may hold mathematics, and the layout's notes are plain text."""
    notes = [_with_subscripts(line) for note in layout.notes for line in textwrap.wrap(note, _LINE)]
    if not panels:
        return notes
    first = next(iter(panels.values()))
    shared = _shared(panels)
    derived = {panel.model for panel in panels.values() if panel.model != panel.setting.model}
    parts = [_derived_equation(name, value, derived) for name, value in shared.items()]
    if jumps := first.setting.jumps:
        parts += [equation(JUMPS + name, *values) for name, values in jumps.lists.items()]
    changed = ", changed as we inferred" if layout.is_inferred else ""
    source, lines = f"Computed from {literal(layout.label)}{changed}:", _wrapped(parts, _LINE)
    lines[-1] += "."
    if len(plain_text(source + lines[0])) < _LINE:
        lines[0] = f"{source} {lines[0]}"
    else:
        lines.insert(0, source)
    if "hull_white" in derived:
        lines.append(r"The Hull-White $\mu$ and $\sigma$ are matched to Heston at every point.")
    if "schobel_zhu" in derived:
        lines.append(r"In Schöbel-Zhu's model, $V_0$ and $\theta$ are volatilities.")
    return [*lines, *remarks, *notes]


def _with_subscripts(note: str) -> str:
    """The font has no ₀ or ₁."""
    return re.sub("[₀-₉]", lambda digit: f"$_{unicodedata.digit(digit[0])}$", literal(note))


def _wrapped(parts: list[str], width: int) -> list[str]:
    """The parts with commas between, in lines of about this many characters."""
    lines = parts[:1] or [""]
    for part in parts[1:]:
        if len(plain_text(lines[-1] + part)) < width:
            lines[-1] += f", {part}"
        else:
            lines[-1] += ","
            lines.append(part)
    return lines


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
    panels_with: dict[str, list[Panel]] = {}  # By equation.
    for name, panel in stated.items():
        drawn = plotted[name]
        derived = {panel.model} - {panel.setting.model}
        equations = [
            _derived_equation(key, value, derived)
            for key, value in _facts(panel).items()
            if drawn.setting.numbers.get(key) != value
        ]
        key, values = panel.curves.name, panel.curves.points()
        if changed := [value for value in values if value not in drawn.curves.points()]:
            equations.append(equation(key, *(changed if len(changed) == 1 else values)))
        for text in equations:
            panels_with.setdefault(text, []).append(panel)
    everywhere = [text for text, panels in panels_with.items() if len(panels) == len(stated)]
    in_some = [
        f"{text} for {' and '.join(dict.fromkeys(map(_model_title, panels)))}"
        for text, panels in panels_with.items()
        if text not in everywhere
    ]
    return "; ".join([*everywhere, *in_some])
