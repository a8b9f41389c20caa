// Dates, calendars, schedules and the typed choices.

using namespace ycurve;

template <class Choice, class = void>
constexpr bool is_a_compounding = false;
template <class Choice>
constexpr bool is_a_compounding<Choice, std::void_t<decltype(Curve().zero_rate(1.0, Choice{}))>> = true;
static_assert(is_a_compounding<Compounding> && is_a_compounding<uint32_t> && !is_a_compounding<DayCount>);
static_assert(!std::is_convertible_v<Date, double> && !std::is_constructible_v<Date, int>);

static Date iso(const char *text) { return Date::parse(text).value(); }

static void dates_and_names() {
    const Date day = Date::make(2024, 2, 29).value();
    CHECK(day == iso("2024-02-29") && day.year() == 2024 && day.month() == 2 && day.day() == 29 && day.weekday() == 4);
    CHECK(day.add_tenor("1M", MonthEnd::Keep).value() == iso("2024-03-31") && Date::from_serial(45877) > day);
    CHECK(Date::from_futures_code("Z25", day).value() == Date::third_wednesday(2025, 12).value());
    CHECK(Date::make(2025, 2, 29).error().status == YC_ERR_BAD_DATE && Date().year() == 0);
    CHECK(parse_day_count("Bond Basis").value() == DayCount::Thirty360Bond && parse_roll("MF").value() == Roll::ModifiedFollowing);
    CHECK(!parse_day_count("ACT/ACT") && !year_fraction(DayCount::Business252, day, day));
    CHECK(year_fraction(DayCount::Thirty360Us, day, iso("2024-08-31")).value() == 0.5);
}

static void calendars_join_and_change() {
    Calendar calendar, london;
    CHECK(!calendar.is_business_day(iso("2025-12-24")));
    calendar.init("TARGET").value(), london.init("London").value();
    calendar.join(london).value(), calendar.join(calendar).value();
    CHECK(!calendar.is_business_day(iso("2025-08-25")).value());
    calendar.add_holidays({iso("2025-12-29")}).value();
    CHECK(calendar.roll(iso("2025-12-25"), Roll::Following).value() == iso("2025-12-30"));
    calendar.remove_holidays({iso("2025-12-29")}).value();
    CHECK(calendar.add_business_days(iso("2025-12-24"), 1).value() == iso("2025-12-29"));
    CHECK(calendar.business_days_between(iso("2025-12-22"), iso("2025-12-29")).value() == 3);
    CHECK(calendar.add_tenor(iso("2025-02-28"), "3M", Roll::Following, MonthEnd::Keep).value() == iso("2025-05-30"));
}

static void schedules_price_swaps() {
    Calendar calendar;
    calendar.init("SOFR").value();
    const Date today = iso("2025-09-15"), spot = iso("2025-09-17");
    const Schedule schedule = Schedule(spot, "18M", "1Y").with_calendar(calendar, Roll::ModifiedFollowing);
    const std::vector<Date> dates = schedule.dates().value();
    CHECK((dates == std::vector{spot, iso("2026-03-17"), iso("2027-03-17")}));
    CHECK(schedule.with_stub(Stub::LongLast).with_month_end(MonthEnd::Keep).dates().value().size() == 2);
    CHECK(schedule.with_payment_lag(2).periods(DayCount::Act360, today).value()[0].payment == 185 / 365.0);
    CHECK(Schedule(spot, today, "1Y").dates().error().status == YC_ERR_NOT_INCREASING);

    const std::vector<yc_period> periods = schedule.periods(DayCount::Act360, today).value();
    yc_instrument swap = yc_instrument_make(YC_KIND_OIS, 0, 0.04, 0);
    swap.periods = periods.data(), swap.period_count = periods.size();
    Curve curve;
    curve.init_bootstrap({swap}).value();
    curve.set_reference_date(today).value();
    CLOSE(curve.par_rate(curve, dates, DayCount::Act360, dates).value(), 0.04, 1e-15);
    CLOSE(0.04 * curve.annuity(dates, DayCount::Act360).value(), curve.discount(spot) - curve.discount(dates[2]), 1e-15);
    std::array<double, 1> by_pillar{}, by_quote{};
    curve.implied_quote_risk(swap, RiskBasis::Zero, by_pillar).value();
    curve.quote_deltas({swap}, RiskBasis::Zero, by_pillar, by_quote).value();
    CLOSE(by_quote[0], 1, 1e-13);
}

static void curves_take_dates() {
    const Date today = iso("2025-09-15"), later = iso("2026-09-10");
    Curve curve;
    curve.init_dated(today, DayCount::Act360, {later}, {0.95}).value();
    CHECK(curve.discount(later) == 0.95 && curve.time(later) == 1 && curve.discount({1.0, 1.0})[1] == 0.95);
    CLOSE(curve.zero_rate(later, Compounding::Annual), 1.0 / 19, 1e-16);
    CLOSE(curve.forward(today, later, DayCount::Act360, Compounding::Continuous), curve.instantaneous_forward(today), 1e-16);
    std::array<double, 1> out{};
    OK(curve.discount_on_batch({later}, out));
    CHECK(out[0] == 0.95);
    Calendar brazil;
    brazil.init("Brazil").value();
    curve.set_business_252(today, brazil).value();
    CHECK(curve.time(iso("2025-09-22")) == 5 / 252.0);
}

static void test_dates() {
    dates_and_names();
    calendars_join_and_change();
    schedules_price_swaps();
    curves_take_dates();
}
