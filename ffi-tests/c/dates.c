// Dates, dated curves, meetings, turns and spreads.
#include "check.h"

static int32_t date(int32_t year, uint32_t month, uint32_t day) {
    int32_t serial;
    OK(yc_date_make(year, month, day, &serial, NULL));
    return serial;
}

static void dates_follow_the_calendar(void) {
    int32_t year, later;
    uint32_t month, day;
    CHECK(date(2025, 8, 8) == 45877 && yc_date_make(2025, 2, 29, &later, NULL) == YC_ERR_BAD_DATE);
    OK(yc_date_add_tenor(date(2024, 2, 29), "18m", YC_MONTH_END_KEEP, &later, NULL));
    OK(yc_date_split(later, &year, &month, &day, NULL));
    CHECK(year == 2025 && month == 8 && day == 31);
    CHECK(yc_date_add_tenor(later, "3Q", YC_MONTH_END_IGNORE, &later, NULL) == YC_ERR_BAD_TENOR);
    const int32_t start = date(2024, 2, 29);
    CHECK(yc_year_fraction(YC_ACT_365F, start, later) == 549.0 / 365 && yc_year_fraction(YC_ACT_360, start, later) == 549.0 / 360);
    CHECK(yc_year_fraction(YC_30_360_BOND, start, later) == 542.0 / 360 && yc_year_fraction(YC_30E_360, start, later) == 541.0 / 360);
    CLOSE(yc_year_fraction(YC_ACT_ACT_ISDA, start, later), 307.0 / 366 + 242.0 / 365, 3e-16);
    CHECK(isnan(yc_year_fraction(5, start, later)) && isnan(yc_year_fraction(YC_ACT_360, 60, later)));
}

static void a_dated_curve_projects_and_prices(void) {
    const int32_t today = date(2025, 8, 8);
    const int32_t dates[] = {date(2025, 8, 12), date(2026, 2, 12), date(2026, 8, 12), date(2027, 8, 12)};
    const int32_t some_bad[] = {dates[1], today - 1, 0, dates[2]};
    const double discounts[] = {1.0, 0.9892, 0.9798, 0.9591}, fixing = (0.9892 / 0.9798 - 1) * 360 / 181;
    yc_curve *curve = storage(4);
    double *out = doubles(4), annuity, rate;
    int32_t reference;
    uint32_t day_count;
    OK(yc_curve_init_dated(curve, yc_curve_size(4), today, YC_ACT_365F, dates, discounts, 4, NULL, NULL));
    CHECK(yc_discount_on(curve, dates[2]) == 0.9798 && yc_time_on(curve, dates[0]) == 4.0 / 365);
    CLOSE(yc_forward_on(curve, dates[1], dates[2], YC_ACT_360, YC_COMPOUNDING_SIMPLE), fixing, 1e-15);
    OK(yc_forward_on_batch(curve, dates, dates + 1, YC_ACT_360, YC_COMPOUNDING_SIMPLE, out, 3));
    CLOSE(out[1], fixing, 1e-15);
    OK(yc_zero_rate_on_batch(curve, dates, YC_COMPOUNDING_ANNUAL, out, 4));
    CHECK(out[3] == yc_zero_rate_on(curve, dates[3], YC_COMPOUNDING_ANNUAL));
    OK(yc_instantaneous_forward_on_batch(curve, dates, out, 4));
    CHECK(out[2] == yc_instantaneous_forward_on(curve, dates[2]));
    CHECK(yc_discount_on_batch(curve, some_bad, out, 4) == YC_ERR_BAD_TIME);
    CHECK(out[0] == 0.9892 && isnan(out[1]) && isnan(out[2]) && out[3] == 0.9798);
    CHECK(yc_check_date(curve, 0, NULL) == YC_ERR_BAD_DATE);
    OK(yc_annuity(curve, dates, 4, YC_30E_360, &annuity, NULL));
    CLOSE(annuity, 0.5 * 0.9892 + 0.5 * 0.9798 + 0.9591, 1e-15);
    OK(yc_par_rate(curve, curve, dates, 4, YC_30E_360, dates, 4, &rate, NULL));
    CLOSE(rate, (1 - 0.9591) / annuity, 1e-16);
    OK(yc_curve_set_reference_date(curve, today + 1, YC_ACT_360, NULL));
    OK(yc_curve_reference_date(curve, &reference, &day_count, NULL));
    CHECK(reference == today + 1 && day_count == YC_ACT_360);
}

static void meetings_step_and_turns_spike(void) {
    const double times[] = {0.25, 0.5}, rates[] = {0.04, 0.039}, meeting = 0.3, cut = -0.0025;
    const yc_turn turn = {0.4, 0.41, 0.0};
    const int32_t today = date(2025, 1, 1), dates[] = {today + 90, today + 180}, day = today + 108;
    const yc_dated_turn dated_turn = {today + 144, today + 148, 0.0025};
    const size_t size = yc_curve_size(14);
    yc_curve *curve = storage(14), *path = storage(2);
    double *residuals = doubles(2);
    OK(yc_curve_init_events(curve, size, times, rates, 2, &meeting, 1, &turn, 1, parsed("input=zero"), NULL));
    CLOSE(yc_meeting_jump(curve, meeting), cut, 1e-16);
    OK(yc_curve_pillar_residuals(curve, residuals, 2, NULL));
    CLOSE(residuals[1], 0, 1e-16);
    OK(yc_curve_init_dated_events(curve, size, today, YC_ACT_360, dates, rates, 2, &day, 1, &dated_turn, 1, parsed("input=zero"), NULL));
    CLOSE(yc_meeting_jump(curve, meeting), cut - 0.0025 * 4 / 72, 1e-16);
    OK(yc_curve_init_path(path, yc_curve_size(2), 0.04, &meeting, &cut, 1, NULL));
    CLOSE(yc_zero_rate(path, 0.5), 0.039, 1e-16);
    OK(yc_curve_init_continuation(curve, size, path, 0.2, 0.1, 0.2, &times[0], &cut, 1, NULL));
    CLOSE(yc_zero_rate(curve, 0.5), 0.04 + cut / 2, 1e-16);
}

static void spreads_add(void) {
    const double time = 5, rate = 0.04, amount = 100;
    const yc_curve *base = build("input=zero", &time, &rate, 1);
    yc_curve *curve = storage(6);
    double spread;
    OK(yc_curve_init_spread(curve, 2 * yc_curve_size(1), base, base, NULL));
    CLOSE(yc_discount(curve, 3), exp(-0.24), 2e-16);
    OK(yc_curve_init_constant_spread(curve, yc_curve_size(6), base, 0.01, NULL));
    OK(yc_z_spread(base, &time, &amount, 1, amount * yc_discount(curve, time), &spread, NULL));
    CLOSE(spread, 0.01, 1e-16);
    CHECK(yc_z_spread(base, &time, &amount, 1, -1, &spread, NULL) == YC_ERR_NO_SPREAD);
}

int main(void) {
    dates_follow_the_calendar();
    a_dated_curve_projects_and_prices();
    meetings_step_and_turns_spike();
    spreads_add();
    return finish();
}
