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

static void no_output_may_overlap_another_argument(void) {
    yc_curve *curve = build("", TIMES, DISCOUNTS, 3);
    double *deltas = copy(TIMES, 3), *flows = copy(TIMES, 3);
    double *workspace = (double *)take(YC_WORKSPACE_SIZE(3));
    int32_t *parts = (int32_t *)take(8);
    const size_t room = YC_WORKSPACE_SIZE(3);
    yc_error error;
    CHECK(yc_present_value_risk(curve, TIMES, TIMES, 3, 0, deltas + 1, deltas, 3, workspace, room) == YC_ERR_OVERLAP);
    CHECK(yc_present_value_risk(curve, TIMES, TIMES, 3, 0, workspace, deltas, 3, workspace, room) == YC_ERR_OVERLAP);
    CHECK(yc_present_value(curve, TIMES, flows, 3, flows + 2, &error) == YC_ERR_OVERLAP);
    CHECK(says(&error, "amounts overlaps another argument"));
    CHECK(yc_dv01(curve, flows, TIMES, 3, flows, workspace, room, NULL) == YC_ERR_OVERLAP);
    CHECK(yc_z_spread(curve, TIMES, TIMES, 3, 7, (double *)curve + 9, NULL) == YC_ERR_OVERLAP);
    CHECK(yc_date_split(45000, parts, (uint32_t *)parts + 1, (uint32_t *)parts + 1, NULL) == YC_ERR_OVERLAP);
    CHECK(yc_check_time(curve, 1, (yc_error *)curve) == YC_ERR_OVERLAP);
    CHECK(memcmp(deltas, TIMES, sizeof TIMES) == 0 && memcmp(flows, TIMES, sizeof TIMES) == 0 && yc_discount(curve, 2) == 0.96);
}

static void a_copy_needs_the_required_capacity(void) {
    const double meetings[] = {0.5, 1.5};
    yc_curve *curve = storage(15), *small = build("", TIMES, DISCOUNTS, 3), *large = storage(15);
    yc_error error;
    OK(yc_curve_init_events(curve, yc_curve_size(15), TIMES, DISCOUNTS, 3, meetings, 2, NULL, 0, parsed("noise=0.05bp"), NULL));
    CHECK(yc_curve_copy(small, SIZE, curve, &error) == YC_ERR_SHORT_BUFFER && yc_discount(small, 2) == 0.96);
    CHECK(says(&error, "the curve's storage is sized for 3 pillars and needs 15"));
    OK(yc_curve_copy(large, yc_curve_size(yc_curve_required_capacity(curve)), curve, NULL));
    CHECK(yc_discount(large, 1.7) == yc_discount(curve, 1.7));
}

static void a_pillar_list_refuses_what_does_not_fit(void) {
    double *times = doubles(3), *values = doubles(3);
    size_t count = 0;
    yc_error error;
    OK(yc_pillar_list_insert(times, values, 3, &count, 5, 0.9, NULL));
    OK(yc_pillar_list_insert(times, values, 3, &count, 1, 0.5, NULL));
    CHECK(yc_pillar_list_insert(times, values, 3, &count, 1, 0.7, &error) == YC_ERR_SAME_TIME);
    CHECK(says(&error, "there is a pillar at time 1 already"));
    OK(yc_pillar_list_insert(times, values, 3, &count, 2, 0.96, NULL));
    CHECK(yc_pillar_list_insert(times, values, 3, &count, 3, 0.9, NULL) == YC_ERR_SHORT_BUFFER);
    OK(yc_pillar_list_replace(times, values, 3, &count, 1, 0.98, NULL));
    CHECK(yc_pillar_list_remove(times, values, 3, &count, 4, NULL) == YC_ERR_NO_SUCH_PILLAR);
    CHECK(count == 3 && memcmp(times, TIMES, sizeof TIMES) == 0 && memcmp(values, DISCOUNTS, sizeof DISCOUNTS) == 0);
    OK(yc_pillar_list_remove(times, values, 3, &count, 1, NULL));
    CHECK(count == 2 && times[0] == 2 && times[1] == 5 && values[0] == 0.96 && values[1] == 0.9);
}

int main(void) {
    no_output_may_overlap_another_argument();
    a_copy_needs_the_required_capacity();
    a_pillar_list_refuses_what_does_not_fit();
    bad_builds_leave_the_old_curve();
    bad_queries_give_nan();
    messages_are_cut_to_fit();
    return finish();
}
