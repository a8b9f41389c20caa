// Calendars, schedules, names, and the day counts that need more than two dates.
#include "check.h"

static int32_t iso(const char *text) {
    int32_t serial;
    OK(yc_date_parse(text, &serial, NULL));
    return serial;
}

static yc_calendar *calendar_of(const char *names) {
    yc_calendar *calendar = (yc_calendar *)take(YC_CALENDAR_SIZE);
    OK(yc_calendar_init(calendar, YC_CALENDAR_SIZE, names, NULL));
    return calendar;
}

static void calendars_roll_and_count(void) {
    yc_calendar *calendar = calendar_of("TARGET");
    const int32_t closure = iso("2025-12-29");
    int32_t out;
    OK(yc_calendar_join(calendar, calendar_of("London"), NULL));
    OK(yc_calendar_is_business_day(calendar, iso("2025-08-25"), &out, NULL));
    CHECK(out == 0);
    OK(yc_calendar_add_holidays(calendar, &closure, 1, NULL));
    OK(yc_calendar_roll(calendar, iso("2025-12-25"), YC_ROLL_FOLLOWING, &out, NULL));
    CHECK(out == closure + 1);
    OK(yc_calendar_remove_holidays(calendar, &closure, 1, NULL));
    OK(yc_calendar_add_business_days(calendar, iso("2025-12-24"), 1, &out, NULL));
    CHECK(out == closure);
    OK(yc_calendar_business_days_between(calendar, iso("2025-12-22"), closure, &out, NULL));
    CHECK(out == 3);
    OK(yc_calendar_add_tenor(calendar, iso("2025-02-28"), "3M", YC_ROLL_FOLLOWING, YC_MONTH_END_KEEP, &out, NULL));
    CHECK(out == iso("2025-05-30") && yc_date_weekday(out) == 5);
    CHECK(yc_calendar_roll(calendar, iso("2100-01-01"), YC_ROLL_FOLLOWING, &out, NULL) == YC_ERR_OUTSIDE_CALENDAR);
    CHECK(yc_calendar_init(calendar, YC_CALENDAR_SIZE, "Atlantis", NULL) == YC_ERR_UNKNOWN_NAME);
    CHECK(yc_calendar_init(calendar, 64, "TARGET", NULL) != YC_OK && yc_calendar_roll(NULL, closure, 0, &out, NULL) == YC_ERR_NULL_POINTER);
}

static void names_and_codes_are_read(void) {
    uint32_t code;
    int32_t wednesday, future;
    OK(yc_day_count_parse("Actual/365 (Fixed)", &code, NULL));
    CHECK(code == YC_ACT_365F && yc_day_count_parse("30E+/360", &code, NULL) == YC_ERR_UNKNOWN_NAME);
    OK(yc_roll_parse("Modified Following", &code, NULL));
    CHECK(code == YC_ROLL_MODIFIED_FOLLOWING);
    OK(yc_date_third_wednesday(2025, 12, &wednesday, NULL));
    OK(yc_date_from_futures_code("Z25", iso("2025-09-15"), &future, NULL));
    CHECK(wednesday == iso("2025-12-17") && future == wednesday);
}

static void day_counts_take_their_terms(void) {
    yc_day_count_terms terms;
    double years;
    memset(&terms, 0, sizeof terms);
    terms.coupon_start = iso("2003-11-01"), terms.coupon_end = iso("2004-05-01");
    OK(yc_year_fraction_with(YC_ACT_ACT_ICMA, iso("2004-02-01"), terms.coupon_end, &terms, &years, NULL));
    CHECK(years == 0.5 * (90.0 / 182));
    CHECK(yc_year_fraction_with(YC_BUSINESS_252, iso("2025-09-15"), iso("2025-09-22"), &terms, &years, NULL) != YC_OK);

    const double time = 1, discount = 0.87;
    const size_t size = yc_curve_size(1 + YC_CALENDAR_CAPACITY);
    yc_curve *curve = (yc_curve *)take(size);
    OK(yc_curve_init(curve, size, &time, &discount, 1, NULL, NULL));
    OK(yc_curve_set_business_252(curve, size, iso("2025-11-17"), calendar_of("Brazil"), NULL));
    CLOSE(yc_discount_on(curve, iso("2025-11-24")), pow(0.87, 4 / 252.0), 2e-16);
}

static void schedules_give_dates_and_periods(void) {
    yc_schedule schedule;
    yc_error error;
    size_t count;
    memset(&schedule, 0, sizeof schedule);
    schedule.start = iso("2025-09-17"), schedule.tenor = "18M", schedule.frequency = "1Y";
    schedule.calendar = calendar_of("SOFR"), schedule.roll = YC_ROLL_MODIFIED_FOLLOWING, schedule.payment_lag = 2;
    OK(yc_schedule_period_count(&schedule, &count, NULL));
    CHECK(count == 2);
    int32_t *dates = (int32_t *)take(3 * sizeof(int32_t));
    CHECK(yc_schedule_dates(&schedule, dates, 2, &count, &error) != YC_OK && error.other == 3);
    OK(yc_schedule_dates(&schedule, dates, 3, &count, NULL));
    CHECK(count == 3 && dates[1] == iso("2026-03-17") && dates[2] == iso("2027-03-17"));
    yc_period *periods = (yc_period *)take(2 * sizeof(yc_period));
    OK(yc_schedule_periods(&schedule, YC_ACT_360, iso("2025-09-15"), YC_ACT_365F, periods, 2, &count, NULL));
    CHECK(count == 2 && periods[0].accrual == 181 / 360.0 && periods[0].payment == 185 / 365.0);
    schedule.tenor = NULL, schedule.end = schedule.start - 1;
    CHECK(yc_schedule_period_count(&schedule, &count, NULL) == YC_ERR_NOT_INCREASING);
}

int main(void) {
    calendars_roll_and_count();
    names_and_codes_are_read();
    day_counts_take_their_terms();
    schedules_give_dates_and_periods();
    return finish();
}
