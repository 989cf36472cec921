# The arguments of `varswap`, under the name of the file in written/ that holds its output.
# What b22b7a4 already did is held by that release's plan.
commands:
  price_payoffs.csv: >-
    price payoffs.csv --model heston --v0 0.0625 --kappa 3.1 --theta 0.048 --gamma 0.72 --rho -0.55
    --r 2.5% --maturity 3/4
  price_jumps.csv: price jumps.csv
  price_flags.json: >-
    price --model heston --v0 0.0625 --kappa 3.1 --theta 0.048 --gamma 0.72 --rho -0.55
    --jump-intensity 0.7 --mean -0.06 --std 0.09 --maturity 0.75 --n 9 --payoff gamma --json

  value_new_keys.json: value new_keys.yaml --fixings closes.csv --date-column day --column px --json
  value_volatility.json: value volatility.yaml --fixings closes.csv --symbol BBB --column px --json
  value_settle.json: value finished.yaml --fixings last_and_settle.csv --json # Read from Settle.
  value_book.csv: value book.csv --fixings closes.csv --column px -o value_book.csv
  value_workbook.json: value book.xlsx --book-sheet Trades --fixings closes.csv --column px --json

  market_plain.json: market chain_plain.csv --json
  market_volatilities.json: market chain_volatilities.csv --json
  market_cboe.json: market chain_cboe.csv --json
  market_cboe_older.json: market chain_cboe_older.csv --json
  market_yfinance.json: market chain_yfinance.parquet --as-of 2024-06-14 --rate 4% --json
  market_datashop.json: market chain_datashop.csv --underlying SPX --json
  market_optionmetrics.json: market chain_optionmetrics.csv --json
  fitted.json: market chain_cboe.csv --model heston --json
  fitted/curve.csv: market chain_cboe.csv --model heston -o fitted

  marked_default.json: >-
    value unmarked.yaml --fixings closes.csv --symbol AAA --column px --market chain_cboe.csv --json
  marked_heston.json: >-
    value unmarked.yaml --fixings closes.csv --symbol AAA --column px --market chain_cboe.csv
    --model heston --rate 0.04 --json
  marked_book.csv: value book_unmarked.csv --market chain_datashop.csv --model heston --format csv

  # What the release wrote is itself input.
  again_jumps.csv: price written/price_jumps.csv
  again_book.csv: value written/value_book.csv --fixings closes.csv --column px --format csv

# The files of a market's parameter set must be those of written/files.txt or more.
planned: [analysis_desk]

# Patterns of places, as a failure prints them, whose numbers are held less tightly.
tolerances:
  "price_payoffs.csv/*": 1.0e-4 # The stated accuracy of the payoffs that are not linear.
  "library.json/payoffs/*": 1.0e-4
  "value_volatility.json/*": 1.0e-3 # The same, in a difference from the strike.
  "*sensitivit*": 1.0e-3 # Finite differences, some of them on a grid.
  "value_book.csv/rows/3/*": 1.0e-6 # A corridor, by quadrature.
  "value_workbook.json/3/*": 1.0e-6
  "again_book.csv/rows/3/*": 1.0e-6
  "market_*": 1.0e-6 # Implied volatilities, and quadrature.
  "library.json/market/*": 1.0e-6
  "marked_default.json/*": 1.0e-6
  "fitted*": 1.0e-4 # Where a fit stops.
  "library.json/fitted/*": 1.0e-4
  "marked_heston.json/*": 1.0e-4
  "marked_book.csv/*": 1.0e-4

# Places that must exist, but whose content may be corrected.
unpinned:
  - "*.json/notes" # Prose.
  - "*.json/warnings"
  - market_*.json/units
  - fitted.json/units
  # The release's grid was too coarse for these two. tests/trades/test_models.py holds them to
  # what its finer grids give.
  - value_volatility.json/sensitivities/gamma
  - value_volatility.json/sensitivities/rho
  - "*/correction_model"
  - fitted.json/rmse # The chain is Heston's own, so this is only rounding error.
  # With no model named, the correction comes from a Heston fit, which can be far from the quotes'
  # own. So only the replicated part of such a mark is held.
  - marked_default.json/correction*
  - marked_default.json/expected_variance
  - marked_default.json/fair_strike
  - marked_default.json/value*
  - marked_default.json/sensitivities/*
  - marked_default.json/expiry_sensitivities/*
