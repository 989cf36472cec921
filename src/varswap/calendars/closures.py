"""The days on which an exchange shut at short notice: storms, attacks, failures and mourning.

exchange_calendars keeps these in one list with planned holidays that follow no rule, such as lunar
ones. These are the entries of version 4.13 that had such a cause, mostly as its comments tell.
"""

from datetime import date

_US_MOURNING = (
    "1963-11-25 1968-04-09 1969-03-31 1972-12-28 1973-01-25 1994-04-27 2004-06-11 2007-01-02 "
    "2018-12-05 2025-01-09"
)
# A slash joins the first and the last day of a closure.
UNPLANNED = {
    "ASEX": "2008-03-04/2008-03-05 2015-06-29/2015-07-31",
    "CMES": _US_MOURNING,
    "IEPA": f"{_US_MOURNING} 2012-10-29",
    "XASX": "2022-09-22",
    "XBDA": "2022-09-19",
    "XBUE": "2002-01-07/2002-01-16 2002-04-22/2002-04-26",
    "XCBF": f"{_US_MOURNING} 2012-10-29/2012-10-30",
    "XDUB": "2018-03-02",
    "XHKG": (
        "1970-07-16 1970-09-14 1971-07-22 1973-07-17 1975-10-14 1978-07-26/1978-07-27 1979-08-02 "
        "1980-05-21 1980-07-22 1981-07-06/1981-07-07 1983-09-09 1985-06-24 1987-10-20/1987-10-23 "
        "1992-07-22 1993-09-17 1999-09-16 2001-07-06 2001-07-25 2008-08-06 2008-08-22 2011-09-29 "
        "2013-08-14 2016-08-02 2016-10-21 2017-08-23 2020-10-13 2021-10-13 2023-07-17 2023-09-01 "
        "2023-09-08 2024-09-06"
    ),
    "XIDX": "2008-10-09/2008-10-10",
    "XIST": "2003-11-21 2004-01-23 2023-02-08/2023-02-14",
    "XKAR": "2011-10-24",
    "XKLS": "2008-07-03",
    "XLJU": "2023-08-14",
    "XLON": "2022-09-19",
    "XMOS": "2008-10-10 2008-10-27",
    "XNYS": (
        f"{_US_MOURNING} 1969-02-10 1977-07-14 1985-09-27 2001-09-11/2001-09-14 "
        "2012-10-29/2012-10-30"
    ),
    "XNZE": "2022-09-26",
    "XPHS": "2011-09-27 2012-08-07 2014-07-16 2014-09-19 2014-12-08 2017-09-12",
    "XPRA": "2002-08-14",
    "XSHG": "2020-01-31",
    "XTAI": (
        "2002-09-06 2004-08-24/2004-08-25 2004-10-25 2005-07-18 2005-08-05 2007-09-18 2008-07-28 "
        "2008-09-29 2009-08-07 2012-08-02 2013-08-21 2014-07-23 2015-07-10 2015-09-29 2016-07-08 "
        "2016-09-27/2016-09-28 2019-08-09 2019-09-30 2023-08-03 2024-07-24/2024-07-25 "
        "2024-10-02/2024-10-03"
    ),
    "XTKS": "2020-10-01",
    "XTSE": "2001-09-11/2001-09-12",
    "XWAR": "2005-04-08",
}


def unplanned_days(code: str) -> set[date]:
    """Weekdays only."""
    days: set[date] = set()
    for span in UNPLANNED.get(code, "").split():
        first, last = (date.fromisoformat(text).toordinal() for text in (span[:10], span[-10:]))
        days.update(map(date.fromordinal, range(first, last + 1)))
    return {day for day in days if day.weekday() < 5}
