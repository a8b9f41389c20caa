// Dates, calendars and schedules; and the calls that edit a caller's own lists.
#include "source.hpp"

using Calendar = Storage<yc_calendar>;

static std::string tenor(Source &s) { return s.text({"1D", "2W", "3M", "6M", "1Y", "30Y", "", "-", "0", "999999999"}); }

static Calendar calendar(Source &s) {
    Calendar made(s.around(YC_CALENDAR_SIZE));
    const Dates dates = s.dates(s.below(4));
    ok(yc_calendar_init(made, made.size, s.text({"target", "", "+uk", "+japan", "weekends", "sofr"}).c_str(), &fault));
    ok(s.below(2) ? yc_calendar_add_holidays(made, dates.data(), dates.size(), &fault)
                  : yc_calendar_remove_holidays(made, dates.data(), dates.size(), &fault));
    return made;
}

static void plain_dates(Source &s) {
    const Dates dates = s.dates(4);
    const std::string word = s.text({"2025-", "09-", "15", "Z25", "H7", "ACT/", "360", "MF", "following"});
    int32_t date, year;
    uint32_t month, day;
    if (ok(yc_date_split(dates[0], &year, &month, &day, &fault))) {
        REQUIRE(ok(yc_date_make(year, month, day, &date, &fault)) && date == dates[0] && yc_date_weekday(date) <= 7);
    }
    ok(yc_date_third_wednesday(static_cast<int32_t>(2000 + s.code(99)), s.code(13), &date, &fault));
    ok(yc_date_add_tenor(dates[0], tenor(s).c_str(), s.code(2), &date, &fault));
    ok(yc_date_parse(word.c_str(), &date, &fault));
    ok(yc_date_from_futures_code(word.c_str(), dates[0], &date, &fault));
    ok(yc_day_count_parse(word.c_str(), &day, &fault));
    ok(yc_roll_parse(word.c_str(), &day, &fault));
    REQUIRE(!std::isinf(yc_year_fraction(s.code(9), dates[1], dates[2])));
}

static void business_days(Source &s, yc_calendar *days) {
    const Dates dates = s.dates(4);
    const yc_day_count_terms terms = {dates[0], dates[3], dates[2], 0, days, {}};
    int32_t date, is_open;
    double years;
    ok(yc_calendar_join(days, calendar(s), &fault));
    if (ok(yc_calendar_roll(days, dates[0], YC_ROLL_FOLLOWING, &date, &fault))) {
        REQUIRE(ok(yc_calendar_is_business_day(days, date, &is_open, &fault)) && is_open);
    }
    ok(yc_calendar_add_business_days(days, dates[0], static_cast<int32_t>(s.code(200) - 100), &date, &fault));
    ok(yc_calendar_add_tenor(days, dates[0], tenor(s).c_str(), s.code(5), s.code(2), &date, &fault));
    ok(yc_calendar_business_days_between(days, dates[1], dates[2], &date, &fault));
    ok(yc_year_fraction_with(s.code(9), dates[1], dates[2], &terms, &years, &fault));
}

static void schedules(Source &s, const yc_calendar *days) {
    const std::string length = tenor(s), frequency = tenor(s);
    const bool has_end = s.below(2);
    const yc_schedule schedule = {s.date(), has_end ? s.date() : 0, has_end ? nullptr : length.c_str(), frequency.c_str(), s.below(2) ? days : nullptr,
                                  s.code(5), s.code(4), s.code(2), s.code(3), {}};
    size_t count = 0;
    if (ok(yc_schedule_period_count(&schedule, &count, &fault)) && count > 2000) return;
    Dates dates(s.around(count + 1));
    std::vector<yc_period> periods(s.around(count));
    if (ok(yc_schedule_dates(&schedule, dates.data(), dates.size(), &count, &fault))) REQUIRE(std::is_sorted(dates.data(), dates.data() + count));
    ok(yc_schedule_periods(&schedule, s.code(9), s.date(), s.code(9), periods.data(), periods.size(), &count, &fault));
}

void use_dates(Source &s, Curve &curve) {
    Calendar days = calendar(s);
    switch (s.below(5)) {
        case 0: return plain_dates(s);
        case 1: return business_days(s, days);
        case 2: return schedules(s, days);
        case 3: ok(yc_curve_set_reference_date(curve, s.date(), s.code(9), &fault)); break;
        default: ok(yc_curve_set_business_252(curve, curve.size, s.date(), days, &fault));
    }
    query_curve(s, curve);
}

void use_lists(Source &s) {
    const size_t capacity = s.below(14);
    const uint32_t degree = s.code(4), compounding = s.code(6);
    size_t count = s.around(s.below(capacity + 1));
    Numbers times = s.times(capacity), values = s.numbers(capacity, 1), basis(s.around(capacity - std::min<size_t>(capacity, degree + 1)));
    const double time = capacity > 0 && s.below(2) ? times[s.below(capacity)] : s.number(20);
    double value = s.number(1), *first = times.data(), *second = values.data();
    switch (s.below(8)) {
        case 0: ok(yc_pillar_list_insert(first, second, capacity, &count, time, value, &fault)); break;
        case 1: ok(yc_pillar_list_replace(first, second, capacity, &count, time, value, &fault)); break;
        case 2: ok(yc_pillar_list_remove(first, second, capacity, &count, time, &fault)); break;
        case 3: ok(yc_bspline_insert_knot(degree, first, second, capacity, &count, time, &fault)); break;
        case 4: ok(yc_bspline_remove_knot(degree, first, second, capacity, &count, time, value, &fault)); break;
        case 5: ok(yc_bspline_value(degree, first, capacity, second, time, s.code(5), &value, &fault)); break;
        case 6: ok(yc_bspline_basis(degree, first, capacity, time, s.code(5), basis.data(), basis.size(), &fault)); break;
        default:
            REQUIRE(!(yc_compounding_discount(compounding, value, time) < 0));
            yc_compounding_convert(compounding, yc_compounding_rate(compounding, value, time), time, s.code(6));
    }
}
