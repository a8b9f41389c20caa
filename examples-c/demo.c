// A SOFR curve under four methods, and a million cash flows discounted in one call. `make demo` runs it.
#include <time.h>

#include "example.h"

// Illustrative zero rates for September 2025: continuous, in percent.
static const double TIMES[] = {1 / 365., 1 / 12., 1.5 / 12, 2 / 12., 3 / 12., 4 / 12., 0.5, 1, 2, 3, 5, 7, 10, 20, 30};
static const double RATES[] = {4.22, 4.22, 4.14, 4.11, 4.02, 3.95, 3.81, 3.66, 3.60, 3.63, 3.75, 3.95, 4.18, 4.73, 4.76};

static const char *METHODS[] = {"step_forward", "cubic", "monotone_convex", "mixed"};
static const double TENORS[] = {0.2, 0.75, 1.5, 4, 8.5, 15, 25, 40};

enum { FLOWS = 1000000 };
static double times[FLOWS], discounts[FLOWS];

int main(void) {
    CURVE(curve);
    for (size_t m = 0; m < COUNT(METHODS); m++) {
        build(curve, METHODS[m], TIMES, RATES, COUNT(TIMES));
        printf("%s\n    years    discount     zero  forward\n", METHODS[m]);
        for (size_t i = 0; i < COUNT(TENORS); i++) {
            double t = TENORS[i];
            printf("%9.2f  %10.8f  %6.4f%%  %6.4f%%\n", t, yc_discount(curve, t), 100 * yc_zero_rate(curve, t),
                   100 * yc_instantaneous_forward(curve, t));
        }
        printf("\n");
    }

    // Both arrays are touched here, so that the timing does not include their first use.
    for (size_t i = 0; i < FLOWS; i++) discounts[i] = times[i] = 30.0 * rand() / RAND_MAX;
    printf("%d cash flows of 1 at random times, in one batch, on %s\n", FLOWS, yc_backend());
    for (size_t m = 0; m < COUNT(METHODS); m++) {
        build(curve, METHODS[m], TIMES, RATES, COUNT(TIMES));
        clock_t start = clock();
        must(yc_discount_batch(curve, times, discounts, FLOWS));
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC, value = 0;
        for (size_t i = 0; i < FLOWS; i++) value += discounts[i];
        printf("  %-16s value %.2f  %5.2f ns each\n", METHODS[m], value, 1e9 * seconds / FLOWS);
    }
    return 0;
}
