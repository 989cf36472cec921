"""One parser reads a time alike in a cell, in a title and in an argument."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

from varswap import InputError
from varswap.files import clocks
from varswap.files.timestamps import find_timestamp, parse_date, parse_timestamp, read_timestamp

NEW_YORK = ZoneInfo("America/New_York")
MOMENT = datetime(2024, 6, 14, 13, 5, tzinfo=NEW_YORK)


@pytest.mark.parametrize(
    "text",
    [
        "2024-06-14 13:05",
        "2024-06-14T13:05:00",
        "2024-06-14 1:05 p.m.",
        "6/14/2024 1:05:00PM",
        "6/14/2024 01:05 PM -04:00",
        "14.06.2024 13:05",
        "14.06.2024, 13.05",
        "14.06.2024 19:05 Uhr MESZ",
        "2024-06-14 19:05 CEST",
        "2024-06-14 19:05 Europe/Berlin",
        "2024-06-14T19:05+02:00[Europe/Berlin]",
        "2024-06-14 13:05 EST",
        "2024-06-14T17:05:00.000Z",
        "2024-06-14 17:05:00 utc",
        "2024-06-14 13:05:00.00-04",
        "2024-06-14T13:05:00.0000000-04:00",
        "20240614T170500Z",
        "14JUN2024:13:05:00",
        "Fri, 14 Jun 2024 17:05:00 GMT",
        "Fri Jun 14 13:05:00 EDT 2024",
        "June 14, 2024 at 1:05 PM",
        "1718384700",
        "1718384700000",
        "45457.5451388889",
    ],
)
def test_a_cell_and_an_argument_give_the_same_moment(text):
    stamp = read_timestamp(text)
    assert stamp.moment(min(stamp.readings), NEW_YORK) == MOMENT
    assert parse_timestamp(text, home=NEW_YORK) == MOMENT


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
    ],
)
def test_a_title_in_any_language(text):
    assert find_timestamp(text).moment("dmy", NEW_YORK) == MOMENT


@pytest.mark.parametrize(
    "text", ["5121.84", "1,012.24", "12.50", "13:05", "^SPX 2304.92 -10.47", "2024-06-14 25:00"]
)
def test_what_is_no_timestamp(text):
    assert not read_timestamp(text).readings


def test_an_hour_without_minutes():
    assert parse_timestamp("2024-06-14 3 pm") == datetime(2024, 6, 14, 15)


def test_a_zone_is_never_dropped():
    with pytest.raises(InputError, match="zone IST is not known"):
        parse_timestamp("2024-06-14 22:35 IST", home=NEW_YORK)
    assert parse_timestamp("2024-06-14 22:35 IST", home=ZoneInfo("Asia/Kolkata")) == MOMENT


def test_arguments_of_any_type():
    for day in ("2024-06-14", 20240614, "June 14, 2024", pd.Timestamp("2024-06-14")):
        assert parse_timestamp(day) == parse_date(day) == date(2024, 6, 14)
    assert parse_timestamp(datetime(2024, 6, 14, 17, 5, tzinfo=UTC)) == MOMENT
    for bad in ("today", "06/07/2024", pd.NaT, "2024-06-14 25:00"):
        with pytest.raises(InputError, match="YYYY-MM-DD"):
            parse_timestamp(bad)


# Where each name is used. A name of summer time has a star, for July in the north and January in
# the south. The tz database has no German or French names, nor any for Singapore or South America.
ZONES = {
    "UTC": "UTC Z",
    "Europe/London": "GMT BST*",
    "Europe/Lisbon": "WET WEST*",
    "Europe/Berlin": "CET CEST* MEZ MESZ*",
    "Europe/Athens": "EET EEST* OEZ OESZ*",
    "Europe/Moscow": "MSK",
    "Africa/Johannesburg": "SAST",
    "America/New_York": "ET ET* EST EST* EDT* HNE HAE*",
    "America/Chicago": "CT CT* CST CDT*",
    "America/Denver": "MST MDT*",
    "America/Los_Angeles": "PT PT* PST PDT* HNP HAP*",
    "America/Sao_Paulo": "BRT",
    "America/Argentina/Buenos_Aires": "ART",
    "Pacific/Honolulu": "HST",
    "Pacific/Auckland": "NZST NZDT*",
    "Australia/Sydney": "AEST AEDT*",
    "Australia/Perth": "AWST",
    "Asia/Hong_Kong": "HKT",
    "Asia/Singapore": "SGT",
    "Asia/Jakarta": "WIB",
    "Asia/Seoul": "KST",
    "Asia/Tokyo": "JST",
}


@pytest.mark.parametrize("place", ZONES)
def test_a_named_zone_agrees_with_the_tz_database(place):
    seasons = [datetime(2024, month, 15, 13, 5, tzinfo=ZoneInfo(place)) for month in (1, 7)]
    winter, summer = sorted(seasons, key=datetime.utcoffset)
    for name in ZONES[place].split():
        moment = summer if name.endswith("*") else winter
        assert parse_timestamp(f"{moment:%Y-%m-%d %H:%M} {name.rstrip('*')}") == moment, name


def test_every_named_zone_is_held_to_the_tz_database():
    names = {name.rstrip("*") for names in ZONES.values() for name in names.split()}
    assert names == {*clocks._HOURS_AHEAD, *clocks._PLACES}
