// The bootstrap from C.
#include "check.h"

enum { N = 3 };

int main(void) {
    const size_t size = yc_curve_size(N), room = yc_bootstrap_workspace_size(N);
    yc_curve *curve = storage(N), *projection = storage(N);
    void *workspace = take(room);
    yc_instrument *quotes = (yc_instrument *)take(N * sizeof(yc_instrument));
    yc_period *periods = (yc_period *)take(2 * sizeof(yc_period));
    double *deltas = doubles(N), *out = doubles(N), quote;
    yc_error error;
    CHECK(room == YC_BOOTSTRAP_WORKSPACE_SIZE(N) && yc_bootstrap_workspace_size(YC_MAX_INSTRUMENTS + 1) == 0);

    for (int i = 0; i < 2; i++) periods[i].start = i, periods[i].end = periods[i].payment = i + 1, periods[i].accrual = 1;
    quotes[0] = yc_instrument_make(YC_KIND_SWAP, 0, 0.05, 0);
    quotes[0].periods = periods, quotes[0].period_count = 2, quotes[0].floating_frequency = 2;
    quotes[1] = yc_instrument_make(YC_KIND_DEPOSIT, 1, 0.036, 0);
    quotes[1].accrual_factor = 365.0 / 360;
    quotes[2] = yc_instrument_make(YC_KIND_BOND, 3, 85, 1);
    OK(yc_curve_init_bootstrap(curve, size, quotes, N, NULL, parsed("monotone_convex"), workspace, room, &error));
    CLOSE(yc_discount(curve, 1), 1 / 1.0365, 1e-15);
    CLOSE(yc_discount(curve, 2), (1 - 0.05 / 1.0365) / 1.05, 1e-15);
    CLOSE(yc_discount(curve, 3), 0.85, 1e-15);

    // On a projection curve, each quote moves with itself alone.
    quotes[0].quote = 0.053;
    OK(yc_curve_init_bootstrap(projection, size, quotes, N, curve, parsed("cubic"), workspace, room, &error));
    OK(yc_implied_quote(projection, &quotes[0], curve, &quote, &error));
    CLOSE(quote, 0.053, 1e-15);
    OK(yc_implied_quote_risk(projection, &quotes[0], curve, YC_BASIS_ZERO, deltas, N, take(yc_workspace_size(N)), yc_workspace_size(N), &error));
    OK(yc_quote_deltas(projection, quotes, N, curve, YC_BASIS_ZERO, deltas, out, workspace, room, &error));
    for (int i = 0; i < N; i++) CLOSE(out[i], i == 0, 1e-13);

    // No failure touches the curve.
    quotes[0].quote = 2;
    CHECK(yc_curve_init_bootstrap(curve, size, quotes, N, NULL, NULL, workspace, room, &error) == YC_ERR_NO_SOLUTION && error.index == 0);
    CLOSE(error.value, 1.0365 - 2, 1e-12);
    quotes[0].quote = 0.05;
    CHECK(yc_curve_init_bootstrap(curve, yc_curve_size(N - 1), quotes, N, NULL, NULL, workspace, room, &error) == YC_ERR_SHORT_BUFFER);
    CHECK(yc_curve_init_bootstrap(curve, size, quotes, N, NULL, NULL, workspace, room - 1, &error) == YC_ERR_SHORT_BUFFER);
    CHECK(yc_curve_init_bootstrap(curve, size, quotes, N, curve, NULL, workspace, room, &error) == YC_ERR_OVERLAP);
    CHECK(yc_curve_init_bootstrap(curve, size, quotes, YC_MAX_INSTRUMENTS + 1, NULL, NULL, workspace, room, &error) == YC_ERR_TOO_MANY);
    quotes[0].periods = NULL;
    CHECK(yc_curve_init_bootstrap(curve, size, quotes, N, NULL, NULL, workspace, room, &error) == YC_ERR_NULL_POINTER && error.index == 0);
    quotes[0].periods = periods, quotes[2].kind = 99;
    CHECK(yc_curve_init_bootstrap(curve, size, quotes, N, NULL, NULL, workspace, room, &error) == YC_ERR_BAD_CHOICE);
    CHECK(says(&error, "instrument 2: 99 is not an accepted kind"));
    CLOSE(yc_discount(curve, 3), 0.85, 1e-15);
    return finish();
}
