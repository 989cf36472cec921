from datetime import date, datetime, timedelta

import openpyxl
import pandas as pd
import pytest

import varswap as vs
from varswap.loaders.closes import Reading, read_fixings

EXPECTED = {date(2024, 2, 12): 1021.5, date(2024, 2, 13): 998.25}


pytestmark = pytest.mark.filterwarnings("error")


def closes_of(source, symbol=None, zones=(), **reading):
    return read_fixings(source, Reading(**reading)).closes(symbol, zones)


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "closes.csv").write_text(text, encoding="utf-8")
        return tmp_path / "closes.csv"

    return save


@pytest.fixture
def read(saved):
    return lambda text, **how: closes_of(saved(text), **how).by_date


def table(heading, row, footer=""):
    """The row once for each expected close."""
    rows = [
        row.format(
            d=day, c=close, n=n, de=str(close).replace(".", ","), other=50.5 + n,
            before=day - timedelta(7), serial=45333 + n, unix=1707609600 + 86400 * n,
        )
        for n, (day, close) in enumerate(EXPECTED.items(), start=1)
    ]  # fmt: skip
    return "\n".join([*filter(None, [heading]), *rows, footer])


@pytest.mark.parametrize(
    "text",
    [
        "Date,Open,Adj Close,Close\n2024-02-12,1,2,1021.5\n2024-02-13,1,2,998.25\n",
        'Date,Close/Last,Volume\n02/13/2024,$998.25,1\n02/12/2024,"$1,021.50",1\n',
        '"Date","Price","Vol."\n"Feb 13, 2024","998.25",""\n"Feb 12, 2024","1,021.50",""\n',
        "Index\n\nDatum;Close\n12.02.24;1.021,50\n13.02.24;998,25\n",
        "observation_date,Last\n2024-02-09,.\n2024-02-12,1021.5\n2024-02-13,998.25\n",
        "Price,Close,High\nTicker,X,X\nDate,,\n2024-02-12,1021.5,1\n2024-02-13,998.25,1\n",
        ",close\n2024-02-12 00:00:00-05:00,1021.5\n2024-02-13T16:00:00Z,998.25\n",
        "date,close\n20240212,1021.5\n20240212,1021.5\n45335,998.25\n",
        'date,close\n12-Feb-24,1021.5\n"Tuesday, 13th February 2024",998.25\n',
        "Date,Close*,Adj Close**\n2024-02-12,1021.5,1\n2024-02-13,998.25,1\n*Adjusted for splits\n",
        "<TICKER>,<DATE>,<TIME>,<CLOSE>\nX,20240212,0,1021.5\nX,20240213,0,998.25\n",
    ],
    ids=lambda text: text[:20],
)
def test_closes_as_they_are_downloaded(read, text):
    assert read(text) == EXPECTED


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Date", "Close"], [datetime(2024, 2, 12), 1021.5], [date(2024, 2, 13), 998.25]):
        book.active.append(row)
    book.save(tmp_path / "closes.xlsx")
    assert read_fixings(tmp_path / "closes.xlsx", Reading()).closes().by_date == EXPECTED


def test_ambiguous_dates_need_the_option(read):
    text = "date,close\n01/01/2024,1\n01/02/2024,2\n"
    with pytest.raises(ValueError, match=r"row 3, column date: .*date_order='dmy'"):
        read(text)
    assert read(text, date_order="dmy")[date(2024, 2, 1)] == 2
    assert read(text, date_order="mdy")[date(2024, 1, 2)] == 2
    text = "date,close\n24/02/12,1021.5\n24/02/13,998.25\n"
    with pytest.raises(ValueError, match=r"2012-02-24 or 2024-02-12; give .*date_order='ymd'"):
        read(text)
    assert read(text, date_order="ymd") == EXPECTED


def test_a_close_that_a_comma_has_split(read):
    rows = "2024-02-12,5,121.84\n2024-02-13,5,053.17\n"
    with pytest.raises(ValueError, match=r"row 2, column Close: if 5,121\.84 is one number"):
        read(f"Date,Close,\n{rows}")
    with pytest.warns(UserWarning, match="put it in quotes"):
        read(f"Date,Close,Volume\n{rows}")


