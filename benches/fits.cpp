// Fitted curves: Svensson on bond prices against QuantLib's `FittedBondDiscountCurve`, and the other fits.
#include "harness.hpp"

namespace {

constexpr size_t BONDS = 58;

// `peer` has each bond's maturity, coupon, price and weight, as scripts/reference/bonds.py prints them.
struct Bunds {
    std::string text;
    std::vector<uint64_t> storage;

    Bunds(const Doubles& peer, const std::string& method) : text("today 2025-09-15\ncurve bund " + method + "\n") {
        for (size_t i = 0; i < BONDS; i++) {
            int32_t year = 0;
            uint32_t month = 0, day = 0;
            must(yc_date_split(static_cast<int32_t>(peer[4 * i]), &year, &month, &day, nullptr));
            char line[80];
            std::snprintf(line, sizeof line, "bund %d-%02u-%02u coupon=%.3f %.3f\n", year, month, day, peer[4 * i + 1], peer[4 * i + 2]);
            text += line;
        }
    }

    yc_market* get() { return reinterpret_cast<yc_market*>(storage.data()); }

    double nanoseconds_to_build() {
        auto build = [&] {
            size_t size = 0;
            must(yc_market_size(text.c_str(), &size, nullptr));
            storage.resize(size / 8);
            must(yc_market_init(get(), size, text.c_str(), nullptr));
        };
        return race(1, {build})[0];
    }

    // The RMS of the price errors over QuantLib's durations, per unit of face value.
    double error(const Doubles& peer) {
        Doubles residuals(BONDS);
        must(yc_market_residuals(get(), residuals.data(), BONDS, nullptr));
        double squares = 0;
        for (size_t i = 0; i < BONDS; i++) squares += std::pow(residuals[i] * peer[4 * i + 3], 2);
        return std::sqrt(squares / BONDS) / 100;
    }
};

void splines_on_rates() {
    Doubles times, rates;
    for (size_t i = 1; i <= BONDS; i++) times.push_back(0.5 * i), rates.push_back(0.035 - 0.015 * std::exp(-0.1 * i) + 1e-4 * (i % 3));
    const yc_fit_inputs inputs{BONDS, times.data(), rates.data(), nullptr, nullptr, nullptr, {}};
    std::vector<uint64_t> storage(1 << 15);
    yc_fit* fit = reinterpret_cast<yc_fit*>(storage.data());
    const Doubles ns = race(1, {[&] { must(yc_fit_init(fit, 8 * storage.size(), &inputs, "b_spline input=zero", nullptr)); },
                                [&] { must(yc_fit_update(fit, rates.data(), BONDS, nullptr)); }});
    std::printf("A spline on %zu rates takes %.1f µs, and %.1f on the same times again.\n", BONDS, ns[0] / 1e3, ns[1] / 1e3);
}

}  // namespace

void fits(const std::string& python) {
    std::puts("| Svensson on 58 bonds | µs | Error, bp | QuantLib's error, simplex | Faster | QuantLib's error, Levenberg-Marquardt | Faster |");
    std::puts("|---|--:|--:|--:|--:|--:|--:|");
    Doubles peer;
    for (int seed = 0; seed < 5; seed++) {
        peer = numbers_from(python + " -m scripts.reference.bonds " + std::to_string(seed), 4 * BONDS + 4);
        Bunds bunds(peer, "svensson");
        const double ns = bunds.nanoseconds_to_build(), *theirs = &peer[4 * BONDS];
        std::printf("| Market %d | %.0f | %.4f | %.4f | %.0fx | %.4f | %.0fx |\n", seed + 1, ns / 1e3, 1e4 * bunds.error(peer), 1e4 * theirs[1], theirs[0] / ns,
                    1e4 * theirs[3], theirs[2] / ns);
    }
    std::printf("\nOn the last, `nelson_siegel` takes %.0f µs and `b_spline` %.0f.\n", Bunds(peer, "nelson_siegel").nanoseconds_to_build() / 1e3,
                Bunds(peer, "b_spline").nanoseconds_to_build() / 1e3);
    splines_on_rates();
}
