// QuantLib's curves on the same pillars.
#pragma once

#include <memory>
#include <ql/math/interpolations/convexmonotoneinterpolation.hpp>
#include <ql/math/interpolations/loginterpolation.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>
#include <ql/termstructures/yield/forwardcurve.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include "harness.hpp"

namespace ql = QuantLib;

inline ql::LogCubic natural_log_cubic() {
    using Cubic = ql::CubicInterpolation;
    return ql::LogCubic(Cubic::Spline, false, Cubic::SecondDerivative, 0, Cubic::SecondDerivative, 0);
}

// The inputs are made once, so that building times QuantLib's constructor alone.
struct Peer {
    size_t method;  // A position in MAIN_METHODS.
    std::vector<ql::Date> dates{ql::Date(15, ql::September, 2025)};
    Doubles values{1};
    ql::DayCounter day_count = ql::Actual365Fixed();

    Peer(size_t main_method, const Market& market) : method(main_method) {
        for (size_t i = 0; i < market.days.size(); i++) {
            dates.push_back(dates[0] + market.days[i]);
            double before = i ? market.discounts[i - 1] : 1, width = market.times[i] - (i ? market.times[i - 1] : 0);
            values.push_back(method == 2 ? std::log(before / market.discounts[i]) / width : market.discounts[i]);
        }
    }

    std::unique_ptr<ql::YieldTermStructure> build() const {
        if (method == 0) return std::make_unique<ql::DiscountCurve>(dates, values, day_count);
        if (method == 1) return std::make_unique<ql::InterpolatedDiscountCurve<ql::LogCubic>>(dates, values, day_count, natural_log_cubic());
        return std::make_unique<ql::InterpolatedForwardCurve<ql::ConvexMonotone>>(dates, values, day_count, ql::ConvexMonotone(0, 1, false));
    }
};
