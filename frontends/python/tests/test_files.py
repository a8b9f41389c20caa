"""Files as people keep them: each gives the numbers of its tidy twin, or is refused by name."""

import datetime
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
import QuantLib as ql
import ycurve
from ycurve.command import main

pytestmark = pytest.mark.filterwarnings("ignore::ycurve.MarketWarning")
ZEROS = "Tenor,Zero rate\n3M,3.62\n1Y,3.51\n10Y,4.16\n"
SOFR, TREASURY = ({"convention": name, "date": "2025-09-15"} for name in ("sofr", "treasury"))
TODAY = "today 2025-09-15\n"
BONDS = TODAY + "treasury 2027-08-15 coupon=2.25% 97.5\ntreasury 2035-08-15 coupon=4.25% 101.75"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="file.csv"):
        (tmp_path / name).write_text(text)
        return str(tmp_path / name)

    return save


def discounts(found):
    return (found.curve() if isinstance(found, ycurve.Market) else found).discount([0.2, 1, 7])


@pytest.mark.parametrize(
    ("text", "keywords", "tidy"),
    [
        ("Term,Unit,Rate\n1,WK,4.18\n10,YR,3.55", SOFR, TODAY + "sofr 1W 4.18%\nsofr 10Y 3.55%"),
        ("Term;Bid;Offer\n1Y;3,5;3,7\n10Y;3,54;3,56", SOFR, TODAY + "sofr 1Y 3.6%\nsofr 10Y 3.55%"),
        ("Contract,Price\nSFRZ5,96.3\nMAR26,96.5", SOFR, TODAY + "sofr Z25 96.3\nsofr H26 96.5"),
        (
            "CUSIP,Coupon,Maturity,Price,Yield\nA,2.25,08/15/2027,97-16,3.6\nB,4.25,08/15/2035,101-24,4",
            TREASURY,
            BONDS,
        ),
        (
            "Maturity,Cpn (%),Bid,Ask\n2027-08-15,2.25,97.4,97.6\n2035-08-15,4.25,101.5,102",
            TREASURY,
            BONDS,
        ),
        ("Tenor,Zero (bps)\n3M,362\n1Y,351\n10Y,416", {}, ZEROS),
        (
            "Ccy,Tenor,Zero\nEUR,1Y,2\nUSD,3M,3.62\nUSD,1Y,3.51\nUSD,10Y,4.16",
            {"curve": "usd"},
            ZEROS,
        ),
        ("Date,ZC025YR,ZC100YR,ZC1000YR\n2025-09-15,0.0362,0.0351,0.0416", {}, ZEROS),
        ("Series,3M,1Y,10Y,2s10s\nMultiplier:,1,1,1,1\n2025-09-15,3.62,3.51,4.16,0.6", {}, ZEROS),
    ],
)
def test_a_layout_gives_its_tidy_twins_curve(saved, text, keywords, tidy):
    found, expected = ycurve.read_file(saved(text), **keywords), ycurve.read_file(saved(tidy))
    assert discounts(found) == pytest.approx(discounts(expected), abs=1e-13)


@pytest.mark.parametrize(
    ("text", "keywords", "words"),
    [
        ("Curve,Tenor,Zero\nA,1Y,2\nB,2Y,3", {}, "A, B with --curve"),
        ("Tenor,Fwd\n1Y,2\n2Y,3", {}, "input="),
        (
            "Date,SOFR\n2025-09-10,4.3\n2025-09-11,4.4\n2025-09-12,4.4",
            {"date": "2025-09-09"},
            "history",
        ),
        ("Tenor,Rate\n1Y,3.6\n5Y,3.3\n10Y,355", SOFR, "row 4"),
        ("Series,1Y,2Y\nMultiplier:,100,100\n2025-09-15,3.6,3.5", {}, "Multiplier"),
        ("Maturity,Coupon,Price,Callable\n2030-08-15,4,99,yes", TREASURY, "Callable"),
        ("Maturity,Coupon,Price\n2030-08-15,,99", TREASURY, "row 2: it has a price and no coupon"),
        pytest.param("1,2\n" * 1_100_000, {}, "limit", id="many rows"),
    ],
)
def test_what_would_be_misread_is_refused(saved, text, keywords, words):
    with pytest.raises(ycurve.Error, match=words):
        ycurve.read_file(saved(text), **keywords)


