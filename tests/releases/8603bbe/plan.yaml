# The arguments of `varswap`, under the name of the file in written/ that holds its output.
# What earlier releases already did is held by their plans.
commands:
  price_rough.csv: price rough.csv --field gamma=xi
  price_rough.json: >-
    price --model rough_heston --v0 0.0625 --kappa 0.9 --theta 0.048 --gamma 0.35 --rho -0.55
    --hurst 0.3 --maturity 0.5 --n 126 --json

  value_fields.csv: >-
    value book.csv --fixings closes.csv --field strike=K --field closes.symbol=Valor
    --field date=Dia --field close=Cierre --format csv

  # Each chain is quoted far into both wings, so that its strikes owe little to extrapolation.
  market_plain.json: market chain.csv --json
  market_own_headings.json: >-
    market chain_own_headings.csv --as-of 2024-06-14 --calendar XETR --field expiry=Vence
    --field strike=Ejercicio --field bid=Compra --field ask=Venta --json
  market_mirrored.json: market chain_mirrored.csv --as-of 2024-06-14 --expiry 2024-08-14 --json
  market_puts.json: >-
    market chain_puts.csv --as-of 2024-06-14 --expiry 2024-08-14 --forward 4020.11 --rate 4% --json
  market_matrix.json: market chain_matrix.csv --json
  market_records.json: market chain_records.json --as-of 2024-06-14 --json
  today/portfolio.csv: market chain.csv -o today

  marked_new.json: >-
    value new.yaml --market chain_puts.csv --as-of 2024-06-14 --calendar XNYS --expiry 2024-08-14
    --forward 4020.11 --rate 4% --json
  marked_seasoned.json: >-
    value seasoned.yaml --fixings closes.csv --symbol AAA --field closes.symbol=Valor
    --date-column Dia --column Cierre --market chain.csv --json

  # What the release wrote is itself input.
  again_rough.csv: price written/price_rough.csv --field gamma=xi

# Every target must exist, and the files of `planned` must be those of written/files.txt or more.
# What `rule_graph` writes illustrates the README and is no result, so it is not planned.
targets: [rule_graph]
planned: [paper, claims, article, report, analyses, extensions, my_gap, --configfile, more.yaml]

# Patterns of places, as a failure prints them, whose numbers are held less tightly.
tolerances:
  "*_rough.*": 1.0e-8 # Quadrature.
  "library.json/rough/*": 1.0e-8
  "*sensitivit*": 1.0e-3 # Finite differences.
  "today/*": 1.0e-6 # Prices by parity.
  "library.json/portfolio/*": 1.0e-6
  # These leave room for better wings: 0.02 points on a strike of 20.
  "market_*": 1.0e-3
  "marked_*": 1.0e-3
  "library.json/market/*": 1.0e-3
  # Small differences of such numbers.
  "*excess*": 2.0e-2
  "marked_*/correction*": 2.0e-2

# Places that must exist, but whose content may be corrected.
unpinned:
  - "*.json/notes" # Prose.
  - "*.json/warnings"
  - "*.json/units"
  - "*/message"
  - library.json/error/source
  - "*/correction_model"
  - "*/wing_allowance" # An estimate of our own error.
  - "*/wing_share" # It rests on the extrapolation alone.
