// Calls every evaluation function. It is linked with no `abort`, which is all that the panic handler
// does, so the link succeeds only if none of them can reach a panic.
#include "ycurve.h"

int main(int count, char **arguments) {
    const yc_curve *curve = (const yc_curve *)arguments[0];
    double *at = (double *)arguments[1], *out = (double *)arguments[2];
    const int32_t *dates = (const int32_t *)arguments[3];
    const uint32_t code = (uint32_t)count;
    const size_t n = (size_t)count;
#ifdef CONTROL
    // Fitting indexes slices, so this one must not link.
    yc_curve_init((yc_curve *)out, n, at, at, n, NULL, NULL);
#endif
    out[0] = yc_discount(curve, at[0]) + yc_zero_rate(curve, at[0]) + yc_zero_rate_in(curve, at[0], code) +
             yc_instantaneous_forward(curve, at[0]) + yc_forward(curve, at[0], at[1], code) + yc_discount_on(curve, dates[0]);
    return yc_discount_batch(curve, at, out, n) + yc_zero_rate_batch(curve, at, code, out, n) +
           yc_instantaneous_forward_batch(curve, at, out, n) + yc_forward_batch(curve, at, at + 1, code, out, n);
}
