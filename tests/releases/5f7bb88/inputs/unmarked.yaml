start: 2024-06-10
end: 2024-08-16
calendar: XNYS
strike: 18
vega_notional: 40000
day_count: ACT/365F
