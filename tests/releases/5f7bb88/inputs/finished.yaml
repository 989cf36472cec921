start: 2024-06-10
end: 2024-06-14
calendar: XNYS
strike: 18
vega_notional: 40000
