// A dated discount curve and a EURIBOR 6M projection curve: projected fixings, and a swap's par rate.
#include "example.h"

int main(void) {
    const int32_t today = date(2025, 8, 8), spot = date(2025, 8, 12);
    const int32_t pillars[] = {spot, date(2026, 2, 12), date(2026, 8, 12), date(2027, 8, 12)};
    const double overnight[] = {0.9998, 0.9901, 0.9812, 0.9625}, euribor[] = {1.0, 0.9892, 0.9798, 0.9591};
    CURVE(discount);
    CURVE(projection);
    must(yc_curve_init_dated(discount, SIZE, today, YC_ACT_365F, pillars, overnight, 4, NULL, &error));
    must(yc_curve_init_dated(projection, SIZE, today, YC_ACT_365F, pillars, euribor, 4, NULL, &error));

    // A real schedule would now be rolled off weekends and holidays by your own calendar.
    const char *tenors[] = {"0M", "6M", "1Y", "18M", "2Y"};
    int32_t floating[5];
    for (size_t i = 0; i < 5; i++) must(yc_date_add_tenor(spot, tenors[i], YC_MONTH_END_KEEP, &floating[i], &error));
    const int32_t fixed[] = {floating[0], floating[2], floating[4]};

    double fixings[4], annuity, rate;
    must(yc_forward_on_batch(projection, floating, floating + 1, YC_ACT_360, YC_COMPOUNDING_SIMPLE, fixings, 4));
    for (size_t i = 0; i < 4; i++) {
        print_date(floating[i + 1]);
        printf("  pays %.4f%%, discounted by %.6f\n", 100 * fixings[i], yc_discount_on(discount, floating[i + 1]));
    }
    must(yc_annuity(discount, fixed, 3, YC_30_360_BOND, &annuity, &error));
    must(yc_par_rate(discount, projection, fixed, 3, YC_30_360_BOND, floating, 5, &rate, &error));
    printf("2Y swap: annuity %.6f, par rate %.4f%%\n", annuity, 100 * rate);
    return 0;
}
