# The arguments of `varswap`, under the name of the file in written/ that holds its output.
commands:
  price.csv: price sets.csv
  price.json: price sets.csv --format json
  price_file.csv: price sets.csv -o price_file.csv
  price_file.json: price sets.csv --output price_file.json
  price_regional.csv: price sets_regional.csv --encoding cp1252 --decimal ,
  price_regional_detected.csv: price sets_regional.csv --format csv
  price_greek.csv: price sets_greek.tsv --model hull_white --n 52 --r 1%
  price_workbook.csv: price book.xlsx --sheet Sets
  price_workbook.json: price book.xlsx --sheet Sets --json
  price_hull_white.json: >-
    price --model hull_white --v0 0.0625 --mu -0.15 --sigma 0.65 --rho -0.35 --maturity 2 --n 24
    --json
  price_three_halves.csv: >-
    price --model three_halves --v0 0.07 --kappa 18 --theta 0.09 --gamma 5 --rho -0.8 --r 2.5%
    --q 0.01 --maturity 1/4 --n 3

  # What the release wrote is itself input.
  again_price.csv: price written/price.csv
  again_regional.csv: price written/price_regional.csv
  again_workbook.json: price written/price_workbook.csv --json
  again_sweep.csv: price written/results/desk/sweep.csv

  value_capped.json: value every_key.yaml --fixings closes.csv --paths 8000 --seed 11 --json
  value_seasoned.json: value lognormal_jumps.yaml --fixings closes.csv --as-of 2023-04-04 --json
  value_regional.json: >-
    value lognormal_jumps.yaml --fixings closes_regional.csv --column Schluß --date-order dmy
    --encoding cp1252 --decimal , --json
  value_new.json: value mixed_jumps.yaml --json
  value_forward.json: value mixed_jumps.yaml --as-of 2023-01-17 --json
  value_finished.json: value finished.yaml --fixings book.xlsx --sheet Closes --json

  # A Settle that holds no prices leaves Last as the closes.
  value_blank_settle.json: value finished.yaml --fixings closes_blank_settle.csv --json
  value_settlement_terms.json: value finished.yaml --fixings closes_settlement_terms.csv --json

  # A stamp that is midnight in UTC is a date, although New York is still on the day before.
  value_midnight_tokyo.json: value finished_new_york.yaml --fixings closes_midnight_tokyo.csv --json
  value_midnight_paris.json: value finished_new_york.yaml --fixings closes_midnight_paris.csv --json
  value_midnight_utc.json: value finished_new_york.yaml --fixings closes_midnight_utc.csv --json

  # Columns that make no complete jumps or payoffs are the user's own.
  price_own_words.csv: price sets_own_words.csv
  price_own_numbers.csv: price sets_own_numbers.csv
  price_own_payoff.csv: price sets_own_payoff.csv
  price_own_call.csv: price sets_own_call.csv

# Every target must exist, and the files of `planned` must be those of written/files.txt or more.
targets: [all, paper, figures, figure_1, figure_2, figure_3, figure_4, figure_5, figure_6, figure_7,
  figure_8, carry, tables, check, claims, report, notebooks, analyses, analysis_desk, analysis_set_1,
  analysis_set_2, analysis_unusual, analysis_zhu_lian, extensions]
planned: [all, extensions]
# Built for real: every table, and enough drawing to use the stored style.
built: [check, claims, carry, analyses, extensions]

# Patterns of places, as a failure prints them, whose numbers are held less tightly.
tolerances:
  "price_three_halves.csv/*": 1.0e-6 # Quadrature.
  "library.json/numerical/*": 1.0e-6 # Quadrature, or a grid.
  "value_*/sensitivities/*": 1.0e-6 # Finite differences.
  "library.json/trades/*/sensitivities/*": 1.0e-6
  "results/*/figure_data/*": 2.0e-9 # Rounded to ten digits.
  "tables/figure_data/*": 2.0e-9

# Places that must exist, but whose content may be corrected.
unpinned:
  - tables/claims.csv/rows
  - extensions/*/rows
  - tables/zhu_lian_table_3_1.csv/rows/*/printed_off_in_errors # Moves with the simulated value.
  - results/*/critical_values.csv/rows/*/meaning # Prose.
