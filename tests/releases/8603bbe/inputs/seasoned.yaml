start: 2024-06-10
end: 2024-09-06
calendar: XNYS
strike: 10
vega_notional: 40000
day_count: ACT/365F