def test_another_column(read):
    text = "Date,SPX,NDX\n2024-02-12,1,2\n"
    with pytest.raises(ValueError, match="give column="):
        read(text)
    assert read(text, column="ndx") == {date(2024, 2, 12): 2}
    with pytest.warns(UserWarning, match="the column SPX is read as closes"):
        assert read("Date,SPX\n24-Feb-12,1\n", date_order="ymd") == {date(2024, 2, 12): 1}
    with pytest.warns(UserWarning, match="the column Adj Close is read as closes"):
        read("Effective date,Open,Adj Close\n2024-02-12,1,2\n")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2024-02-30,1", "no row has a date and a number; it begins .*2024-02-30"),
        ("13/02/2024,1\n02/14/2024,1", "row 3, column date: .* not a date in the order dmy"),
        ("2024-02-12,0", "row 2, column close: a close must be above 0"),
        ("2024-02-12,high", "row 2, column close: 'high' is not a number"),
        ("2024-02-12,1\n2024-02-12,2", "row 3, column close: 2024-02-12 has two closes"),
        ('2024-02-12,"1,021"', "give decimal="),
        ("", "no closes"),
    ],
)
def test_refusals(read, rows, message):
    with pytest.raises(ValueError, match=message):
        read(f"date,close\n{rows}\n")


