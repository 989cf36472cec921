start: 2024-06-14
end: 2024-08-14
calendar: XNYS
strike: 10
vega_notional: 40000
day_count: ACT/365F
