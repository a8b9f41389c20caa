// Bad pointers, sizes, constants and values are refused, and nothing is lost.
#include "check.h"

static const double TIMES[] = {1, 2, 5}, DISCOUNTS[] = {0.98, 0.96, 0.9};
enum { SIZE = YC_CURVE_SIZE(3) };

static void bad_builds_leave_the_old_curve(void) {
    const double unsorted[] = {1, 5, 2};
    yc_curve *curve = (yc_curve *)memset(take(SIZE), 0, SIZE);
    void *before = take(SIZE);
    yc_options options = *parsed("");
    yc_error error;
    OK(yc_curve_init(curve, SIZE, TIMES, DISCOUNTS, 3, NULL, &error));
    CHECK(says(&error, "no error"));
    memcpy(before, curve, SIZE);

    CHECK(yc_curve_init(curve, SIZE, unsorted, DISCOUNTS, 3, NULL, &error) == YC_ERR_NOT_INCREASING);
    CHECK(error.status == YC_ERR_NOT_INCREASING && error.index == 2 && error.value == 2 && error.other == 5);
    CHECK(says(&error, "pillar 2: time 2 is not after time 5"));
    CHECK(yc_curve_init(curve, SIZE, NULL, DISCOUNTS, 3, NULL, &error) == YC_ERR_NULL_POINTER);
    CHECK(says(&error, "times is a null pointer"));
    CHECK(yc_curve_init(NULL, SIZE, TIMES, DISCOUNTS, 3, NULL, NULL) == YC_ERR_NULL_POINTER);
    CHECK(yc_curve_init((yc_curve *)((char *)curve + 4), SIZE - 8, TIMES, DISCOUNTS, 2, NULL, NULL) == YC_ERR_MISALIGNED);
    CHECK(yc_curve_init(curve, SIZE - 1, TIMES, DISCOUNTS, 3, NULL, NULL) == YC_ERR_SHORT_BUFFER);
    CHECK(yc_curve_init(curve, SIZE, TIMES, DISCOUNTS, (size_t)-1, NULL, NULL) == YC_ERR_TOO_MANY);
    CHECK(yc_curve_init(curve, SIZE, (const double *)before, DISCOUNTS, 0, NULL, NULL) == YC_ERR_NO_PILLARS);
    CHECK(yc_curve_init(curve, SIZE, TIMES, (const double *)curve, 3, NULL, NULL) == YC_ERR_OVERLAP);
    CHECK(yc_curve_init_constant_spread(curve, SIZE, curve, 0.01, NULL) == YC_ERR_OVERLAP);
    CHECK(yc_curve_refit(curve, DISCOUNTS, 2, NULL) == YC_ERR_LENGTH_MISMATCH);
    options.method = 99;
    CHECK(yc_curve_init(curve, SIZE, TIMES, DISCOUNTS, 3, &options, &error) == YC_ERR_BAD_CHOICE);
    CHECK(says(&error, "99 is not an accepted value of method"));
    options.method = 0;
    options.reserved_numbers[4] = 1;
    CHECK(yc_curve_init(curve, SIZE, TIMES, DISCOUNTS, 3, &options, NULL) == YC_ERR_BAD_CHOICE);
    CHECK(memcmp(before, curve, SIZE) == 0);
}

static void bad_queries_give_nan(void) {
    const yc_curve *curve = build("right=error", TIMES, DISCOUNTS, 3), *zeroed = (yc_curve *)memset(take(8), 0, 8);
    const double given[] = {1, -1, 2, 6, 5, NAN};
    double *out = copy(given, 6);
    yc_error error;
    CHECK(isnan(yc_discount(NULL, 1)) && isnan(yc_zero_rate(zeroed, 1)) && isnan(yc_zero_rate_in(curve, 1, 77)));
    CHECK(yc_check_time(zeroed, 1, NULL) == YC_ERR_EMPTY_CURVE && yc_check_time(curve, 6, &error) == YC_ERR_OUT_OF_RANGE);
    CHECK(says(&error, "time 6 is beyond the curve's closed end at time 5"));
    CHECK(yc_discount_batch(curve, out, out + 1, 5) == YC_ERR_OVERLAP && out[1] == -1);
    CHECK(yc_discount_batch(curve, NULL, out, 6) == YC_ERR_NULL_POINTER);
    OK(yc_discount_batch(curve, NULL, NULL, 0));
    CHECK(yc_discount_batch(curve, out, out, 6) == YC_ERR_BAD_TIME);
    for (size_t i = 0; i < 6; i++) CHECK(i % 2 ? isnan(out[i]) : out[i] == DISCOUNTS[i / 2]);
    CHECK(yc_discount_batch(NULL, given, out, 6) == YC_ERR_EMPTY_CURVE && isnan(out[0]) && isnan(out[4]));
    CHECK(yc_zero_rate_batch(curve, TIMES, 77, out, 3) == YC_ERR_BAD_CHOICE);
}

static void messages_are_cut_to_fit(void) {
    char *small = (char *)take(8);
    yc_options options;
    yc_error error;
    CHECK(yc_options_parse(NULL, &options, NULL) == YC_ERR_NULL_POINTER);
    CHECK(yc_options_parse("cubic \xff", &options, NULL) == YC_ERR_UNKNOWN_KEY);
    CHECK(yc_options_parse("cubic on=zero on=zero", &options, &error) == YC_ERR_REPEATED_KEY);
    CHECK(yc_error_message(&error, small, 8) == strlen("the key 'on' is given twice") && strcmp(small, "the key") == 0);
    CHECK(yc_error_message(&error, NULL, 0) == strlen("the key 'on' is given twice"));
    error.status = 9999;
    CHECK(says(&error, "unknown status") && says(NULL, "error is a null pointer"));
}

int main(void) {
    bad_builds_leave_the_old_curve();
    bad_queries_give_nan();
    messages_are_cut_to_fit();
    return finish();
}
