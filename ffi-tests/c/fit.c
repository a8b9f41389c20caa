// Fitted curves, and Svensson's formula.
#include "check.h"

static const double TIMES[] = {0.5, 1, 2, 3, 5, 5, 10, 20, 30};
static const yc_svensson PUBLISHED = {1.2, 2.5, -1, 4.5, 1.8, 12};

static double published_rate(double time) {
    const double first = time / 1.8, second = time / 12, slope = -expm1(-first) / first;
    return (1.2 + 2.5 * slope - (slope - exp(-first)) + 4.5 * (-expm1(-second) / second - exp(-second))) / 100;
}

static yc_fit *fitted(const yc_fit_inputs *inputs, const char *options) {
    size_t size;
    OK(yc_fit_size(inputs, options, &size, NULL));
    yc_fit *fit = (yc_fit *)take(size);
    CHECK(yc_fit_init(fit, size - 8, inputs, options, NULL) == YC_ERR_SHORT_BUFFER);
    OK(yc_fit_init(fit, size, inputs, options, NULL));
    return fit;
}

static void a_published_curve_is_built_and_found_again(void) {
    yc_curve *curve = storage(YC_SVENSSON_CAPACITY);
    yc_svensson found;
    CHECK(yc_curve_init_svensson(curve, YC_CURVE_SIZE(YC_SVENSSON_CAPACITY), &PUBLISHED, YC_UNIT_DECIMAL, NULL) == YC_ERR_BAD_PARAMETER);
    OK(yc_curve_init_svensson(curve, YC_CURVE_SIZE(YC_SVENSSON_CAPACITY), &PUBLISHED, YC_UNIT_PERCENT, NULL));
    CLOSE(yc_zero_rate(curve, 7), published_rate(7), 1e-16);

    double *rates = doubles(9), *out = doubles(9), value, sum = 0;
    for (size_t i = 0; i < 9; i++) rates[i] = published_rate(TIMES[i]);
    yc_fit_inputs inputs = {9, copy(TIMES, 9), rates, NULL, NULL, NULL, {0}};
    yc_fit *fit = fitted(&inputs, "svensson input=zero");
    OK(yc_curve_svensson(yc_fit_curve(fit), &found, NULL));
    CLOSE(found.tau2, 12, 1e-8);
    OK(yc_fit_residuals(fit, out, yc_fit_quote_count(fit), NULL));
    CLOSE(out[3], 0, 1e-15);

    for (size_t i = 0; i < 9; i++) rates[i] += 0.01;
    OK(yc_fit_update(fit, rates, 9, NULL));
    const size_t room = yc_fit_workspace_size(fit);
    OK(yc_fit_present_value_risk(fit, &TIMES[6], &TIMES[1], 1, &value, out, 9, take(room), room, NULL));
    for (size_t i = 0; i < 9; i++) sum += out[i];
    CLOSE(value, exp(-10 * rates[6]), 1e-14);
    CLOSE(sum, -10 * value, 1e-9);
}

static void instruments_are_fitted_and_bad_input_is_refused(void) {
    yc_instrument swaps[5];
    yc_error error;
    yc_svensson none;
    size_t size;
    for (size_t i = 0; i < 5; i++) swaps[i] = yc_instrument_make(YC_KIND_OIS, 2.0 * (i + 1), 0.03, 1);
    yc_fit_inputs inputs = {5, NULL, NULL, swaps, NULL, NULL, {0}};
    CLOSE(yc_discount(yc_fit_curve(fitted(&inputs, "eiopa ufr=0.03")), 7), pow(1.03, -7), 1e-14);
    inputs.weights = TIMES;
    const yc_curve *spline = yc_fit_curve(fitted(&inputs, "b_spline knots=5"));
    CLOSE(yc_discount(spline, 7), pow(1.03, -7), 1e-14);
    CHECK(yc_curve_svensson(spline, &none, &error) && says(&error, "the curve is not a Nelson-Siegel or Svensson curve"));

    OK(yc_fit_size(&inputs, "svensson", &size, NULL));
    yc_fit *empty = (yc_fit *)take(size);
    CHECK(yc_fit_init(empty, size, &inputs, "svensson", NULL) == YC_ERR_TOO_FEW_QUOTES);
    CHECK(!yc_fit_curve(empty) && !yc_fit_curve(NULL) && yc_fit_update(empty, TIMES, 5, NULL) == YC_ERR_EMPTY_FIT);
    inputs.times = TIMES;
    CHECK(yc_fit_size(&inputs, "svensson", &size, NULL) == YC_ERR_UNSUPPORTED && yc_fit_size(NULL, "svensson", &size, NULL) == YC_ERR_NULL_POINTER);
}

int main(void) {
    a_published_curve_is_built_and_found_again();
    instruments_are_fitted_and_bad_input_is_refused();
    return finish();
}
