import json
import os
import pty
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import openpyxl
import pandas as pd
import pytest
from cases import ROOT, SET_1

import varswap as vs
from varswap.files import grid
from varswap.loaders.price_tables.fields import CONSTANTS
from varswap.models import catalog
from varswap.models.catalog import MODELS
from varswap.numerics.validation import POSITIVE
from varswap.parameters.payoffs import PAYOFFS

HEADER = "model,v0,kappa,theta,gamma,rho,r,maturity,n"
ROW = "heston,0.010201,6.21,0.019,0.31,-0.7,0.0319,0.25,1260"
CLEAN = f"{HEADER}\n{ROW}\n"
FLAGS = [f"--{name}={cell}" for name, cell in zip(HEADER.split(","), ROW.split(","), strict=True)]
STRIKE = pytest.approx(vs.discrete_strike(SET_1, 0.25, 1260), rel=1e-15)
GREEK = CLEAN.replace("kappa,theta,gamma,rho", "κ,θ,γ,ρ")


@pytest.fixture
def price(varswap):
    def run(content, *options):
        Path("sets.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return varswap("price", "sets.csv", *options)

    return run


def strikes(result):
    return [float(row["discrete_strike"]) for row in result.rows]


def save_workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save("sets.xlsx")
    return book


def test_flags(varswap):
    assert strikes(varswap("price", *FLAGS)) == [STRIKE]
    (record,) = json.loads(varswap("price", *FLAGS, "--json").out)
    assert (record["n"], record["rho"], record["discrete_strike"]) == (1260, -0.7, STRIKE)
    assert record["discrete_volatility_percent"] == pytest.approx(100 * STRIKE.expected**0.5)
    assert "--n: give one number" in varswap("price", *FLAGS, "--n", "12,52,252").error
    assert "give --v0" in varswap("price", FLAGS[0], *FLAGS[2:]).error
    assert "--rho: rho must be between" in varswap("price", *FLAGS, "--rho", "-7").error


def test_stored_cases_keep_their_order_and_columns(varswap):
    rows = varswap("price", ROOT / "tests/data/strikes.csv").rows
    assert len(rows) == 600
    for row in rows:
        assert float(row["discrete_strike"]) == pytest.approx(float(row["discrete"]), rel=1e-12)
        assert abs(float(row["gap"]) - float(row["input_gap"])) <= 1e-10 * float(row["gap_scale"])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("\n", "\r").encode("utf-16-le"),
        GREEK,
        GREEK.encode("cp1253"),
        f"desk,{HEADER}\nZürich,{ROW}\n".encode("cp1252"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1260", "1.260"),
        CLEAN.replace("0.0319", "3.19%").replace("0.25", "3/12").replace("1260", '"1,260"'),
        CLEAN.replace(",r,maturity", ",r (%),T [years]").replace("0.0319", "3.19"),
        CLEAN.replace("kappa", "kappa (mean reversion)").replace(",n\n", ",n (days)\n"),
        CLEAN.upper().replace(",", " , ").replace("-", "−"),
        f'Desk "A, model and n\n\n{HEADER},\n,,,\n{ROW},\n\n# the end\n',
        f"{HEADER},mu,sigma,q\n{ROW},n/a,0,\n",
    ],
    ids=lambda content: "",
)
def test_files_as_people_save_them(price, content):
    assert strikes(price(content)) == [STRIKE]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + ROW.replace("-0.7", "-7"), "row 3, column rho: rho must be between"),
        (GREEK.replace("6.21", "fast"), "row 2, column κ: 'fast' is not a number"),
        (CLEAN.replace("6.21", ""), "row 2, column kappa: the cell is empty"),
        (CLEAN.replace("0.0319", "#N/A"), "row 2, column r: '#N/A' is not a number"),
        (CLEAN.replace("1260", "12.5"), "row 2, column n: n must be a whole number"),
        (CLEAN.replace("heston", "sabr"), "row 2, column model: unknown model 'sabr'"),
        (CLEAN.replace("6.21", "6,21"), "row 2: 10 cells under a header of 9"),
        (CLEAN.replace("kappa", "kapa"), "row 1: heston needs kappa"),
        (CLEAN.replace("maturity", "maturity (bp)"), "the unit 'bp' is not understood"),
        (CLEAN.replace("gamma", "gamma (vol %)"), "the unit 'vol %' is not understood"),
        (CLEAN.replace("kappa", "kappa (per day)"), "the unit 'per day' is not understood"),
        (CLEAN.replace(",n\n", ",n (per year)\n"), "give the whole count"),
        (f"{HEADER},κ\n{ROW},1\n", "row 1: columns kappa and κ both give kappa"),
        (f"{HEADER},sigma\n{ROW},1\n", "row 2, column sigma: heston has no sigma"),
        (f'{HEADER},note\n{ROW},"open\n{ROW},x\n', "row 2: unexpected end of data"),
        (HEADER.replace(",", ";") + "\nheston;1;1,250;1;1;0;0;1;1", "1250 or 1.25; give --decimal"),
        (GREEK.encode() + b"\xe9", "row 3: a byte is not valid utf-8"),
        (HEADER, "no rows below the header"),
        ("", "there is no table in it"),
        (b"PK\x03\x04 and no more", "not a readable xlsx workbook"),
        (HEADER + "," * 1000, "limit of 1,000 columns"),
        (CLEAN + "," * 1_000_001, "row 3: longer than the limit"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_a_refusal_names_its_place_and_leaves_the_output_whole(price, content, message):
    Path("out.csv").write_text("old")
    assert message in price(content, "-o", "out.csv").error
    assert sorted(path.name for path in Path().iterdir()) == ["out.csv", "sets.csv"]
    assert Path("out.csv").read_text() == "old"


def test_a_late_mistake_prints_no_rows(price):
    result = price(CLEAN + f"{ROW}\n" * 40_000 + "heston")
    assert "row 40003, column v0" in result.error
    assert not result.out


def test_options_settle_what_is_ambiguous(price):
    table = HEADER.replace(",", ";") + ";desk\nheston;1;1,250;1;1;0;0;1;1;Москва"
    (row,) = price(table.encode("cp1251"), "--decimal", ",", "--encoding", "cp1251").rows
    assert (row["kappa"], row["desk"]) == ("1.25", "Москва")
    assert "read as cp1252" in price(table.encode("cp1251"), "--decimal", ".").warnings


def test_a_likely_wrong_unit_is_priced_with_one_warning(price, varswap):
    in_points = ROW.replace("0.0319", "3.19")
    result = price(CLEAN + f"{in_points}\n" * 30_001)
    assert len(result.rows) == 30_002
    assert result.warnings == (
        "sets.csv, row 3, column r: r = 3.19 is unusually large; write 3% as 0.03 or 3%"
    )
    assert "it is in years" in varswap("price", *FLAGS, "--maturity", "90").warnings
    assert not varswap("price", ROOT / "tests/data/strikes.csv").warnings


def test_flags_fill_missing_columns_only(price):
    shorter = CLEAN.replace(",r,", ",").replace(",0.0319", "")
    assert strikes(price(shorter, "--r", "3.19%")) == [STRIKE]
    assert "no column r" in price(shorter).warnings
    assert "drop this column or --r" in price(CLEAN, "--r", "0").error


def test_a_field_names_any_column(price):
    own = CLEAN.replace("gamma", "sigma").replace("maturity", "tenor")
    refusal = price(own).error
    assert "the headings are model, v0, kappa, theta, sigma, rho, r, tenor, n" in refusal
    assert "--field maturity=HEADING --field gamma=HEADING or --maturity VALUE" in refusal
    result = price(own, "--field", "gamma=sigma", "--field", "T=tenor")
    assert (strikes(result), result.warnings) == ([STRIKE], "")
    assert "there is no field vega" in price(own, "--field", "vega=sigma").error
    assert "--field: strike has no effect" in price(CLEAN, "--field", "strike=v0").error


def test_a_maturity_in_months_is_echoed_in_months_and_listed_in_years(price):
    in_months = CLEAN.replace("maturity", "maturity (months)").replace("0.25", "3")
    (row,) = price(in_months).rows
    assert (row["maturity (months)"], float(row["discrete_strike"])) == ("3", STRIKE)
    assert "heston 0.25 1260" in " ".join(price(in_months, "--format=table").out.split())


def test_an_index_that_pandas_wrote_is_read_and_kept(varswap):
    sets = pd.DataFrame([ROW.split(",")] * 2, columns=HEADER.split(",")).assign(desk=["a", "b"])
    sets.set_index(["r", "desk"]).to_excel("merged.xlsx")
    sets.set_axis(pd.RangeIndex(1001, 1003, name="id")).to_parquet("indexed.parquet")
    merged, indexed = varswap("price", "merged.xlsx"), varswap("price", "indexed.parquet")
    assert strikes(merged) == strikes(indexed) == [STRIKE, STRIKE]
    assert [row["desk"] for row in merged.rows] == ["a", "b"]
    assert [row["id"] for row in indexed.rows] == ["1001", "1002"]


def test_an_index_or_a_counter_that_is_named_like_a_field_displaces_nothing(varswap):
    sets = pd.DataFrame([ROW.split(",")], columns=HEADER.split(",")).assign(_n=1).rename_axis("t")
    sets.to_parquet("column.parquet")
    sets.drop(columns="maturity").to_parquet("flag.parquet")
    assert strikes(varswap("price", "column.parquet")) == [STRIKE]
    assert strikes(varswap("price", "flag.parquet", "--maturity=0.25")) == [STRIKE]


def test_own_columns_survive_and_formulas_stay_text(price):
    (row,) = price(f"=id,{HEADER},note,note\n007,{ROW},=1+1,@x\n").rows
    assert (row["'=id"], row["note"], row["note_12"]) == ("007", "'=1+1", "'@x")
    assert ",".join(row[name] for name in HEADER.split(",")) == ROW


def test_outputs(price):
    price(CLEAN, "-o", "out.json")
    assert json.loads(Path("out.json").read_text())[0]["discrete_strike"] == STRIKE
    assert strikes(price(CLEAN, "-o", "-")) == [STRIKE]
    assert "overwrite the input" in price(CLEAN, "-o", "sets.csv").error
    assert "cannot write" in price(CLEAN, "-o", "nowhere/out.csv").error
    assert ".parquet or .xlsx" in price(CLEAN, "-o", "out.xls").error
    assert "does not fit" in price(CLEAN, "-o", "out.xlsx", "--json").error


@pytest.mark.parametrize("name", ["out.parquet", "out.xlsx"])
def test_binary_formats_keep_text_and_are_read_back(price, varswap, name):
    assert not price(
        f"id,note,{HEADER}\n007,=1+1,{ROW.replace('0.0319', '3.19%')}\n", "-o", name
    ).error
    (record,) = json.loads(varswap("price", name, "--json").out)
    assert (record["id"], record["note"], record["r"], record["n"]) == ("007", "=1+1", 0.0319, 1260)
    assert float(record["input_discrete_strike"]) == record["discrete_strike"] == STRIKE


def test_parquet_refusals(price):
    frame = pd.DataFrame([ROW.split(",")] * 2, columns=HEADER.split(","))
    data = frame.assign(rho=[0.0, -7.0]).to_parquet()
    assert "row 2, column rho: rho must be between" in price(data).error
    assert "not a readable Parquet file" in price(data[:-20]).error


def test_a_model_in_the_catalogue_gets_its_flags(varswap, monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class Scaled(vs.Heston):
        domains: ClassVar = vs.Heston.domains | {"jump_size": POSITIVE}
        jump_size: float

    monkeypatch.setitem(MODELS, "scaled", Scaled)
    monkeypatch.setattr(catalog, "PARAMETERS", (*catalog.PARAMETERS, "jump_size"))
    text = " ".join(varswap("price", "--help").out.split())
    assert "--jump_size NUMBER In scaled, finite and greater than 0." in text


def test_workbooks(varswap):
    header = HEADER.replace(",r,", ",r (%),").split(",")
    row = ["heston", "0,010201", 6.21, 0.019, 0.31, -0.7, 0.0319, 0.25, 1260]
    book = save_workbook([["Notes"]], [["A title"], [], header, row])
    book.worksheets[-1]["G4"].number_format = "0.00%"
    book.save("sets.xlsx")
    assert strikes(varswap("price", "sets.xlsx")) == [STRIKE]

    save_workbook([header, row], [header, [*row[:6], "=1+2", *row[7:]]])
    assert "give --sheet" in varswap("price", "sets.xlsx").error
    uncalculated = varswap("price", "sets.xlsx", "--sheet", "Sheet2").error
    assert "row 2, column r (%): the formula =1+2 was saved without" in uncalculated


def test_a_workbooks_own_numbers_stay_numbers(varswap):
    save_workbook([["id", "size", *HEADER.split(",")], ["007", 2.5, *ROW.split(",")]])
    varswap("price", "sets.xlsx", "-o", "out.xlsx")
    assert list(openpyxl.load_workbook("out.xlsx").active.values)[1][:2] == ("007", 2.5)


def test_a_formula_gives_its_saved_result(varswap):
    save_workbook([HEADER.split(","), [*ROW.split(",")[:-1], "=5*252"]])
    with zipfile.ZipFile("sets.xlsx") as source, zipfile.ZipFile("saved.xlsx", "w") as saved:
        for name in source.namelist():
            saved.writestr(name, source.read(name).replace(b"252</f>", b"252</f><v>1260</v>"))
    assert strikes(varswap("price", "saved.xlsx")) == [STRIKE]


def test_size_limits(varswap, price, monkeypatch):
    with Path("huge.csv").open("wb") as file:
        file.truncate(1_000_000_001)
    assert "limit of 1,000 MB" in varswap("price", "huge.csv").error
    monkeypatch.setattr(grid, "MAX_ROWS", 1)
    assert strikes(price(CLEAN)) == [STRIKE]
    assert "limit of 1 rows" in price(CLEAN + f"{ROW}\n" * grid.HEADER_WITHIN).error
    monkeypatch.setattr(grid, "MAX_BYTES", 1000)
    save_workbook([HEADER.split(",")])
    assert "unzips to more than the limit" in varswap("price", "sets.xlsx").error


def test_payoffs_and_jumps_as_flags(varswap):
    jumps = ["--jump-intensity=0.1", "--mean=-10%", "--std=0.2"]
    model = vs.with_jumps(SET_1, vs.LognormalJumps(intensity=0.1, mean=-0.1, std=0.2))
    put = [*FLAGS, *jumps, "--payoff=put", "--strike=0.02", "--n=inf"]
    (row,) = varswap("price", *put).rows
    premium = vs.variance_put(model, 0.25, float("inf"), 0.02)
    assert (float(row["premium"]), row["fair_variance"]) == (pytest.approx(premium), "")
    listing = " ".join(varswap("price", *put, "--format=table").out.split())
    assert f"heston+jumps 0.25 inf put strike=0.02 premium {premium:.6g}" in listing


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--payoff=call", "call needs strike; give --strike"),
        ("--payoff=cal --strike=1", "unknown payoff 'cal'"),
        ("--strike=0.04", "--strike: strike has no effect, because no row's payoff is call"),
        ("--mean=0.1 --std=0.1", "mean and std together; give --intensity"),
        ("--intensity=1 --mean=0.1", "give --std"),
        ("--payoff=capped --cap=1", "--cap: cap must be"),
        ("--payoff=corridor --lower=1.1 --upper=0.9", "--lower: lower must not be above"),
    ],
)
def test_refused_flags(varswap, flags, message):
    assert message in varswap("price", *FLAGS, *flags.split()).error


