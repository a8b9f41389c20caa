// The smallest firmware: step forwards alone, and their discount factors.
#include "measure.h"
#include "ycurve.h"

enum { PILLARS = 4 };
static const double TIMES[PILLARS] = {0.5, 1, 2, 5}, DISCOUNTS[PILLARS] = {0.99, 0.98, 0.96, 0.88};
static uint64_t storage[YC_CURVE_SIZE(PILLARS) / 8];

__attribute__((noinline)) static int use_step_forwards(size_t pillars) {
    yc_curve *curve = (yc_curve *)storage;
    if (yc_curve_init_step_forward(curve, sizeof storage, TIMES, DISCOUNTS, pillars, YC_INPUT_DISCOUNT, NULL) != YC_OK) return 0;
    double discounts[PILLARS];
    if (yc_discount_batch(curve, TIMES, discounts, pillars) != YC_OK || discounts[2] != DISCOUNTS[2]) return 0;
    // Halfway between two pillars it is their geometric mean.
    const double halfway = yc_discount(curve, 1.5);
    return 0.96994845 < halfway && halfway < 0.96994846;
}

int main(void) { return !measure(use_step_forwards, PILLARS, "stack with step forwards: "); }
