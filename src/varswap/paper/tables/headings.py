"""The headings of the paper's tables, where a column's key would not tell a reader enough."""

from varswap.pipeline.headings import Heading, grouped

PARAMETER_SETS = {
    **grouped("Heston", gamma="γ", theta="θ", kappa="κ"),
    **grouped("Hull-White (matched)", mu="μ", sigma="σ"),
}
ZHU_LIAN = {
    **grouped(
        "Computed",
        computed="Formula",
        computed_monte_carlo="Monte Carlo",
        standard_error="Standard error",
    ),
    **grouped(
        "Zhu and Lian's formula",
        printed="Printed",
        printed_off_in_errors="Distance",
        status="Status",
    ),
    "printed_by_bernard_cui": Heading("Printed by Bernard and Cui"),
    "printed_monte_carlo": Heading("Zhu and Lian's simulation, printed"),
    "note": Heading("Note on their formula"),
}
BROADIE_JAIN = {
    "annualisation": Heading("Divisor"),
    **grouped(
        "Computed in closed form",
        computed_variance="Variance",
        computed_volatility_percent="Volatility (%)",
    ),
    **grouped(
        "Variance by other methods",
        computed_period_by_period="Period by period",
        computed_monte_carlo="Monte Carlo",
        standard_error="Standard error",
        computed_by_pyfeng="PyFENG",
    ),
    "methods": Heading("Methods"),
    "printed": Heading("Printed value"),
    "against_printed": Heading("Against the printed value"),
}