LAYOUTS = {
    "Bloomberg": ("Start Date,2/12/2024\nEnd Date,2/13/2024\n\n,B Index\nDates,PX_LAST", "{d},{c}"),
    "a quote above": ("2024-02-14,7\nDate,Close", "{d},{c}"),
    "a date above": ("2024-02-14\nJour,Clôture", "{d},{c}"),
    "a loose quote mark": ('"B" index\nDate,Close', "{d},{c}"),
    "a field above": ("Field,Close\nDate,Open,Close", "{d},{other},{c}"),
    "a footer": ("Date,Close", "{d},{c}", "Average,1009.9\n\nSource: us, them, others\n"),
    "no heading": ("", "{d},{c}"),
    "reset index": (",Date,Close,Volume\n,,^B,^B", "{n},{d},{c},45000"),
    "Stooq": ("Data,Otwarcie,Zamknięcie,Wolumen", "{d},{other},{c},{unix}"),
    "Euronext": ('"History"\nDate;Last;Close;Turnover', "{d};{other};'{c};7;8.5"),
    "a short heading": ("Date,Close,Volume", "{d},{c},7,8.5"),
    "trailing commas": ("Date,Close", "{d},{c},,"),
    "R, dates twice": ('"Index","Close"', '"{d}","{d}",{c}'),
    "R, numbered": ('"Date","Open","Close"', '"{n}",{d},{other},{c}'),
    "R, quantmod": ('"B.Open" "B.Close" "B.Adjusted"', '"{d}" {other} {c} 3'),
    "R, csv2": ('"";"Date";"Close"', '"{n}";{d};{de}'),
    "aligned": ("Date         Close", "{d}   {c}"),
    "seconds": ("time,open,close,Volume", "{unix},{other},{c},{unix}"),
    "milliseconds": ("open_time,close,close_time", "{unix}000,{c},{unix}999"),
    "microseconds": ("t,close", "{unix}000000,{c}"),
    "serials with times": ("When,Close", "{serial}.6667,{c}"),
    "a currency": ("Datum;Schluss", "{d};{de} EUR"),
    "dates last": ("Close,Date", "{c},{d}"),
    "an expiry": ("Date,Open,Expiry,Close", "{d},{other},{before},{c}"),
    "a settlement": ("Value Date,Trade Date,Close", "{before},{d},{c}"),
    "a download": ("Date,Open,As of,Close", "{d},{other},2024-03-01,{c}"),
    "CRSP": ("PERMNO,date,TICKER,PRC,VOL", "59328,{d:%Y%m%d},B,{c},20240101"),
    "a time column": ("Date\tTime\tClose", "{d:%Y.%m.%d}\t00:00\t{c}"),
    "a time and commas": ("Zeit;Schluss", "{d:%d.%m.%Y} 17:30;{de}"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(read, name):
    assert read(table(*LAYOUTS[name])) == EXPECTED


SIDE_BY_SIDE = "{before},{other},,{d},{c}"
TWO_TICKERS = "Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,", "{d},{other},{c},1,2"
SEVERAL = {
    "side by side": (",A Index,,,B Index", SIDE_BY_SIDE),
    "names above dates": ("A Index,,,B Index,\nDate,PX_LAST,,Date,PX_LAST", SIDE_BY_SIDE),
    "names alone": ("A,,,B,", SIDE_BY_SIDE),
    "unlike names": ("A,,,B,\nDate,Close,,Date,Last", SIDE_BY_SIDE),
    "serials": (",A,,B", "{before},{other},{serial},{c}", "2024-02-14,3"),
    "yfinance": TWO_TICKERS,
    "merged": (",A,,B,\nDate,Open,Close,Open,Close", "{d},1,{other},2,{c}"),
    "flattened": ("Date,A.Close,B.Open,B.Close", "{d},{other},2,{c}"),
    "H.10": (
        "Series,A,B\nMultiplier:,1,1\nTime Period,X.A,X.B",
        "{d},{other},{c}",
        "2024-02-19,ND,ND",
    ),
    "long": ("Symbol,Date,Close", "A,{d},{other}\nB,{d},{c}"),
    "long, in any words": ("Datum;Wert;Schluss", "{d};A;7\n{d};B;{de}"),
    "long, no heading": ("", "A,{d},{other}\nB,{d},{c}"),
    "long, merged": ("Ticker,Date,Close\nA,2024-02-12,1\n,2024-02-13,2\nB,2024-02-09,", ",{d},{c}"),
}


@pytest.mark.parametrize("name", SEVERAL)
def test_one_of_several_securities_is_never_picked_in_silence(read, name):
    text = table(*SEVERAL[name])
    assert read(text, symbol="b") == EXPECTED
    with pytest.raises(ValueError, match=r"A.*B.*; give .*(symbol|column)="):
        read(text)
    with pytest.raises(ValueError, match=r"no security C; it holds .*A.*B"):
        read(text, symbol="C")


def test_securities_by_number_and_in_turn(read):
    text = table("PERMNO,date,PRC", "59328,{d:%Y%m%d},{c}\n59330,{d:%Y%m%d},-3")
    assert read(text, symbol=59328) == EXPECTED
    with pytest.raises(ValueError, match="PERMNO holds 59328, 59330; give one of them as symbol="):
        read(text)
    with pytest.warns(UserWarning, match="B1, B2, which are read as one"):
        assert read(table("Ticker,Date,Close", "B{n},{d},{c}")) == EXPECTED


def test_a_column_by_any_heading_or_by_position(read):
    for column in ("B", "Close B", 3, "3"):
        assert read(table(*TWO_TICKERS), column=column) == EXPECTED
    assert set(read(table(*TWO_TICKERS), column="Open", symbol="B").values()) == {2}
    klines = table("", "{unix}000,1,2,3,{c},9,{unix}999,{unix}")
    assert read(klines, column=5) == EXPECTED
    with pytest.raises(ValueError, match=r"5 \(1021.5, ...\).*give column="):
        read(klines)
    with pytest.raises(ValueError, match=r"no column 9 among 2 \(Close A\), 3 \(Close B\)"):
        read(table(*TWO_TICKERS), column=9)


def test_a_name_above_dates_is_no_date_of_payment(read):
    assert read(table("A,,,Pay Corp,", SIDE_BY_SIDE), column=5) == EXPECTED


def test_prices_that_look_like_dates(read):
    text = "Date,Open,High,Close\n2024-02-12,45334,45335,45336\n2024-02-13,45335,45337,45338\n"
    assert read(text) == dict(zip(EXPECTED, [45336, 45338], strict=True))
    assert read("45334,45400\n45335,45401\n") == dict(zip(EXPECTED, [45400, 45401], strict=True))


@pytest.mark.parametrize(
    ("heading", "row"),
    [("From,To,Close", "{before},{d},{c}"), ("A,One,Close,To", "{other},{before},{c},{d}")],
)
def test_doubtful_dates_need_the_option(read, heading, row):
    with pytest.raises(ValueError, match=r"\(To\); give date_column="):
        read(table(heading, row))
    assert read(table(heading, row), date_column="to") == EXPECTED


@pytest.mark.parametrize(
    ("zone", "stamp"),
    [
        ("Europe/Berlin", "2024-02-11 23:00:00+00:00"),
        ("Europe/Berlin", "1707692400"),
        ("Europe/Berlin", "20240211T230000Z"),
        ("Europe/Berlin", "2024-02-12T16:30:00.000Z"),
        ("Europe/Berlin", "2024-02-12 00:00:00+09:00"),
        ("America/New_York", "2024-02-12T00:00:00Z"),
        ("America/New_York", "2024-02-13 06:00+0900"),
        ("Asia/Tokyo", "Feb 11, 2024 3:00 PM UTC"),
        ("Asia/Tokyo", "2024-02-12 15:00"),
        ("Australia/Sydney", "2024-02-11 23:00Z"),
    ],
)
def test_a_stamp_belongs_to_a_day_of_the_exchange(read, zone, stamp):
    assert read(f'Date,Close\n"{stamp}",1\n', zones=(zone,)) == {date(2024, 2, 12): 1}


@pytest.mark.parametrize(
    ("zone", "stamp"),
    [
        ("Europe/London", "2024-02-12 23:00Z"),
        ("America/Chicago", "2024-02-12 05:00Z"),
        ("Asia/Tokyo", "2024-02-12 21:00Z"),
        ("Europe/Berlin", "2024-02-12 23:00"),
    ],
)
def test_a_stamp_whose_day_is_in_doubt(read, zone, stamp):
    with pytest.warns(UserWarning, match=f"is read as 2024-02-12, but in {zone} it could mean"):
        read(f"Date,Close\n{stamp},1\n", zones=(zone,))


TRADE = {"start": "2024-02-12", "end": "2024-02-13", "calendar": "XETR", "strike": 20}
TRADE |= {"vega_notional": 1}


@pytest.mark.parametrize("cell", ["0", "-3", "#N/A N/A", "ND", "#VALUE!", "1,005.5", "1\n{},2"])
def test_a_bad_cell_matters_only_on_a_day_that_is_needed(saved, cell):
    def with_bad(day):
        return saved(table("Date,Close", "{d},{c}", f"{day},{cell.format(day)}\n"))

    assert vs.value_trade(TRADE, with_bad("2024-02-14")) == vs.value_trade(TRADE, EXPECTED)
    with pytest.raises(ValueError, match="2024-02-09"):
        vs.value_trade(TRADE | {"start": "2024-02-09"}, with_bad("2024-02-09"))


def test_a_bad_date_is_named(read):
    with pytest.warns(UserWarning, match="row 4, column Date: '2024-02-30' is not a date"):
        assert read(table("Date,Close", "{d},{c}", "2024-02-30,1\n")) == EXPECTED


def test_other_columns_tell_the_decimal_mark(read):
    text = '"Fecha","Último","% var."\n"13.02.2024","10,074","-0,08%"\n'
    assert read(text) == {date(2024, 2, 13): 10.074}


def test_series_and_frames(tmp_path):
    series = pd.Series(EXPECTED.values(), pd.DatetimeIndex(list(EXPECTED), name="Date"))
    in_utc = series.tz_localize("Europe/Berlin").tz_convert("UTC")
    wide = pd.concat(
        {("Close", "A"): series / 2, ("Close", "B"): in_utc.set_axis(series.index)}, axis=1
    )
    long = wide["Close"].rename_axis(columns="Ticker").stack().rename("Close")
    expected = vs.value_trade(TRADE, EXPECTED)
    frame = in_utc.to_frame("Close").assign(Volume=45334)
    frame.to_parquet(tmp_path / "closes.parquet")
    singles = in_utc, in_utc.to_dict(), series.to_period("D"), frame, frame.reset_index()
    for source in (*singles, frame.convert_dtypes(), tmp_path / "closes.parquet"):
        assert vs.value_trade(TRADE, source) == expected
    wide.to_excel(tmp_path / "closes.xlsx")
    several = (
        wide,
        wide.swaplevel(axis=1),
        wide.reset_index(),
        wide["Close"],
        long,
        long.reset_index(),
    )
    for source in (*several, tmp_path / "closes.xlsx"):
        assert vs.value_trade(TRADE, source, symbol="B") == expected
        with pytest.raises(ValueError, match=r"A.*B.*; give"):
            vs.value_trade(TRADE, source)
    assert vs.value_trade(TRADE, wide, column=2) == expected
    assert closes_of({}).by_date == closes_of(series * float("nan")).by_date == {}


@pytest.mark.parametrize(
    "heading", ["Date,Low,Close", "Date,Low,Close (USD)", "Datum,Tief,Schluss"]
)
@pytest.mark.parametrize("symbol", ["SPX", "LOW"])
def test_a_file_that_names_no_security_serves_a_symbol(read, heading, symbol):
    assert read(table(heading, "{d},{other},{c}"), symbol=symbol) == EXPECTED


@pytest.mark.parametrize(
    "heading", ["Date,NDX", "Date,NDX Close", "Date,Close (NDX)", "NDX Index,\nDate,Close"]
)
def test_a_file_that_names_another_security_is_refused(read, heading):
    with pytest.raises(ValueError, match="no security SPX"):
        read(table(heading, "{d},{c}"), symbol="SPX")


def test_a_file_that_names_no_security_cannot_serve_two(saved):
    fixings = read_fixings(saved(table("Date,Close", "{d},{c}")), Reading())
    assert fixings.closes("SPX").by_date == fixings.closes("spx").by_date == EXPECTED
    with pytest.raises(ValueError, match="cannot serve both SPX and NDX"):
        fixings.closes("NDX")


@pytest.mark.parametrize("official", ["Settle", "Official Close"])
def test_the_official_price_comes_before_the_last(read, official):
    text = table(f"Date,Last,{official}", "{d},1000,{c}")
    with pytest.warns(vs.DataWarning, match=f"{official} is read as closes, but Last .*column="):
        assert read(text) == EXPECTED
    assert read(text, column=official) == EXPECTED


@pytest.mark.parametrize("cell", ["1.00{n},25", "1,00{n}.25", "1 00{n},25"])
def test_a_price_just_above_a_thousand_is_no_date(read, cell):
    closes = read(table("Date;Open;Close", "{d};{other};" + cell))
    assert list(closes.values()) == [1001.25, 1002.25]


def test_a_long_table_s_symbol_may_leave_out_its_kind(read):
    text = table("date,ticker,close", "{d},SPX Index,{c}\n{d},NDX Index,{other}")
    assert read(text, symbol="SPX") == EXPECTED
    with pytest.raises(ValueError, match="no security SPX"):
        read(text.replace("NDX Index", "SPX Equity"), symbol="SPX")


@pytest.mark.parametrize("pair", ["Last,Settle", "PX_LAST,PX_SETTLE", "Price,Official Close"])
@pytest.mark.parametrize("cell", ["", "T+2", "#N/A N/A", "0", "2", "{before}", "{before:%Y%m%d}"])
def test_a_settlement_that_holds_no_prices_is_passed_over(read, pair, cell):
    text = table(f"Date,{pair}", "{d},{c}," + cell)
    assert read(text) == read(text, symbol="SPX") == EXPECTED


@pytest.mark.parametrize("last", ["{c}", ""])
def test_a_settlement_that_no_last_price_contradicts_needs_no_warning(read, last):
    assert read(table("Date,Last,Settle", "{d}," + last + ",{c}")) == EXPECTED


def test_a_few_settlements_do_not_displace_the_last_prices(read):
    text = "Date,Last,Settle\n2024-02-12,10,\n2024-02-13,11,\n2024-02-14,12,12.5\n"
    with pytest.warns(vs.DataWarning, match="Last is read as closes, but Settle holds other"):
        assert list(read(text).values()) == [10, 11, 12]


def test_each_security_has_its_own_choice_of_settlement(read):
    text = table("Date,Ticker,Last,Settle", "{d},A,{c},\n{d},B,,{c}\n{d},C,7,7\n{d},D,8,8")
    assert read(text, symbol="A") == read(text, symbol="B") == EXPECTED


NEW_YORK = ("America/New_York",)


@pytest.mark.parametrize("zone", ["America/New_York", "America/Chicago", "Asia/Tokyo"])
@pytest.mark.parametrize("clock", ["09:00+09:00", "01:00+01:00", "05:30+05:30", "01:00 CET"])
def test_midnight_in_utc_is_a_date(read, zone, clock):
    assert read(table("Date,Close", "{d} " + clock + ",{c}"), zones=(zone,)) == EXPECTED


@pytest.mark.parametrize(
    ("stamps", "days"),
    [
        (["02-11 19:00-05:00", "02-12 19:00-05:00"], ["02-12", "02-13"]),  # From a Sunday.
        (["02-15 19:00-05:00", "02-16 19:00-05:00"], ["02-15", "02-16"]),  # To a Friday.
        (["03-06 19:00-05:00", "03-11 20:00-04:00"], ["03-07", "03-12"]),
        (["03-06 19:00-05:00", "03-11 19:00-04:00"], ["03-06", "03-11"]),
    ],
)
def test_the_column_tells_an_evening_from_midnight_in_utc(read, stamps, days):
    text = "Date,Close\n" + "".join(f"2024-{stamp},1\n" for stamp in stamps)
    assert [f"{day:%m-%d}" for day in read(text, zones=NEW_YORK)] == days


def test_an_evening_that_may_be_midnight_in_utc_is_read_as_written(read):
    with pytest.warns(vs.DataWarning, match="could mean 2024-02-13"):
        assert read(table("Date,Close", "{d} 19:00-05:00,{c}"), zones=NEW_YORK) == EXPECTED


@pytest.mark.parametrize("stamp", ["2024-02-13 6:00 a.m. JST", "2024-02-12 16:00 XYZ"])
def test_a_named_zone_counts_if_it_is_known(read, stamp):
    assert read(f"Date,Close\n{stamp},1\n", zones=NEW_YORK) == {date(2024, 2, 12): 1}


def test_any_column_may_be_named_as_a_field(read):
    text = table("From,To,Wert,Bid,Mid", "{before},{d},A,1,2\n{before},{d},B,3,{c}")
    fields = {"date": "To", "Close": "mid", "symbol": "Wert"}
    assert read(text, symbol="B", fields=fields) == EXPECTED
    with pytest.raises(vs.InputError, match="the fields are date, close, symbol"):
        read(text, fields={"price": "Mid"})
    with pytest.raises(vs.InputError, match="both Bid and mid are named"):
        read(text, column="Bid", fields=fields)


def test_a_refusal_holds_its_place(saved):
    path = saved("Date,Last\n2024-02-12,high\n")
    with pytest.raises(vs.InputError) as caught:
        closes_of(path)
    assert (caught.value.source, caught.value.row, caught.value.field) == (str(path), 2, "close")


def test_other_columns_tell_that_a_full_stop_groups_thousands(read):
    text = '"Data","Último","Var%"\n"13.02.2024","141.264","0,24%"\n'
    assert read(text) == {date(2024, 2, 13): 141_264}


def test_a_parquet_index_that_counts_rows_is_not_the_closes(tmp_path):
    frame = pd.DataFrame({"date": list(EXPECTED), "SPX": EXPECTED.values()})
    frame.rename_axis("id").to_parquet(tmp_path / "closes.parquet")
    with pytest.warns(vs.DataWarning, match="the column SPX is read as closes"):
        assert closes_of(tmp_path / "closes.parquet").by_date == EXPECTED


@pytest.mark.parametrize("heading", ["Settle", "Final Settlement Price", "EDSP"])
def test_a_lone_settlement_price_beside_the_closes_gets_a_warning(read, heading):
    text = f"Date,Close,{heading}\n2024-02-12,10,\n2024-02-13,11,\n2024-02-14,12,12.5\n"
    with pytest.warns(vs.DataWarning, match=f"but {heading} holds other.*final settlement price"):
        assert list(read(text).values()) == [10, 11, 12]
    assert read(text, column="Close") == read(text.replace("12.5", "12"))


def test_a_title_makes_no_column_a_settlement_or_an_adjusted_close(saved):
    text = table("Official adjusted prices\nDate,Open,Close,Prior Settle", "{d},1000,{c},1001")
    closes = closes_of(saved(text))
    assert (closes.by_date, closes.adjusted) == (EXPECTED, {})


@pytest.mark.parametrize(
    "heading", ["Cerrar/último", "Schluss / Letzter", "Fechar", "Last/Closing"]
)
def test_a_heading_made_of_words_for_a_close(read, heading):
    text = table(f"Fecha,Abrir,{heading},Cierre ajustado", "{d},{other},{c},{other}")
    assert read(text) == read(text, symbol="IBEX") == EXPECTED


@pytest.mark.parametrize("heading", ["Precio de cierre", "Dernier cours", "Last Trade"])
def test_a_heading_with_one_such_word_gets_a_warning(read, heading):
    with pytest.warns(vs.DataWarning, match=f"{heading} is read as closes"):
        assert read(table(f"Date,Last Volume,{heading}", "{d},{other},{c}")) == EXPECTED
