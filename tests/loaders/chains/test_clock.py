from datetime import UTC, date, datetime

import pandas as pd
import pytest
from vendors import NEW_YORK

from varswap.calendars.hours import Hours
from varswap.loaders.chains.clock.cboe_download import last_quoted, time_in_title
from varswap.loaders.chains.clock.dates import read_given_time


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=NEW_YORK)


@pytest.mark.parametrize(
    "text",
    [
        "Date: June 14, 2024 at 1:05\u202fPM EDT",
        "Date: June 14, 2024, 10:05 AM PDT",
        "Jun 14 2024 @ 13:05 ET",
        "Date: 14 June 2024 at 1:05 pm GMT-4",
        "Date: 15 June 2024 at 03:05 GMT+10",
        "Date: 14 June 2024 at 22:35 GMT+5:30",
        "Date: 14. Juni 2024 um 19:05 MESZ",
        "Date: 14 juin 2024 à 13:05 UTC\u22124",
        "Date: 14 juin 2024 à 13 h 05 HAE",
        "Date: 14 de junio de 2024, 1:05 p.\xa0m. GMT-4",
        "Date: 14 de junho de 2024 às 13:05 GMT-4",
        "Date: 14 giugno 2024 alle ore 13:05 GMT-4",
        "Date: 14 июня 2024 г. в 13:05 GMT-4",
        "Date: 14. kesäkuuta 2024 klo 13.05 UTC-4",
        "Date: 2024. június 14. 13:05 GMT-4",
        "Date: 2024年6月14日 GMT-4 下午1:05",
        "Date: 2024년 6월 14일 오후 1:05 GMT-4",
        "Date: 15 June 2024 at 5:05 am NZST",
        "Date: 14 de junho de 2024 às 14:05 BRT",
        "14.06.2024 13:05",
        "2024-06-14 19:05:00+02:00",
    ],
)
def test_a_stamp_in_any_language(text):
    assert time_in_title(text, None) == at("2024-06-14 13:05")


@pytest.mark.parametrize(
    "text", ["06/07/2024 13:05", "14 June 2024 at 13:05 IST", "^SPX (S&P 500 Index) 2304.92 -10.47"]
)
def test_an_ambiguous_stamp_is_not_guessed(text):
    assert time_in_title(text, None) is None


@pytest.mark.parametrize(
    ("download", "quotes"),
    [
        ("2024-06-14 13:05", "2024-06-14 13:05"),
        ("2024-06-14 21:00", "2024-06-14 16:15"),
        ("2024-06-16 13:05", "2024-06-14 16:15"),
        ("2024-06-17 07:00", "2024-06-14 16:15"),
        ("2024-06-18 00:00", "2024-06-17 16:15"),
        ("2024-06-19 12:00", "2024-06-18 16:15"),
        ("2024-11-30 12:00", "2024-11-29 13:15"),
    ],
)
def test_a_shut_market_shows_its_last_close(download, quotes):
    assert last_quoted(at(download)) == at(quotes)


def test_a_download_at_midnight_keeps_its_time():
    assert time_in_title("Date: June 18, 2024 at 12:00 AM EDT", None) == at("2024-06-18 00:00")


def read_as_of(value):
    return read_given_time("as_of", value, None, Hours())


def test_as_of():
    for day in ("2024-06-14", 20240614, "June 14, 2024", pd.Timestamp("2024-06-14")):
        assert read_as_of(day) == date(2024, 6, 14)
    for time in ("2024-06-14T13:05", datetime(2024, 6, 14, 17, 5, tzinfo=UTC)):
        assert read_as_of(time) == at("2024-06-14 13:05")
    for bad in ("today", "06/07/2024", pd.NaT, "2024-06-14 25:00"):
        with pytest.raises(ValueError, match=r"^as_of: .*YYYY-MM-DD"):
            read_as_of(bad)
