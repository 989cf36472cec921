market: ../../../chain_own_headings.csv
as_of: 2024-06-14
calendar: XETR
expiry: 2024-08-14
forward: 4020.11
maturity: 1/6
fields: {expiry: Vence, strike: Ejercicio, bid: Compra, ask: Venta}
