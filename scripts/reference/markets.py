"""Each kind of instrument and each convention of a market, priced by QuantLib on given curves.

The curves are step forwards through set discount factors. A market's quotes are QuantLib's prices
on them, so solving the market must give them back. That checks pricing and solving without
QuantLib's own solver.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import QuantLib as ql

FOLLOWING, BOND_BASIS = ql.ModifiedFollowing, ql.Thirty360(ql.Thirty360.BondBasis)
OVERNIGHT = {
    "sofr": (ql.Sofr, 2, 2),
    "fedfunds": (ql.FedFunds, 2, 2),
    "estr": (ql.Estr, 2, 1),
    "sonia": (ql.Sonia, 0, 0),
    "tona": (ql.Tonar, 2, 2),
    "saron": (ql.Saron, 2, 2),
}


@dataclass
class Quoted:
    """An instrument's text, its pillar, and how to get its quote once the curves are in place."""

    text: str
    pillar: Any
    quote: Callable[[], float]


@dataclass
class Market:
    today: Any
    head: list[str] = field(default_factory=list)
    quoted: list[Quoted] = field(default_factory=list)
    values: list[tuple[str, Callable[[], float]]] = field(default_factory=list)
    curves: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        ql.Settings.instance().evaluationDate = self.today
        ql.IndexManager.instance().clearHistories()

    def curve(self, name: str) -> Any:
        return self.curves.setdefault(name, ql.RelinkableYieldTermStructureHandle())

    def fixings(self, name: str, index: Any, days: list[Any]) -> None:
        for day in days:
            rate = (400 + day.dayOfMonth() % 7) / 1e4
            index.addFixing(day, rate)
            self.head.append(f"fixing {name} {day.ISO()} {rate}")

    def lines(self) -> Iterator[str]:
        expected = []
        for number, (name, handle) in enumerate(self.curves.items()):
            dates = [
                self.today,
                *sorted(one.pillar for one in self.quoted if one.text.split()[0] == name),
            ]
            years = [(date - self.today) / 365 for date in dates]
            discounts = [
                math.exp(-t * (0.031 + 0.002 * number + 0.009 * math.exp(-t / 3))) for t in years
            ]
            curve = ql.DiscountCurve(dates, discounts, ql.Actual365Fixed())
            curve.enableExtrapolation()
            handle.linkTo(curve)
            expected += [
                f"discount|{name} {d.ISO()}|{value!r}"
                for d, value in zip(dates[1:], discounts[1:], strict=True)
            ]
        text = [
            f"today {self.today.ISO()}",
            *self.head,
            *(f"{one.text} {one.quote()!r}" for one in self.quoted),
        ]
        yield f"market|{';'.join(text)}|"
        yield from expected
        yield from (f"value|{trade}|{value()!r}" for trade, value in self.values)


def schedule(start: Any, end: Any, period: str, calendar: Any) -> Any:
    """`end` is a date or a tenor."""
    in_months = end[-1] in "MY" if isinstance(end, str) else calendar.isEndOfMonth(end)
    on_month_ends = in_months and calendar.isEndOfMonth(start)
    if isinstance(end, str):
        end = (
            calendar.endOfMonth(start + ql.Period(end)) if on_month_ends else start + ql.Period(end)
        )
    return ql.Schedule(
        start,
        end,
        ql.Period(period),
        calendar,
        FOLLOWING,
        FOLLOWING,
        ql.DateGeneration.Backward,
        on_month_ends,
    )


def engine(market: Market, instrument: Any, discount: str) -> Any:
    instrument.setPricingEngine(ql.DiscountingSwapEngine(market.curve(discount)))
    return instrument


def ois(index: Any, start: Any, end: Any, lag: int, period: str = "1Y") -> Any:
    """It receives 3% on a million."""
    dates = schedule(start, end, period, index.fixingCalendar())
    return ql.OvernightIndexedSwap(
        ql.Swap.Receiver, 1e6, dates, 0.03, index.dayCounter(), index, 0, lag
    )


def add_swap(market: Market, text: str, swap: Any, *, quoted: bool = True) -> None:
    if quoted:
        market.quoted.append(Quoted(text, swap.fixedSchedule()[-1], swap.fairRate))
    else:
        market.values.append((f"{text} rate=3% notional=1e6", swap.NPV))