def test_a_table_of_payoffs_alone(price):
    price("payoff;strike\ngamma;\nCall;0,02\n", *FLAGS, "-o", "out.parquet")
    out = pd.read_parquet("out.parquet")
    assert (out["payoff"].tolist(), out["strike"][1]) == (["gamma", "call"], 0.02)
    assert out["premium"][1] == pytest.approx(vs.variance_call(SET_1, 0.25, 1260, 0.02))


def test_a_refused_payoff_writes_nothing(price):
    text = f"{HEADER},payoff\n{ROW},\n{ROW.replace('heston', 'three_halves')},gamma\n"
    assert "row 3, column payoff: gamma_swap_strike is not" in price(text, "-o", "out.csv").error
    assert not Path("out.csv").exists()


def test_a_users_own_columns_have_no_say_in_the_reading(varswap, price):
    (row,) = price(f'{HEADER},strike,Strike (bp),terms\n{ROW},"0,5",ATM,net 30\n').rows
    assert (row["strike"], float(row["discrete_strike"])) == ("0,5", STRIKE)
    save_workbook([["mean", "std", "cap"], [1, 2, 3]], [HEADER.split(","), ROW.split(",")])
    assert strikes(varswap("price", "sets.xlsx")) == [STRIKE]


def test_a_terminal_gets_units_and_progress(tmp_path):
    (tmp_path / "sets.csv").write_text(CLEAN)
    reader, terminal = pty.openpty()
    command = [sys.executable, "-c", "from varswap.cli import main; main()", "price", "sets.csv"]
    environment = {"TERM": "xterm", "PATH": os.environ["PATH"]}
    subprocess.run(
        command, cwd=tmp_path, env=environment, stdout=terminal, stderr=terminal, check=True
    )
    os.close(terminal)
    shown = b""
    while b"Variances are per year" not in shown:
        shown += os.read(reader, 10_000)
    os.close(reader)
    assert b"Pricing" in shown
    assert f"{100 * STRIKE.expected**0.5:.4f}".encode() in shown


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")
def test_a_small_table_reserves_less_than_a_gigabyte(tmp_path):
    (tmp_path / "sets.csv").write_text(CLEAN)
    code = (
        "import atexit; from varswap.cli import main\n"
        "atexit.register(lambda: print(open('/proc/self/status').read())); main()"
    )
    command = [sys.executable, "-c", code, "price", "sets.csv", "-o", "out.csv"]
    environment = {"OMP_NUM_THREADS": "1"}  # NumPy and SciPy reserve memory for each core.
    status = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
    peak_kilobytes = int(status.split("VmPeak:")[1].split()[0])
    assert peak_kilobytes < 1_000_000


def test_help_is_complete_and_imports_nothing_heavy(varswap):
    text = varswap("price", "--help").out.replace(",", " ")
    assert all(
        word in text
        for word in ["Examples", *MODELS, *PAYOFFS, *(f"--{name} " for name in CONSTANTS)]
    )
    code = "import sys, varswap.cli; sys.exit(bool({'numpy', 'pydantic'} & sys.modules.keys()))"
    subprocess.run([sys.executable, "-c", code], check=True)
