"""Which days and hours exchanges trade on, and how days become years.

`exchanges` loads one exchange's days, and `closures` lists those that it lost at short notice.
`calendar` joins exchanges into a contract's calendar. `new_york` has the hours of index options,
and `hours` is the clock of a chain on any exchange.
"""
