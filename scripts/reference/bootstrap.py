"""Bootstraps from QuantLib's PiecewiseYieldCurve, on a real calendar.

A `fixed` or `floating` line is one period of the instrument on the line before it. A `curve` line
takes the instruments since the last one, and gives times and discount factors in turn.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import QuantLib as ql

from . import line

TODAY = ql.Date(15, 9, 2025)
CALENDAR, CURVE_DAYS = ql.TARGET(), ql.Actual365Fixed()
OIS = {"1M": 0.0421, "6M": 0.039, "1Y": 0.0371, "18M": 0.0362, "3Y": 0.0366, "10Y": 0.0412}
SWAPS = {"2Y": 0.0391, "3Y": 0.0393, "5Y": 0.0405, "9Y": 0.0438}
BONDS = {(15, 2, 2027): (0.0225, 97.9), (15, 5, 2030): (0.0625, 110.3), (15, 8, 2035): (0.0, 66.1)}

# QuantLib's helpers, and the lines that describe them.
Market = tuple[list[Any], list[str]]


def time(date: ql.Date) -> float:
    sign, dates = (1, (TODAY, date)) if date >= TODAY else (-1, (date, TODAY))
    return sign * float(CURVE_DAYS.yearFraction(*dates))


def periods(label: str, leg: Iterable[Any]) -> Iterator[str]:
    for coupon in filter(None, map(ql.as_coupon, leg)):
        dates = [coupon.accrualStartDate(), coupon.accrualEndDate(), coupon.date()]
        if coupon.date() > TODAY:
            yield line(label, [*map(time, dates), coupon.accrualPeriod()])


def overnight(shift: float) -> Market:
    helpers, text = [], []
    for tenor, rate in OIS.items():
        helpers.append(ql.OISRateHelper(2, ql.Period(tenor), rate + shift, ql.Estr(), paymentLag=1))
        text += [line("ois", [rate + shift]), *periods("fixed", helpers[-1].swap().fixedLeg())]
    return helpers, text


def term(shift: float, discount: Any) -> Market:
    index = ql.Euribor6M()
    rates = [0.0412 + shift, 0.0398 + shift]
    helpers = [ql.DepositRateHelper(rates[0], index), ql.FraRateHelper(rates[1], 3, index)]
    text = []
    for kind, rate, helper in zip(["deposit", "fra"], rates, helpers, strict=True):
        start, end = helper.earliestDate(), helper.maturityDate()
        accrual = index.dayCounter().yearFraction(start, end)
        text += [line(kind, [rate]), line("fixed", [time(start), time(end), time(end), accrual])]
    for tenor, rate in SWAPS.items():
        helper = ql.SwapRateHelper(
            rate + shift, ql.Period(tenor), CALENDAR, ql.Annual, ql.ModifiedFollowing,
            ql.Thirty360(ql.Thirty360.BondBasis), index, ql.QuoteHandle(), ql.Period("0D"),
            discount,
        )  # fmt: skip
        helpers.append(helper)
        text += [line("swap", [rate + shift]), *periods("fixed", helper.swap().fixedLeg())]
        # A floating rate is projected between its coupon's fixing dates, which here are its own.
        text += periods("floating", helper.swap().floatingLeg())
    return helpers, text


def bonds() -> Market:
    helpers, text = [], []
    for (day, month, year), (coupon, price) in BONDS.items():
        schedule = ql.MakeSchedule(
            ql.Date(day, month, 2024), ql.Date(day, month, year), ql.Period("6M"),
            calendar=CALENDAR, convention=ql.Unadjusted,
        )  # fmt: skip
        bond = ql.FixedRateBond(2, 100, schedule, [coupon], ql.ActualActual(ql.ActualActual.Bond))
        helpers.append(ql.BondHelper(ql.QuoteHandle(ql.SimpleQuote(price)), bond))
        text.append(line("bond", [price, coupon, time(bond.settlementDate())]))
        text += periods("fixed", bond.cashflows())
    return helpers, text


def lines() -> Iterator[str]:
    ql.Settings.instance().evaluationDate = TODAY
    ql.IborCoupon.createAtParCoupons()
    makers = {"step_forward": ql.PiecewiseLogLinearDiscount}
    makers["cubic"] = ql.PiecewiseNaturalLogCubicDiscount
    times = [0.01, 0.3, 0.7, 1.2, 2.5, 4.0, 8.0, 9.9]

    def solved(name: str, method: str, market: Market) -> tuple[Any, list[str]]:
        curve = makers[method](TODAY, market[0], CURVE_DAYS, ql.IterativeBootstrap(1e-15))
        values = [number for t in times for number in (t, curve.discount(t, True))]
        return curve, [*market[1], line(f"curve:{method}:{name}", values)]

    for method in makers:
        yield from solved("alone", method, bonds())[1]
        yield from solved("alone", method, term(0, ql.YieldTermStructureHandle()))[1]
        for shift in (0, -0.045):
            discount, text = solved("alone", method, overnight(shift))
            yield from text
            handle = ql.YieldTermStructureHandle(discount)
            yield from solved("on_the_last", method, term(shift, handle))[1]
