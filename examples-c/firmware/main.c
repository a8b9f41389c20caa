// Firmware that builds and evaluates every method, in static storage, and reports its peak stack.
// `make test-cross` runs it under QEMU. Options are structs, so no parser or message is linked.
#include "measure.h"
#include "ycurve.h"

enum { MOST_PILLARS = 2000, QUERIES = 40 };
static uint64_t storage[YC_CURVE_SIZE(MOST_PILLARS) / 8];
static double times[MOST_PILLARS], rates[MOST_PILLARS], at[QUERIES], discounts[QUERIES];

static const uint8_t METHODS[] = {
    YC_METHOD_STEP_FORWARD, YC_METHOD_LINEAR, YC_METHOD_CUBIC,        YC_METHOD_PCHIP, YC_METHOD_MONOTONE_CONVEX, YC_METHOD_TENSION, YC_METHOD_RATIONAL,
    YC_METHOD_MIXED,        YC_METHOD_AKIMA,  YC_METHOD_SMITH_WILSON, YC_METHOD_KRUGER, YC_METHOD_PARABOLIC,      YC_METHOD_LEARNED,
};

// A table of whole `yc_options` would take 2 KB of flash.
static const yc_options *options_of(uint32_t method) {
    static yc_options options;
    const int steps = method == YC_METHOD_STEP_FORWARD, smith_wilson = method == YC_METHOD_SMITH_WILSON;
    options.method = method;
    options.input = YC_INPUT_ZERO;
    options.on = method == YC_METHOD_LINEAR ? YC_ON_FORWARD : method == YC_METHOD_CUBIC ? YC_ON_DISCOUNT : 0;
    options.filter = method == YC_METHOD_CUBIC ? YC_FILTER_HYMAN : 0;
    options.ends = method == YC_METHOD_MIXED ? YC_ENDS_NOT_A_KNOT : 0;
    options.auto_sigma = method == YC_METHOD_TENSION;
    options.right = steps ? YC_RIGHT_UFR : 0;
    options.ufr = steps || smith_wilson ? 0.035 : 0;
    options.alpha = steps ? 0.1 : 0;
    options.auto_alpha = smith_wilson;
    options.convergence = smith_wilson ? 70 : 0;
    return &options;
}

__attribute__((noinline)) static int use_every_method(size_t pillars) {
    yc_curve *curve = (yc_curve *)storage;
    // Single precision is in hardware, so the example links no second copy of the software doubles.
    for (size_t i = 0; i < pillars; i++) {
        const float time = 30.0f * (i + 1) / pillars;
        times[i] = time;
        rates[i] = 0.045f - 0.02f / (2 + time);
    }
    for (size_t i = 0; i < QUERIES; i++) at[i] = 0.93f * i;
    for (size_t m = 0; m < sizeof METHODS / sizeof METHODS[0]; m++) {
        if (yc_curve_init(curve, sizeof storage, times, rates, pillars, options_of(METHODS[m]), NULL) != YC_OK) return 0;
        if (yc_discount_batch(curve, at, discounts, QUERIES) != YC_OK) return 0;
        if (discounts[7] != yc_discount(curve, at[7]) || !(yc_instantaneous_forward(curve, at[7]) > 0)) return 0;
        double miss = yc_zero_rate(curve, times[5]) - rates[5];
        if (!(miss > -1e-15 && miss < 1e-15)) return 0;
    }
    return 1;
}

int main(void) {
    return !(measure(use_every_method, 15, "stack with 15 pillars: ") && measure(use_every_method, MOST_PILLARS, "stack with 2000 pillars: "));
}
