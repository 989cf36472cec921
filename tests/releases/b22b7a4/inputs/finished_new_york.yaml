start: 2023-03-28
end: 2023-04-05
calendar: XNYS
strike: 18
vega_notional: 75000
cap: 2.5
