"""`varswap value` on a book of 5,000 uncapped trades, as a whole command, beside the release."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import exchange_calendars
import numpy as np
import pandas as pd
from timing import best_seconds, release_environment, report

COMMAND = [sys.executable, "-c", "from varswap.cli import main; main()", "value"]
AS_OF = "2024-06-28"
WHAT = "a book of 5,000 trades, times as fast as the release"


def trades(count: int) -> pd.DataFrame:
    """From a month to two years, on two exchanges and three models, most of them seasoned."""
    rng = np.random.default_rng(0)
    days = {
        code: exchange_calendars.get_calendar(code, start="2022-01-03", end="2027-12-31").sessions
        for code in ("XNYS", "XLON")
    }
    rows = []
    for index in range(count):
        code, name = ("XNYS", "XLON")[index % 2], ("heston", "hull_white", "schobel_zhu")[index % 3]
        length = rng.integers(21, 505)
        first = days[code].searchsorted(AS_OF) - rng.integers(-10, length - 1)
        level = rng.uniform(0.15, 0.3, 2) ** (1 if name == "schobel_zhu" else 2)
        own = (
            {"mu": rng.uniform(-0.5, 0.5), "sigma": rng.uniform(0.2, 1)}
            if name == "hull_white"
            else {"kappa": rng.uniform(1, 5), "theta": level[1], "gamma": rng.uniform(0.1, 0.6)}
        )
        dates = {"start": days[code][first].date(), "end": days[code][first + length].date()}
        terms = {"calendar": code, "strike": rng.integers(15, 30), "vega_notional": 100_000}
        model = {"model": name, "v0": level[0], "rho": rng.uniform(-0.9, 0), "r": 0.03, **own}
        rows.append({"id": index, **dates, **terms, **model})
    return pd.DataFrame(rows)


def main() -> None:
    if not (release := release_environment(WHAT)):
        return
    with tempfile.TemporaryDirectory() as root:
        days = pd.bdate_range("2022-01-03", AS_OF, name="Date")
        steps = np.random.default_rng(1).normal(0, 0.012, len(days))
        pd.Series(100 * np.exp(steps.cumsum()), days, name="Close").to_csv(Path(root, "closes.csv"))
        trades(5000).to_csv(Path(root, "book.csv"), index=False)
        command = [*COMMAND, "book.csv", "--fixings", "closes.csv", "-o", "values.csv"]
        run = partial(subprocess.run, command, cwd=root, check=True, capture_output=True)
        seconds = best_seconds({"today": run, "release": partial(run, env=release)}, rounds=2)
    print(f"5,000 trades {seconds['today']:.2f} s, by the release {seconds['release']:.2f} s")
    report(WHAT, seconds["release"] / seconds["today"], at_least=3)


if __name__ == "__main__":
    main()
