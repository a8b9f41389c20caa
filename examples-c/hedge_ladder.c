// From OIS quotes to a curve, and from a trade's bucket deltas to the swaps that hedge it.
#include "example.h"

static const double YEARS[] = {0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30};
static const double PERCENT[] = {4.01, 3.82, 3.68, 3.61, 3.63, 3.74, 3.92, 4.12, 4.55, 4.58};
enum { N = COUNT(YEARS) };

int main(void) {
    static uint64_t workspace[YC_BOOTSTRAP_WORKSPACE_SIZE(N) / 8];
    CURVE(curve);
    yc_instrument swaps[N];
    yc_options options;
    for (int i = 0; i < N; i++) {
        swaps[i] = yc_instrument_make(YC_KIND_OIS, YEARS[i], PERCENT[i] / 100, 1);
        swaps[i].accrual_factor = 365.0 / 360;
    }
    must(yc_options_parse("monotone_convex", &options, &error));
    must(yc_curve_init_bootstrap(curve, SIZE, swaps, N, NULL, &options, workspace, sizeof workspace, &error));

    // Ten million of a 5% bond with eight and a half years to run.
    double times[9], amounts[9], pv, deltas[N], to_quotes[N];
    for (int i = 0; i < 9; i++) times[i] = i + 0.5, amounts[i] = i < 8 ? 5e5 : 1.05e7;
    must(yc_present_value_risk_checked(curve, times, amounts, 9, YC_BASIS_ZERO, &pv, deltas, N, workspace, sizeof workspace, &error));
    must(yc_quote_deltas(curve, swaps, N, NULL, YC_BASIS_ZERO, deltas, to_quotes, workspace, sizeof workspace, &error));

    printf("value %.2f\n%6s %8s %10s %12s %14s\n", pv, "years", "quote %", "discount", "1 bp of quote", "pay fixed on");
    for (int i = 0; i < N; i++) {
        // A par swap gains its annuity for each unit that its own quote rises, if we pay the fixed rate.
        const double annuity = (1 - yc_discount(curve, YEARS[i])) / swaps[i].quote;
        printf("%6.2f %8.2f %10.6f %13.2f %14.0f\n", YEARS[i], PERCENT[i], yc_discount(curve, YEARS[i]), 1e-4 * to_quotes[i], -to_quotes[i] / annuity);
    }
}
