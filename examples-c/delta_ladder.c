// One swap under several methods. The total risk is the same, but it lands in different buckets.
#include "example.h"

static const double TIMES[] = {1, 2, 3, 5, 7, 10, 20, 30};
static const double RATES[] = {3.66, 3.60, 3.63, 3.75, 3.95, 4.18, 4.73, 4.76};
static const char *METHODS[] = {"step_forward", "cubic", "pchip", "monotone_convex", "tension"};
enum { PILLARS = COUNT(TIMES), YEARS = 8 };

int main(void) {
    // Receiving 4.1% on 10 million for eight years is worth what a bond bought at par today is.
    double times[YEARS + 1], amounts[YEARS + 1];
    for (int year = 0; year <= YEARS; year++) {
        times[year] = year;
        amounts[year] = 1e7 * (year == 0 ? -1 : 0.041 + (year == YEARS));
    }

    static uint64_t workspace[YC_WORKSPACE_SIZE(PILLARS) / 8];
    double values[COUNT(METHODS)], deltas[COUNT(METHODS)][PILLARS];
    CURVE(curve);
    printf("per bp");
    for (size_t m = 0; m < COUNT(METHODS); m++) {
        build(curve, METHODS[m], TIMES, RATES, PILLARS);
        must(yc_present_value_risk_checked(curve, times, amounts, YEARS + 1, YC_BASIS_ZERO, &values[m], deltas[m], PILLARS,
                                           workspace, sizeof workspace, &error));
        printf("%17s", METHODS[m]);
    }
    for (size_t i = 0; i < PILLARS; i++) {
        printf("\n%5.0fY", TIMES[i]);
        for (size_t m = 0; m < COUNT(METHODS); m++) printf("%17.1f", 1e-4 * deltas[m][i] + 0.0);
    }
    printf("\n value");
    for (size_t m = 0; m < COUNT(METHODS); m++) printf("%17.1f", values[m]);
    printf("\n");
    return 0;
}