def overnight_market(name: str, today: Any) -> Market:
    market, (kind, spot_lag, lag) = Market(today), OVERNIGHT[name]
    index = kind(market.curve(name))
    calendar = index.fixingCalendar()
    spot, tomorrow = calendar.advance(today, spot_lag, ql.Days), calendar.advance(today, 1, ql.Days)
    market.quoted.append(Quoted(f"{name} ON", tomorrow, lambda: index.fixing(today)))
    for tenor in ["2W", "3M", "18M", "5Y", "30Y"]:
        add_swap(market, f"{name} {tenor}", engine(market, ois(index, spot, tenor, lag), name))
    later = calendar.advance(spot, ql.Period("5Y"), FOLLOWING, True)
    add_swap(market, f"{name} 5Y start=5Y", engine(market, ois(index, later, "5Y", lag), name))
    add_swap(market, f"{name} 8Y", engine(market, ois(index, spot, "8Y", lag), name), quoted=False)
    return market


def dollar_market() -> Market:
    """Futures, fixings, a seasoned swap, a basis swap, and a curve on conventions of its own."""
    today = ql.Date(8, 7, 2025)
    market = Market(
        today, ["curve corra like=sofr calendar=canada spot_lag=1 payment_lag=1 day_count=ACT/365F"]
    )
    sofr, funds, corra = (
        ql.Sofr(market.curve("sofr")),
        ql.FedFunds(market.curve("fedfunds")),
        ql.Corra(market.curve("corra")),
    )
    market.fixings("sofr", sofr, sofr.fixingCalendar().businessDayList(today - 45, today - 1))
    for text, start, end, convexity in [
        ("N25 months=1", ql.Date(1, 7, 2025), ql.Date(1, 8, 2025), 0),
        ("X25 months=1", ql.Date(1, 11, 2025), ql.Date(1, 12, 2025), 0),
        ("M25", ql.Date(18, 6, 2025), ql.Date(17, 9, 2025), 0),
        ("Z25 convexity=0.4bp", ql.Date(17, 12, 2025), ql.Date(18, 3, 2026), 4e-5),
    ]:
        averaging = ql.RateAveraging.Simple if "months" in text else ql.RateAveraging.Compound
        future = ql.OvernightIndexFuture(sofr, start, end, ql.makeQuoteHandle(convexity), averaging)
        market.quoted.append(Quoted(f"sofr {text}", end, future.NPV))
    spot, past, end = today + 2, ql.Date(2, 6, 2025), ql.Date(2, 6, 2029)
    add_swap(
        market,
        "sofr 10Y frequency=3M payment_lag=0",
        engine(market, ois(sofr, spot, "10Y", 0, "3M"), "sofr"),
    )
    for quoted in True, False:
        add_swap(
            market,
            f"sofr {end.ISO()} start={past.ISO()}",
            engine(market, ois(sofr, past, end, 2), "sofr"),
            quoted=quoted,
        )
    month_ends = engine(
        market, ois(sofr, ql.Date(28, 11, 2025), ql.Date(30, 11, 2029), 2, "3M"), "sofr"
    )
    add_swap(market, "sofr 2029-11-30 start=2025-11-28 frequency=3M", month_ends, quoted=False)
    month_ends = engine(market, ois(sofr, ql.Date(30, 9, 2025), ql.Date(28, 9, 2029), 2), "sofr")
    add_swap(market, "sofr 2029-09-28 start=2025-09-30", month_ends, quoted=False)
    add_swap(market, "fedfunds 1Y", engine(market, ois(funds, spot, "1Y", 2), "sofr"))
    dates = schedule(spot, "3Y", "1Y", funds.fixingCalendar())
    own, other = (
        engine(
            market,
            ql.OvernightIndexedSwap(ql.Swap.Receiver, 1, dates, 0, ql.Actual360(), one, 0, 2),
            "sofr",
        )
        for one in (funds, sofr)
    )
    market.quoted.append(
        Quoted("fedfunds 3Y basis=sofr", dates[-1], lambda: other.fairRate() - own.fairRate())
    )
    add_swap(market, "corra 2Y", engine(market, ois(corra, today + 1, "2Y", 1), "corra"))
    return market