def test_headings_are_used_or_named(saved):
    with pytest.warns(ycurve.MarketWarning, match="not used: Spread"):
        curve = ycurve.read_file(saved("Tenor,Zero (semi-annual),Spread\n1Y,4,10\n2Y,4,12"))
    assert curve.discount(2) == pytest.approx(1.02**-4)


def test_a_workbook_is_read_by_sheet(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "curves.xlsx"
    book.active.append(["Notes"])
    sheet = book.create_sheet("USD")
    sheet.append(["Date", "Discount"])
    sheet.append([datetime.date(2025, 9, 15), 1])
    sheet.append([datetime.date(2026, 9, 15), 0.96])
    book.save(path)
    assert ycurve.read_file(path, sheet="usd").discount(1) == 0.96
    with pytest.raises(ycurve.Error, match="Sheet, USD"):
        ycurve.read_file(path)


def test_a_history_comes_as_arrays(saved):
    history = ycurve.read_history(saved("DATE,DGS3MO,DGS10\n2025-09-15,4.1,.\n2025-09-12,4.0,4.5"))
    assert (history.days[0], [*history.times]) == (datetime.date(2025, 9, 12), [0.25, 10])
    np.testing.assert_allclose(history.rates, [[0.04, 0.045], [0.041, np.nan]])


def test_the_command_explains_a_file_of_trades(saved, market, capsys):
    earlier, later = market.text, market.text.replace("09-15", "09-19").replace("3.3%", "3.4%")
    trades = saved("id;curve;term;rate;notional\nA;sofr;5Y;3,5;100m\n", "trades.csv")
    fixings = saved(
        "Date,SOFR\n2025-09-15,4.2\n2025-09-16,4.2\n2025-09-17,4.2\n2025-09-18,4.1\n", "fixings.csv"
    )
    flags = ["--trades", trades, "--fixings", fixings, "--since", saved(earlier, "earlier.txt")]
    assert main([saved(later), *flags, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    total = printed["value"] - market.value("sofr 5Y rate=3.5% notional=1e8")
    assert printed["explanation"][1] == {"part": "total", "amount": pytest.approx(total)}


SEASONED = "id,trade date,start,term,rate,notional\nA,2025-09-09,2025-09-11,2Y,3.5%,100m\n"
FIXINGS = {"2025-09-11": "4.41%", "2025-09-12": "4.42%"}


@pytest.mark.parametrize("is_text", [False, True])
def test_two_undated_sheets_share_one_file_of_fixings(saved, capsys, is_text):
    friday, monday = {"1Y": "3.6%", "5Y": "3.3%"}, {"1Y": "3.58%", "5Y": "3.35%"}

    def table(rows, name):
        return saved("".join(f"{key},{rate}\n" for key, rate in rows.items()), name)

    later = ycurve.Market(monday, today="2025-09-15", name="sofr", fixings=FIXINGS)
    earlier = ycurve.Market(friday, today="2025-09-12", name="sofr", fixings=FIXINGS)
    expected = later.explain("sofr 2Y start=2025-09-11 rate=3.5% notional=1e8", earlier)
    fixings = table(FIXINGS | {"2025-09-15": "4.5%"}, "fixings.csv")
    flags = [table(monday, "monday.csv"), "--as", "sofr", "--date", "2025-09-15", "--json"]
    flags += ["--trades", saved(SEASONED, "trades.csv"), "--fixings", fixings, "--since"]
    if is_text:
        flags += [saved(ycurve.Market(friday, today="2025-09-12", name="sofr").text, "friday.txt")]
    else:
        flags += [table(friday, "friday.csv")]
        assert main(flags) == 1
        assert "give --since-date" in capsys.readouterr().err
        flags += ["--since-date", "2025-09-12"]
    assert main(flags) == 0
    parts = json.loads(capsys.readouterr().out)["explanation"]
    assert {part["part"]: part["amount"] for part in parts} == pytest.approx(expected)

    read = ycurve.read_file(flags[0], **SOFR, fixings={"sofr": fixings})
    portfolio = read.portfolio(ycurve.read_trades(saved(SEASONED)))
    assert read.value(portfolio) == later.value(portfolio)
    assert portfolio.ids == ["A"] == [*set(read.cash_flows(portfolio).to_pandas()["trade"])]


def test_a_trade_date_is_refused_where_it_would_set_the_start(saved):
    with pytest.raises(ycurve.Error, match="trade date"):
        ycurve.read_trades(saved(SEASONED + "B,2025-09-09,,2Y,3.5%,100m\n"))


def test_decimal_fixings_beside_quotes_in_percent_get_a_warning():
    def market(fixing):
        given = {"today": "2025-09-15", "name": "sofr", "unit": "percent"}
        return ycurve.Market({"1Y": 3.6}, fixings={"2025-09-12": fixing}, **given)

    assert "reads as 0.0442%" in market(0.0442).warnings[0]
    assert market(4.42).warnings == []


def test_one_file_of_trades_is_not_given_twice(saved, market, capsys):
    trades = saved("sofr 5Y rate=3.5% notional=1e8", "trades.txt")
    assert main([saved(market.text), "--trades", trades, "--trades", trades]) == 1
    assert "one file twice" in capsys.readouterr().err


def test_series_with_other_labels_are_not_paired(curve):
    with pytest.raises(ycurve.Error, match="different labels"):
        curve.present_value(pd.Series({"a": 1.0, "b": 5.0}), pd.Series({"b": 100.0, "a": 3.0}))


def test_a_missing_fixing_is_a_missing_day(sofr_text):
    fixings = pd.Series({"2025-09-12": 0.042, "2025-09-13": np.nan})
    assert "09-13" not in ycurve.Market(sofr_text, fixings={"sofr": fixings}).text


def test_a_tables_text_stays_text_in_a_notebook():
    assert "<td>&lt;b&gt;</td>" in ycurve.Table(["id"], [["<b>"]])._repr_html_()


def test_quantlib_gets_our_discount_factor_on_each_day(curve):
    theirs = curve.to_quantlib()
    for day in "2025-09-16", "2029-03-07", "2070-01-01":
        assert theirs.discount(ql.DateParser.parseISO(day)) == pytest.approx(
            curve.discount(day), rel=1e-14
        )


def test_the_earlier_market_may_be_a_piped_text_beside_a_workbook(tmp_path, monkeypatch, capsys):
    book, path = openpyxl.Workbook(), tmp_path / "monday.xlsx"
    trade = "sofr 5Y rate=3% notional=1e6"
    book.active.title = "Quotes"
    book.active.append(["5Y", "3.35%"])
    book.save(path)
    earlier = ycurve.Market({"5Y": "3.3%"}, today="2025-09-15", name="sofr")
    later = ycurve.Market({"5Y": "3.35%"}, today="2025-09-15", name="sofr")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(earlier.text.encode())))
    flags = ["--sheet", "Quotes", "--as", "sofr", "--date", "2025-09-15", "--trade", trade]
    assert main([str(path), *flags, "--since", "-", "--json"]) == 0
    total = later.value(trade) - earlier.value(trade)
    printed = json.loads(capsys.readouterr().out)
    assert printed["explanation"][1] == {"part": "total", "amount": pytest.approx(total)}
