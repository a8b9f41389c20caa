"""Day counts, tenors, a projected fixing and a swap, from QuantLib."""

from collections.abc import Iterator

import QuantLib as ql

from . import line

DAY_COUNTS = [
    ql.Actual365Fixed(),
    ql.Actual360(),
    ql.Thirty360(ql.Thirty360.BondBasis),
    ql.Thirty360(ql.Thirty360.European),
    ql.ActualActual(ql.ActualActual.ISDA),
]
DATES = [
    ql.DateParser.parseISO(text)
    for text in [
        "1901-03-01", "2000-02-29", "2023-02-28", "2023-12-31", "2024-01-01", "2024-01-30",
        "2024-02-28", "2024-02-29", "2024-03-31", "2025-04-30", "2025-08-15", "2100-03-01",
    ]
]  # fmt: skip


def lines() -> Iterator[str]:
    for start in DATES:
        serial = start.serialNumber()
        yield line("date", [serial, start.year(), start.month(), start.dayOfMonth()])
        for end in DATES:
            fractions = [day_count.yearFraction(start, end) for day_count in DAY_COUNTS]
            yield line("fractions", [serial, end.serialNumber(), *fractions])
        for tenor in ["2D", "1W", "1M", "-1M", "18M", "10Y"]:
            ends = [
                ql.NullCalendar().advance(start, ql.Period(tenor), ql.Unadjusted, month_end)
                for month_end in (False, True)
            ]
            yield line(f"tenor:{tenor}", [serial, *(end.serialNumber() for end in ends)])


def schedule(start: ql.Date, end: ql.Date, tenor: str) -> ql.Schedule:
    return ql.MakeSchedule(start, end, ql.Period(tenor), calendar=ql.NullCalendar())


def swap_lines() -> Iterator[str]:
    today = ql.Date(8, 8, 2025)
    ql.Settings.instance().evaluationDate = today
    dates = [ql.Date(12, 8, 2025), ql.Date(12, 2, 2026), ql.Date(12, 8, 2026), ql.Date(12, 8, 2027)]
    projection, discount = (
        ql.YieldTermStructureHandle(ql.DiscountCurve([today, *dates], values, DAY_COUNTS[0]))
        for values in ([1, 1.0, 0.9892, 0.9798, 0.9591], [1, 0.9998, 0.9901, 0.9812, 0.9625])
    )
    start, end = ql.Date(12, 5, 2026), ql.Date(12, 11, 2026)
    styles = [ql.Simple, ql.Continuous, ql.Compounded]
    rates = [projection.forwardRate(start, end, ql.Actual360(), s, ql.Quarterly) for s in styles]
    yield line("forward", [rate.rate() for rate in rates])
    yield line("zero", [projection.zeroRate(end, DAY_COUNTS[0], ql.Compounded, ql.Annual).rate()])
    index = ql.IborIndex(
        "index", ql.Period("6M"), 0, ql.EURCurrency(), ql.NullCalendar(), ql.Unadjusted, False,
        ql.Actual360(), projection,
    )  # fmt: skip
    fixed, floating = (schedule(dates[0], dates[3], tenor) for tenor in ("1Y", "6M"))
    swap = ql.VanillaSwap(
        ql.Swap.Receiver, 1, fixed, 1.0, DAY_COUNTS[2], floating, index, 0, ql.Actual360()
    )
    swap.setPricingEngine(ql.DiscountingSwapEngine(discount))
    yield line("swap", [swap.fixedLegNPV(), swap.fairRate()])
