market: ../../../chain_yfinance.parquet
model: heston
as_of: 2024-06-14
rate: 0.04
label: The desk's market
maturity: 1/4
n: 13
