"""Holidays, rolls, the day counts that need terms, and schedules, from QuantLib."""

import random
from collections.abc import Iterator
from itertools import pairwise

import QuantLib as ql

from . import line

CALENDARS = {
    "weekends": ql.WeekendsOnly(),
    "sofr": ql.UnitedStates(ql.UnitedStates.SOFR),
    "us_government_bond": ql.UnitedStates(ql.UnitedStates.GovernmentBond),
    "federal_reserve": ql.UnitedStates(ql.UnitedStates.FederalReserve),
    "target": ql.TARGET(),
    "uk": ql.UnitedKingdom(),
    "japan": ql.Japan(),
    "switzerland": ql.Switzerland(),
    "canada": ql.Canada(),
    "australia": ql.Australia(),
    "brazil": ql.Brazil(),
    "target+uk": ql.JointCalendar(ql.TARGET(), ql.UnitedKingdom()),
}
ROLLS = [ql.Unadjusted, ql.Following, ql.ModifiedFollowing, ql.Preceding, ql.ModifiedPreceding]
FIRST, LAST = ql.Date(1, 1, 2000), ql.Date(31, 12, 2099)


def holiday_lines() -> Iterator[str]:
    """For each calendar, the days from one weekday holiday to the next, from 31 December 1999."""
    for name, calendar in CALENDARS.items():
        days = [FIRST - 1, *calendar.holidayList(FIRST, LAST)]
        yield line(name, [later - earlier for earlier, later in pairwise(days)])


def awkward_date(draw: random.Random) -> ql.Date:
    """Most are near a month's end, and many of those in February."""
    year, month = draw.randrange(2004, 2060), draw.choice([2, 2, 12, *range(1, 13)])
    end = ql.Date.endOfMonth(ql.Date(1, month, year))
    return end - draw.choice([0, 0, 0, 1, 2, 3, -1, -2, draw.randrange(28)])


def roll_lines() -> Iterator[str]:
    draw = random.Random(1)
    for _ in range(600):
        name, date = draw.choice(list(CALENDARS)), awkward_date(draw)
        calendar, days, months = CALENDARS[name], draw.randint(-9, 9) ** 3, draw.randint(-3, 30)
        tenor, later = ql.Period(months or 1, ql.Months), date + draw.randrange(9000)
        dates = [
            date,
            later,
            calendar.advance(date, days, ql.Days),
            *(calendar.adjust(date, roll) for roll in ROLLS),
            *(
                calendar.advance(date, tenor, roll, keep)
                for roll in ROLLS
                for keep in (False, True)
            ),
        ]
        between = calendar.businessDaysBetween(date, later)
        yield line(name, [days, tenor.length(), between, *(day.serialNumber() for day in dates)])


def day_count_lines() -> Iterator[str]:
    draw = random.Random(2)
    for _ in range(400):
        start, end = sorted([awkward_date(draw), awkward_date(draw)])
        day_counts = [
            ql.Thirty360(ql.Thirty360.USA),
            ql.Thirty360(ql.Thirty360.ISDA),
            ql.Thirty360(ql.Thirty360.ISDA, end),
            ql.Business252(ql.Brazil()),
        ]
        fractions = [day_count.yearFraction(start, end) for day_count in day_counts]
        yield line("plain", [start.serialNumber(), end.serialNumber(), *fractions])
    for _ in range(300):
        months = draw.choice([1, 3, 6, 12])
        first = ql.Date(draw.randint(1, 27), draw.randint(1, 12), draw.randint(2004, 2060))
        second, days = first + ql.Period(months, ql.Months), draw.randrange(1, 55 * months)
        start, end = draw.choice([(second - days, second), (first, first + days)])
        fraction = ql.ActualActual(ql.ActualActual.ISMA).yearFraction(start, end, first, second)
        yield line("icma", [*(day.serialNumber() for day in (start, end, first, second)), fraction])


def schedule_lines() -> Iterator[str]:
    """The rules, then the number of dates and a checksum of them."""
    draw = random.Random(3)
    for _ in range(4000):
        name, roll = draw.choice(list(CALENDARS)), draw.randrange(5)
        frequency = draw.choice(["1D", "1W", "4W", "1M", "1M", "3M", "3M", "6M", "1Y"])
        forward, keep = draw.random() < 0.5, draw.random() < 0.5 and frequency[-1] in "MY"
        start = awkward_date(draw)
        months = draw.randint(1, 3 if frequency == "1D" else 60)
        end = start + ql.Period(months, ql.Months)
        end = draw.choice([end, ql.Date.endOfMonth(end), end + draw.randint(-4, 4)])
        rule = ql.DateGeneration.Forward if forward else ql.DateGeneration.Backward
        rolls = ROLLS[roll], ROLLS[roll]
        dates = ql.Schedule(start, end, ql.Period(frequency), CALENDARS[name], *rolls, rule, keep)
        checksum = sum(k * day.serialNumber() for k, day in enumerate(dates, 1)) % 99991
        rules = [start.serialNumber(), end.serialNumber(), roll, forward, keep]
        yield line(f"{name}:{frequency}", [*rules, len(dates), checksum])
