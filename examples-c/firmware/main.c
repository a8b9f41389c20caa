// Firmware that builds and evaluates every method, in static storage, and reports its peak stack.
// `make test-cross` runs it under QEMU. Options are structs, so no parser or message is linked.
#include "ycurve.h"

int puts(const char *text);

enum { MOST_PILLARS = 2000, QUERIES = 40 };
static uint64_t storage[YC_CURVE_SIZE(MOST_PILLARS) / 8];
static double times[MOST_PILLARS], rates[MOST_PILLARS], at[QUERIES], discounts[QUERIES];

#define ON_ZERO_RATES(...) {.input = YC_INPUT_ZERO, __VA_ARGS__}
static const yc_options METHODS[] = {
    ON_ZERO_RATES(.method = YC_METHOD_STEP_FORWARD, .right = YC_RIGHT_UFR, .ufr = 0.03, .alpha = 0.1),
    ON_ZERO_RATES(.method = YC_METHOD_LINEAR, .on = YC_ON_FORWARD),
    ON_ZERO_RATES(.method = YC_METHOD_CUBIC, .on = YC_ON_DISCOUNT, .filter = YC_FILTER_HYMAN),
    ON_ZERO_RATES(.method = YC_METHOD_PCHIP, .on = YC_ON_ZERO),
    ON_ZERO_RATES(.method = YC_METHOD_MONOTONE_CONVEX),
    ON_ZERO_RATES(.method = YC_METHOD_TENSION),
    ON_ZERO_RATES(.method = YC_METHOD_RATIONAL),
    ON_ZERO_RATES(.method = YC_METHOD_MIXED, .ends = YC_ENDS_NOT_A_KNOT),
    ON_ZERO_RATES(.method = YC_METHOD_SMITH_WILSON, .ufr = 0.035, .auto_alpha = 1, .convergence = 70),
};

__attribute__((noinline)) static int use_every_method(size_t pillars) {
    yc_curve *curve = (yc_curve *)storage;
    for (size_t i = 0; i < pillars; i++) {
        times[i] = 30.0 * (i + 1) / pillars;
        rates[i] = 0.045 - 0.02 / (2 + times[i]);
    }
    for (size_t i = 0; i < QUERIES; i++) at[i] = 0.93 * i;
    for (size_t m = 0; m < sizeof METHODS / sizeof METHODS[0]; m++) {
        if (yc_curve_init(curve, sizeof storage, times, rates, pillars, &METHODS[m], NULL) != YC_OK) return 0;
        if (yc_discount_batch(curve, at, discounts, QUERIES) != YC_OK) return 0;
        if (discounts[7] != yc_discount(curve, at[7]) || !(yc_instantaneous_forward(curve, at[7]) > 0)) return 0;
        double miss = yc_zero_rate(curve, times[5]) - rates[5];
        if (!(miss * miss < 1e-30)) return 0;
    }
    return 1;
}

static void print(const char *label, uint32_t number) {
    static char line[64];
    char *end = line;
    while (*label) *end++ = *label++;
    for (uint32_t rest = number; rest >= 10; rest /= 10) end++;
    for (end[1] = 0; (*end-- = '0' + number % 10, number /= 10);) continue;
    puts(line);
}

// Paints the free stack, does the work, and sees how much paint is gone.
static int measure(size_t pillars, const char *label) {
    enum { WORDS = 4096, PAINT = 0x5AFEC0DE };
    volatile uint32_t *top;
    __asm__("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= WORDS; i++) top[-i] = PAINT;
    if (!use_every_method(pillars)) return 0;
    int used = WORDS;
    while (top[-used] == PAINT) used--;
    print(label, 4 * used);
    return 1;
}

int main(void) { return !(measure(15, "stack with 15 pillars: ") && measure(MOST_PILLARS, "stack with 2000 pillars: ")); }
