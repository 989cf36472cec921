"""Whether two names can be those of one underlying, as vendors and term sheets spell them."""

import re

# An index's tickers, titles and option roots. A mini contract has the returns of its index.
_INDICES = (
    "SPX SPXW SPXQ SPXPM GSPC INX SP500 SANDP500 SNP500 SPX500 STANDARDPOORS500 US500 XSP NANOS",
    "NDX NDXP NASDAQ100 NAS100 US100 XND NQX MNX",
    "RUT RUTW RUTQ RTY RUSSELL2000 US2000 MRUT",
    "DJX DJXW DJI DJIA INDU DOW30 DOWJONES DOWJONESINDUSTRIALAVERAGE US30",
    "OEX XEO SP100",
    "VIX VIXW",
    "SX5E STOXX50E STOXX50 EUROSTOXX50 ESTX50 OESX",
    "DAX GDAXI DAX30 DAX40 ODAX",
    "UKX FTSE FTSE100",
    "CAC FCHI CAC40 PXA",
    "SMI SSMI OSMI",
    "NKY N225 NIKKEI NIKKEI225 NK225",
    "HSI HANGSENG",
    "XJO AXJO AS51 ASX200 SPASX200",
    "KOSPI2 KOSPI200 KS200",
    "NIFTY NIFTY50 NSEI",
    "BANKNIFTY NIFTYBANK NSEBANK",
    "BTC XBT BITCOIN BTCUSD BTCUSDT XBTUSD",
    "ETH ETHEREUM ETHUSD ETHUSDT",
)
_USUAL_NAME = {name: names.split()[0] for names in _INDICES for name in names.split()}
_FILLERS = {"THE", "INDEX", "INDX", "IND", "EQUITY", "CURNCY", "COMDTY", "CBOE", "CLOSE"}
_VENUE = re.compile(r"^\w+:|[. ][A-Z]{1,2}$")  # NASDAQ:TSLA, TSLA.O and TSLA US.


def are_different(first: str, second: str) -> bool:
    """A name that is blank, or only a vendor's number, may be that of anything."""
    ours, theirs = _readings(first), _readings(second)
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _readings(name: str) -> set[str]:
    """Of `S&P 500 (SPX)`, each part is read. A last letter may be a venue, or a share's class."""
    readings = set()
    for part in re.split(r"[()]", name.upper()):
        words = re.sub(
            r"\w+", lambda word: "" if word[0] in _FILLERS else word[0], part.replace("_", " ")
        )
        spaced = words.strip(" .")
        for spelling in (spaced, _VENUE.sub("", spaced)):
            bare = re.sub(r"\W", "", spelling)
            if bare and not bare.isdecimal():
                readings.add(_USUAL_NAME.get(bare, bare))
    return readings
