"""Whether a passage of the paper defines just the symbols that its formula uses."""

from dataclasses import dataclass

from varswap.paper.claims.algebra import V0, Expr, T, gamma, kappa, mu, n, r, rho, sigma, theta
from varswap.paper.claims.findings import Finding, observed

_PARAMETERS = {V0, T, gamma, kappa, mu, n, r, rho, sigma, theta}


@dataclass(frozen=True)
class Passage:
    """A formula and the definitions that follow it, with each symbol named as it is printed."""

    formula: Expr
    definitions: dict[Expr, Expr]


def symbols_agree(passage: Passage) -> Finding:
    used = passage.formula.free_symbols - _PARAMETERS
    defined = set(passage.definitions)
    faults = [
        f"{fault}: {', '.join(sorted(map(str, symbols)))}."
        for fault, symbols in (
            ("Used but not defined", used - defined),
            ("Defined but not used", defined - used),
        )
        if symbols
    ]
    evidence = " ".join(faults) or "It defines just the symbols that it uses."
    return observed(not faults, evidence, "By comparing the symbols, as transcribed")