def euro_market(today: Any) -> Market:
    market, calendar = Market(today), ql.TARGET()
    estr = ql.Estr(market.curve("estr"))
    three, six = ql.Euribor3M(market.curve("euribor3m")), ql.Euribor6M(market.curve("euribor6m"))
    spot = calendar.advance(today, 2, ql.Days)

    def swap(index: Any, start: Any, end: Any) -> Any:
        fixed, floating = (
            schedule(start, end, period, calendar) for period in ("1Y", str(index.tenor()))
        )
        made = ql.VanillaSwap(
            ql.Swap.Receiver, 1e6, fixed, 0.03, BOND_BASIS, floating, index, 0, ql.Actual360()
        )
        return engine(market, made, "estr")

    def fixing(text: str, index: Any, start: Any, price: Callable[[float], float] = float) -> None:
        market.quoted.append(
            Quoted(
                text,
                index.maturityDate(start),
                lambda: price(index.fixing(index.fixingDate(start))),
            )
        )

    for tenor in ["1Y", "4Y", "12Y"]:
        add_swap(market, f"estr {tenor}", engine(market, ois(estr, spot, tenor, 1), "estr"))
    fixing("euribor6m 0x6", six, spot)
    fixing("euribor6m 3x9", six, calendar.advance(spot, 3, ql.Months, FOLLOWING, True))
    for tenor in ["2Y", "10Y"]:
        add_swap(market, f"euribor6m {tenor}", swap(six, spot, tenor))
    fixing("euribor3m Z26", three, ql.Date(16, 12, 2026), lambda rate: 100 - 100 * rate)
    own, other = swap(three, spot, "7Y"), swap(six, spot, "7Y")

    def basis() -> float:
        return float(1e-4 * (other.floatingLegNPV() - own.floatingLegNPV()) / own.floatingLegBPS())

    market.quoted.append(Quoted("euribor3m 7Y basis=euribor6m", own.maturityDate(), basis))
    past = calendar.adjust(today - 70)
    market.fixings("euribor6m", six, [six.fixingDate(past)])
    end = past + ql.Period("6Y")
    add_swap(
        market, f"euribor6m {end.ISO()} start={past.ISO()}", swap(six, past, end), quoted=False
    )
    return market


def bond_market(name: str, calendar: Any, lag: int, period: str, ex_days: int) -> Market:
    """The first bond settles just before a coupon, and the second pays on month ends."""
    market = Market(ql.Date(1, 9, 2026))
    curve, settlement = market.curve(name), calendar.advance(market.today, lag, ql.Days)

    def bond(start: Any, end: Any, coupon: float) -> Any:
        rules = (
            ql.Unadjusted,
            ql.Unadjusted,
            ql.DateGeneration.Backward,
            ql.Date.isEndOfMonth(end),
        )
        dates = ql.Schedule(start, end, ql.Period(period), ql.NullCalendar(), *rules)
        ex_coupon = (ql.Period(ex_days, ql.Days) if ex_days else ql.Period(), calendar)
        day_count = ql.ActualActual(ql.ActualActual.ISMA)
        made = ql.FixedRateBond(
            lag, 100, dates, [coupon], day_count, ql.Following, 100, ql.Date(), calendar, *ex_coupon
        )
        made.setPricingEngine(ql.DiscountingBondEngine(curve))
        return made

    for end in ql.Date(7, 9, 2028), ql.Date(30, 4, 2033), ql.Date(15, 8, 2055):
        held = bond(end - ql.Period("40Y"), end, 0.0425)
        market.quoted.append(
            Quoted(f"{name} {end.ISO()} coupon=4.25%", calendar.adjust(end), held.cleanPrice)
        )
        market.values.append((f"{name} {end.ISO()} coupon=4.25% notional=100", held.NPV))
    end = settlement + ql.Period("10Y")
    low, high = bond(settlement, end, 0), bond(settlement, end, 1)

    def par_yield() -> float:
        return float((100 - low.cleanPrice()) / (high.cleanPrice() - low.cleanPrice()))

    market.quoted.append(Quoted(f"{name} 10Y", calendar.adjust(end), par_yield))
    return market


def lines() -> Iterator[str]:
    # Spot is in mid-month, on a month's last business day, and across Christmas.
    days = [ql.Date(16, 9, 2025), ql.Date(25, 2, 2026), ql.Date(22, 12, 2025)]
    for name in OVERNIGHT:
        for today in days:
            yield from overnight_market(name, today).lines()
    yield from dollar_market().lines()
    for today in days:
        yield from euro_market(today).lines()
    yield from bond_market(
        "treasury", ql.UnitedStates(ql.UnitedStates.GovernmentBond), 1, "6M", 0
    ).lines()
    yield from bond_market("gilt", ql.UnitedKingdom(), 1, "6M", 6).lines()
    yield from bond_market("bund", ql.TARGET(), 2, "1Y", 0).lines()
