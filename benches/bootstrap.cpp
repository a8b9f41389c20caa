// Bootstrapping 30 swaps again after one quote has moved, against QuantLib's PiecewiseYieldCurve.
#include <ql/currencies/europe.hpp>
#include <ql/indexes/iborindex.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/termstructures/yield/ratehelpers.hpp>
#include <ql/time/calendars/nullcalendar.hpp>

#include "quantlib.hpp"

namespace {

constexpr int SWAPS = 30, MOVED = 9;

// Annual against half-yearly, from one to thirty years, on the same dates for both libraries.
template <class Interpolation>
void compare(const std::string& method, const Interpolation& interpolation) {
    const ql::Date today(15, ql::September, 2025);
    const ql::Actual365Fixed day_count;
    ql::Settings::instance().evaluationDate() = today;
    auto periods = [&](int months) {
        std::vector<yc_period> leg;
        for (int month = 0; month < 12 * SWAPS; month += months) {
            auto time = [&](int after) { return day_count.yearFraction(today, today + ql::Period(after, ql::Months)); };
            leg.push_back({time(month), time(month + months), time(month + months), time(month + months) - time(month)});
        }
        return leg;
    };
    const std::vector<yc_period> fixed = periods(12), floating = periods(6);
    auto index = ql::ext::make_shared<ql::IborIndex>("index", ql::Period(6, ql::Months), 0, ql::EURCurrency(), ql::NullCalendar(), ql::Unadjusted, false, day_count);

    std::vector<yc_instrument> swaps;
    std::vector<ql::ext::shared_ptr<ql::SimpleQuote>> quotes;
    std::vector<ql::ext::shared_ptr<ql::RateHelper>> helpers;
    for (int years = 1; years <= SWAPS; years++) {
        yc_instrument swap = yc_instrument_make(YC_KIND_SWAP, 0, 0.045 - 0.01 * std::exp(-years / 7.0), 0);
        swap.periods = fixed.data(), swap.period_count = years;
        swap.floating_periods = floating.data(), swap.floating_period_count = 2 * years;
        swaps.push_back(swap);
        quotes.push_back(ql::ext::make_shared<ql::SimpleQuote>(swap.quote));
        helpers.push_back(ql::ext::make_shared<ql::SwapRateHelper>(ql::Handle<ql::Quote>(quotes.back()), ql::Period(years, ql::Years), ql::NullCalendar(), ql::Annual,
                                                                   ql::Unadjusted, day_count, index));
    }
    ql::PiecewiseYieldCurve<ql::Discount, Interpolation> peer(today, helpers, day_count, interpolation);
    Curve curve(method, Market::evenly(SWAPS, 365));
    std::vector<uint64_t> workspace(yc_bootstrap_workspace_size(SWAPS) / 8);

    double ours = 0, theirs = 0, our_move = 1e-4, their_move = 1e-4;
    Doubles ns = race(4, {
        repeated(4, [&] {
            swaps[MOVED].quote += our_move = -our_move;
            must(yc_curve_init_bootstrap(curve.get(), curve.size(), swaps.data(), SWAPS, nullptr, &curve.options, workspace.data(), 8 * workspace.size(), nullptr));
            ours = yc_discount(curve.get(), 17.3);
        }),
        repeated(4, [&] {
            quotes[MOVED]->setValue(quotes[MOVED]->value() + (their_move = -their_move));
            theirs = peer.discount(17.3, true);
        }),
    }, 20);
    agree(ours, theirs, 1e-10);
    std::printf("| `%s` | %.0f | %.0f | %.0fx |\n", method.c_str(), ns[0] / 1e3, ns[1] / 1e3, ns[1] / ns[0]);
}

}  // namespace

void bootstrap() {
    std::puts("| 30 swaps, after a quote moves | µs | QuantLib µs | Faster than QuantLib |\n|---|--:|--:|--:|");
    compare(MAIN_METHODS[0], ql::LogLinear());
    compare(MAIN_METHODS[1], natural_log_cubic());
}
