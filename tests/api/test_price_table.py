from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import varswap as vs
from varswap.api.price_batches import RESULTS

HESTON = {"v0": 0.04, "kappa": 2.0, "theta": 0.05, "gamma": 0.5, "rho": -0.7, "r": 0.0319}
HULL_WHITE = {"v0": 0.04, "mu": 0.3, "sigma": 0.8, "rho": -0.6}
STRIKES = pytest.approx(
    [
        vs.discrete_strike(vs.Heston(**HESTON), 0.5, 126),
        vs.discrete_strike(vs.HullWhite(**HULL_WHITE), 1.125, 21),
    ],
    rel=1e-14,
)


@pytest.fixture
def sets():
    rows = [
        {"model": "Heston", **HESTON, "maturity": 0.5, "n": 126, 7: "007"},
        {"model": "hull-white", **HULL_WHITE, "maturity": 1.125, "n": 21, 7: None},
    ]
    return pd.DataFrame(rows, index=pd.Index(["a", "b"], name="desk"))


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
        lambda frame: frame.astype(object),
        lambda frame: frame.astype("category"),
        lambda frame: frame.astype("string"),
        lambda frame: frame.astype("string").astype("category"),
        lambda frame: frame.assign(r=["3,19%", None], v0=["0,04", Decimal("0.04")]),
        lambda frame: frame.assign(maturity=["1/2", 1.125]),
        lambda frame: frame.assign(r=[3.19, 0]).rename(columns={"r": "Rate (%)", "kappa": "κ"}),
        lambda frame: frame.set_axis(["same", "same"]),
        lambda frame: frame.set_index(["model", "n"], drop=False),
    ],
)
def test_any_dtype_is_priced_and_kept(sets, change):
    frame = change(sets)
    before = frame.copy()
    priced = vs.price_table(frame)
    assert priced["discrete_strike"].tolist() == STRIKES
    pd.testing.assert_frame_equal(priced.drop(columns=list(RESULTS)), before)
    priced.iloc[0, 1] = None
    pd.testing.assert_frame_equal(frame, before)


def test_pricing_again_keeps_the_earlier_results(sets):
    thrice = vs.price_table(vs.price_table(vs.price_table(sets)))
    assert thrice.columns.is_unique
    assert thrice["input_discrete_strike"].tolist() == STRIKES


def test_rows_keep_their_order_across_blocks(sets):
    picks = np.random.default_rng(0).integers(2, size=70_000)
    expected = vs.price_table(sets).iloc[picks]
    pd.testing.assert_frame_equal(vs.price_table(sets.iloc[picks]), expected)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"rho": [0, -7]}, "row b, column rho: rho must be between"),
        ({"v0": [0.04, np.nan]}, "row b, column v0: the cell is empty"),
        ({"v0": [0.04, np.inf]}, "row b, column v0: 'inf' is not a number"),
        ({"n": [True, False]}, "row a, column n: 'True' is not a number"),
        ({"n": [1, True]}, "row b, column n: 'True' is not a number"),
        ({"maturity": [0.5, True]}, "row b, column maturity: 'True' is not a number"),
        ({"n": ["1", "1,260"]}, "row b, column n: '1,260' could be 1260 or 1.26"),
        ({"maturity": pd.to_timedelta([1, 2], "D")}, "row a, column maturity: .* not a number"),
        ({"model": ["heston", None]}, "row b, column model: no model is named"),
        ({"sigma": 0.8}, "row a, column sigma: heston has no sigma"),
        ({"T": 1}, "columns maturity and T both give maturity"),
        ({"q (bp)": 1}, r"column q \(bp\): the unit 'bp' is not understood"),
    ],
)
def test_a_refusal_names_the_label_and_the_column(sets, columns, message):
    with pytest.raises(ValueError, match=message):
        vs.price_table(sets.assign(**columns))


def test_fields_name_columns_and_an_error_is_data(sets):
    own = sets.rename(columns={"gamma": "xi"})
    assert vs.price_table(own, fields={"gamma": "xi"})["discrete_strike"].tolist() == STRIKES
    with pytest.raises(vs.InputError) as refusal:
        vs.price_table(own.assign(xi=[-1, None]), fields={"gamma": "xi"})
    error = refusal.value
    assert (error.source, error.row, error.field) == ("the DataFrame", "a", "gamma")


def test_other_refusals_and_warnings(sets):
    with pytest.raises(vs.InputError, match=r"needs kappa; the headings .*fields=\{'kappa'"):
        vs.price_table(sets.drop(columns="kappa"))
    with pytest.raises(ValueError, match="must be a pandas DataFrame, not str"):
        vs.price_table("sets.csv")
    with pytest.warns(UserWarning, match="row b, column r: r = 3 is unusually large"):
        vs.price_table(sets.assign(r=[0, 3]))
    with pytest.warns(UserWarning, match="no column r"):
        vs.price_table(sets.drop(columns="r"))
