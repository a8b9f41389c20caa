// Firmware that solves a small SOFR market from its text, and then follows a tick, in static storage.
#include "measure.h"
#include "ycurve.h"

enum { QUOTES = 6 };
static const char TEXT[] =
    "today 2025-09-15\n"
    "sofr 3M 4.05%\n"
    "sofr 6M 3.85%\n"
    "sofr 1Y 3.60%\n"
    "sofr 2Y 3.30%\n"
    "sofr 5Y 3.25%\n"
    "sofr 10Y 3.55%\n";
static const double TICK[QUOTES] = {0.0405, 0.0385, 0.0361, 0.0331, 0.0326, 0.0356};

// `yc_market_size` on a host gives the size, which is the same on every target.
static uint64_t storage[15 * 1024 / 8];
static yc_market *const market = (yc_market *)storage;

static int reprices_its_quotes(void) {
    static double residuals[QUOTES];
    if (yc_market_residuals(market, residuals, QUOTES, NULL) != YC_OK) return 0;
    for (int quote = 0; quote < QUOTES; quote++) {
        if (!(-1e-12 < residuals[quote] && residuals[quote] < 1e-12)) return 0;
    }
    return 1;
}

__attribute__((noinline)) static int solve(size_t quotes) {
    if (yc_market_init(market, sizeof storage, TEXT, NULL) != YC_OK) return 0;
    return yc_market_quote_count(market) == quotes && reprices_its_quotes();
}

__attribute__((noinline)) static int tick(size_t quotes) {
    const yc_curve *sofr = yc_market_curve(market, "sofr");
    const double before = yc_discount(sofr, 10);
    if (yc_market_update(market, TICK, quotes, NULL) != YC_OK) return 0;
    // A basis point over ten years takes about a thousandth off the discount factor.
    const double fall = 1 - yc_discount(sofr, 10) / before;
    return 0.0009 < fall && fall < 0.0011 && reprices_its_quotes();
}

int main(void) {
    return !(measure(solve, QUOTES, "stack to solve the text: ") && measure(tick, QUOTES, "stack for a tick: "));
}
