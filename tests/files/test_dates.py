from datetime import date

import pytest
from babel.dates import format_date

from varswap.files.dates import date_readings
from varswap.files.timestamps import parse_date


@pytest.mark.parametrize(
    "language", ["de", "de_AT", "fr", "es", "it", "pt", "nl", "pl", "cs", "sv", "fi", "ru"]
)
@pytest.mark.parametrize("pattern", ["d MMMM y", "dd-MMM-yy", "EEE d MMM y", "long", "full"])
def test_every_month_in_other_languages(language, pattern):
    for month in range(1, 13):
        day = date(2024, month, 12)
        assert parse_date(format_date(day, pattern, language)) == day


@pytest.mark.parametrize(
    "text", ["12. Mrz 2024", "12 MARZ 2024", "mar. 12 mars 2024", "Di, 2024-03-12", "2024年3月12日"]
)
def test_dates_as_typed(text):
    assert parse_date(text) == date(2024, 3, 12)


@pytest.mark.parametrize("text", ["12 jui 2024", "Stand 12 März 2024", "12 things 2024", "1.23M"])
def test_what_is_no_date(text):
    assert date_readings(text) == {}
