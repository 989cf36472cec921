"""The numbers printed in the text and in Table 1, judged from results that are already priced."""

from collections.abc import Iterator

from varswap.paper.claims.findings import HOLDS, Claim, Finding, observed, or_plotted, unchecked
from varswap.paper.priced import Priced
from varswap.paper.published import (
    MATCH,
    MISMATCH,
    NOT_CHECKED,
    Comparison,
    Published,
    agrees,
)
from varswap.paper.tables.comparisons import broadie_jain_table_5, shown, zhu_lian_values

_ROUNDING = "Against the printed digits"


def digits(comparisons: list[Comparison]) -> Finding:
    pairs = "; ".join(f"computed {shown(item)}, printed {item.reference}" for item in comparisons)
    is_same = comparisons and all(agrees(item.computed, item.reference) for item in comparisons)
    notes = [item.note for item in comparisons if item.note and item.status != MISMATCH]
    return observed(is_same, " ".join([f"{pairs.capitalize()}.", *notes]), _ROUNDING)


def claims(published: Published, priced: Priced) -> Iterator[Claim]:
    _, comparisons = broadie_jain_table_5(published, priced)
    typed = [item for item in comparisons if item.key.startswith("broadie_jain/")]
    finding = unchecked(
        "We do not have their printed numbers; published/README.md says how to add them."
    )
    statement = "The formula agrees with Table 5, column SV, of Broadie and Jain."
    yield Claim(
        "3-broadie-jain", "After Proposition 3.1", statement, digits(typed) if typed else finding
    )

    strikes = zhu_lian_values(priced, "table")
    others = [published.compare(f"zhu_lian/formula/{n}", v) for n, v in strikes.items() if n != "4"]
    others = [item for item in others if item.status != NOT_CHECKED]
    statement = "Zhu and Lian's Table 3.1 is reproduced, except at n = 4."
    yield Claim("3-zhu-lian", "Remark 3.1", statement, digits(others))
    theirs = published.compare("zhu_lian/formula/4", strikes["4"])
    ours = digits([published.compare("zhu_lian/bernard_cui/4", strikes["4"])])
    value, error = (zhu_lian_values(priced, kind)["4"] for kind in ("simulated", "standard_error"))
    distance = abs(float(theirs.reference) - value) / error
    remark = (
        f"Simulation gives {value:.2f} ± {error:.2f}, {distance:.0f} standard errors from theirs."
    )
    finding = observed(ours.verdict == HOLDS and theirs.status != MATCH, ours.evidence, _ROUNDING)
    statement = "At n = 4 the strike is the paper's value, not Zhu and Lian's."
    yield Claim("3-zhu-lian-quarterly", "Remark 3.1", statement, finding.noting(remark))

    table = priced.tables["table_1"].T
    for case in ("Set 1", "Set 2"):
        for name, symbol in (("mu", "μ"), ("sigma", "σ"), ("critical_rate", "r*")):
            key, plotted = f"table_1/{case}/{name}", table.get(f"{case} as plotted", table[case])
            stated = published.compare(key, table[case][name])
            finding = or_plotted(digits([stated]), digits([published.compare(key, plotted[name])]))
            place = "Footnote in section 7.1" if name == "critical_rate" else "Table 1"
            identifier = f"7-{case}-{name}".lower().replace(" ", "-").replace("_", "-")
            yield Claim(identifier, place, f"{case}: the printed value of {symbol}.", finding)
    rates = [(table[case]["r"], table[case]["critical_rate"]) for case in ("Set 1", "Set 2")]
    evidence = " and ".join(f"{r:.2%} against {best:.2%}" for r, best in rates) + "."
    finding = observed(all(r > best for r, best in rates), evidence)
    yield Claim("7-rates", "Footnote in section 7.1", "In both sets r exceeds r*.", finding)
    yield Claim(
        "7-sources",
        "Section 7.1",
        "Set 1 is similar to Broadie and Jain's, Set 2 is Broadie and Kaya's, and positive "
        "correlation occurs in foreign exchange.",
        unchecked("We have neither those papers' parameters nor market data."),
    )
