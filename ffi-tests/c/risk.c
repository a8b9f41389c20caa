// Present values, deltas and validation.
#include "check.h"

static const double TIMES[] = {1, 2, 4}, RATES[] = {0.04, 0.015, 0.03};
enum { SIZE = YC_WORKSPACE_SIZE(3) };

static void deltas_have_their_closed_forms(void) {
    const yc_curve *curve = build("input=zero", TIMES, RATES, 3);
    const double time = 3, amount = 100, value = 100 * exp(-0.075);
    double *deltas = doubles(3), pv, dv01;
    void *workspace = take(SIZE);
    OK(yc_present_value(curve, &time, &amount, 1, &pv, NULL));
    CLOSE(pv, value, 1e-13);
    OK(yc_present_value_risk(curve, &time, &amount, 1, YC_BASIS_ZERO, &pv, deltas, 3, workspace, SIZE));
    CHECK(deltas[0] == 0 && deltas[1] == -pv && deltas[2] == -2 * pv);
    OK(yc_dv01(curve, &time, &amount, 1, &dv01, workspace, SIZE, NULL));
    CLOSE(dv01, -3e-4 * value, 1e-16);
    OK(yc_discount_risk(curve, time, YC_BASIS_PERIOD_FORWARD, deltas, 3, workspace, SIZE, NULL));
    for (size_t i = 0; i < 3; i++) CLOSE(deltas[i], -value / 100, 1e-15);
    OK(yc_zero_rate_risk(curve, 2, YC_COMPOUNDING_ANNUAL, YC_BASIS_INPUT, deltas, 3, workspace, SIZE, NULL));
    CLOSE(deltas[1], exp(0.015), 1e-15);
    OK(yc_forward_risk(curve, 3, 3, YC_COMPOUNDING_CONTINUOUS, YC_BASIS_ZERO, deltas, 3, workspace, SIZE, NULL));
    CHECK(deltas[0] == 0 && deltas[1] == -1 && deltas[2] == 2);
}

static void bad_input_leaves_the_outputs_untouched(void) {
    const yc_curve *curve = build("cubic input=zero", TIMES, RATES, 3);
    const double amounts[] = {1, NAN, 1};
    double *deltas = copy(TIMES, 3), pv = 7;
    void *workspace = take(SIZE);
    yc_error error;
    CHECK(yc_present_value_risk_checked(curve, TIMES, amounts, 3, 0, &pv, deltas, 3, workspace, SIZE, &error) == YC_ERR_NOT_FINITE);
    CHECK(says(&error, "cash flow 1: the value is NaN, not a finite number"));
    CHECK(yc_present_value_risk(curve, TIMES, RATES, 3, 0, &pv, deltas, 3, workspace, SIZE - 1) == YC_ERR_SHORT_BUFFER);
    CHECK(yc_present_value_risk(curve, TIMES, RATES, 3, 0, &pv, deltas, 2, workspace, SIZE) == YC_ERR_LENGTH_MISMATCH);
    CHECK(yc_present_value_risk(curve, TIMES, RATES, 3, 9, &pv, deltas, 3, workspace, SIZE) == YC_ERR_BAD_CHOICE);
    CHECK(yc_present_value_risk(curve, TIMES, RATES, 3, 0, NULL, deltas, 3, workspace, SIZE) == YC_ERR_NULL_POINTER);
    CHECK(yc_present_value_risk(curve, deltas, RATES, 3, 0, &pv, deltas, 3, workspace, SIZE) == YC_ERR_OVERLAP);
    CHECK(pv == 7 && memcmp(deltas, TIMES, sizeof TIMES) == 0);
}

static void a_half_yearly_spread_is_the_yield_less_the_curve(void) {
    const double flat = 0.04;
    double times[10], amounts[10], spread;
    for (int i = 0; i < 10; i++) times[i] = 0.5 * (i + 1), amounts[i] = i < 9 ? 2.5 : 102.5;
    const yc_curve *curve = build("input=zero compounding=semi-annual", TIMES, &flat, 1);
    OK(yc_z_spread_in(curve, times, amounts, 10, 98, YC_COMPOUNDING_SEMIANNUAL, &spread, NULL));
    CLOSE(spread, 146.251e-4, 5e-8);
}

static void a_negative_forward_is_a_finding(void) {
    const yc_curve *curve = build("input=zero", TIMES, RATES, 3);
    yc_stretch *stretch = (yc_stretch *)take(sizeof(yc_stretch));
    yc_arbitrage found;
    yc_report report;
    OK(yc_check_arbitrage(curve, 0, 50, 0, &found, stretch, 1, NULL));
    CHECK(found.stretch_count == 1 && stretch->start == 1 && stretch->end == 2);
    CLOSE(found.least_forward, -0.01, 1e-16);
    OK(yc_curve_report(curve, 0, &report, NULL, 0, take(SIZE), SIZE, NULL));
    CHECK(report.arbitrage.stretch_count == 1 && report.largest_jump_time == 2 && report.widest_reach == 2);
    CLOSE(report.largest_jump, 0.055, 1e-16);
}

int main(void) {
    a_half_yearly_spread_is_the_yield_less_the_curve();
    deltas_have_their_closed_forms();
    bad_input_leaves_the_outputs_untouched();
    a_negative_forward_is_a_finding();
    return finish();
}
