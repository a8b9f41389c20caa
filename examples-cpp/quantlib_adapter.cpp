// Putting a ycurve curve under an existing QuantLib system. A swap is priced through it and through
// QuantLib's own curve on the same pillars, and the two must match.
#include <cstdio>
#include <ql/indexes/ibor/euribor.hpp>
#include <ql/instruments/makevanillaswap.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include "ycurve.hpp"

namespace ql = QuantLib;

// The curve's times must be on the day counter given here.
class YcurveTermStructure : public ql::YieldTermStructure {
  public:
    YcurveTermStructure(const ql::Date &reference, const ql::DayCounter &day_counter, ycurve::Curve curve)
        : ql::YieldTermStructure(reference, ql::Calendar(), day_counter), curve_(std::move(curve)) {}

    // On a market tick, QuantLib's instruments reprice as they would for one of its own curves.
    void refit(const std::vector<double> &values) {
        curve_.refit(values).value();
        notifyObservers();
    }

    // The options decide how far the curve runs.
    ql::Date maxDate() const override { return ql::Date::maxDate(); }

  private:
    ql::DiscountFactor discountImpl(ql::Time time) const override {
        const double discount = curve_.discount(time);
        if (std::isnan(discount)) curve_.check_time(time).value();
        return discount;
    }

    ycurve::Curve curve_;
};

static ql::ext::shared_ptr<ql::VanillaSwap> swap_on(const ql::ext::shared_ptr<ql::YieldTermStructure> &curve) {
    auto index = ql::ext::make_shared<ql::Euribor6M>(ql::Handle<ql::YieldTermStructure>(curve));
    return ql::MakeVanillaSwap(ql::Period(8, ql::Years), index, 0.025).withNominal(1e7);
}

int main() {
    const ql::Date today(8, ql::August, 2025);
    const ql::Actual365Fixed day_counter;
    ql::Settings::instance().evaluationDate() = today;
    std::vector<ql::Date> dates;
    std::vector<double> times, discounts{1, 0.9802, 0.9601, 0.8912, 0.7705};
    for (int years : {0, 1, 2, 5, 10}) {
        dates.push_back(today + ql::Period(years, ql::Years));
        times.push_back(day_counter.yearFraction(today, dates.back()));
    }

    auto ours = ql::ext::make_shared<YcurveTermStructure>(today, day_counter, ycurve::Curve(times, discounts));
    auto swap = swap_on(ours);
    for (int tick = 0; tick < 2; tick++) {
        const double theirs = swap_on(ql::ext::make_shared<ql::DiscountCurve>(dates, discounts, day_counter))->NPV();
        std::printf("through ycurve %.6f, through QuantLib %.6f\n", swap->NPV(), theirs);
        if (!(std::abs(swap->NPV() - theirs) < 1e-7)) return 1;
        discounts.back() -= 0.001;
        ours->refit(discounts);
    }
}
