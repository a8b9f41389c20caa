// Reading a curve. A batch has the bits of the scalar calls, and a call that succeeds gives finite deltas.
#include "source.hpp"

// `status` is that of the batch that wrote `out`.
template <class Scalar>
static void require_scalar_bits(yc_status status, const Numbers &out, Scalar scalar) {
    REQUIRE(status == YC_OK || std::any_of(out.begin(), out.end(), [](double each) { return std::isnan(each); }));
    for (size_t i = 0; i < out.size(); i++) REQUIRE(same_bits(out[i], scalar(i)));
}

static void by_time(Source &s, const yc_curve *curve) {
    const size_t count = s.below(70);
    const uint32_t compounding = static_cast<uint32_t>(s.below(6));
    const Numbers times = s.numbers(count, 60), ends = s.numbers(count, 100);
    Numbers out(count);
    require_scalar_bits(yc_discount_batch(curve, times.data(), out.data(), count), out, [&](size_t i) { return yc_discount(curve, times[i]); });
    require_scalar_bits(yc_zero_rate_batch(curve, times.data(), compounding, out.data(), count), out,
                        [&](size_t i) { return compounding ? yc_zero_rate_in(curve, times[i], compounding) : yc_zero_rate(curve, times[i]); });
    require_scalar_bits(yc_instantaneous_forward_batch(curve, times.data(), out.data(), count), out,
                        [&](size_t i) { return yc_instantaneous_forward(curve, times[i]); });
    require_scalar_bits(yc_forward_batch(curve, times.data(), ends.data(), compounding, out.data(), count), out,
                        [&](size_t i) { return yc_forward(curve, times[i], ends[i], compounding); });
    const double time = s.number(60);
    REQUIRE(ok(yc_check_time(curve, time, &fault)) || std::isnan(yc_discount(curve, time)));
    yc_meeting_jump(curve, time);
}

static void by_date(Source &s, const yc_curve *curve) {
    const size_t count = s.below(40);
    const uint32_t compounding = static_cast<uint32_t>(s.below(6)), day_count = static_cast<uint32_t>(s.below(4));
    const Dates dates = s.dates(count), ends = s.dates(count);
    Numbers out(count);
    require_scalar_bits(yc_discount_on_batch(curve, dates.data(), out.data(), count), out, [&](size_t i) { return yc_discount_on(curve, dates[i]); });
    require_scalar_bits(yc_zero_rate_on_batch(curve, dates.data(), compounding, out.data(), count), out,
                        [&](size_t i) { return yc_zero_rate_on(curve, dates[i], compounding); });
    require_scalar_bits(yc_instantaneous_forward_on_batch(curve, dates.data(), out.data(), count), out,
                        [&](size_t i) { return yc_instantaneous_forward_on(curve, dates[i]); });
    require_scalar_bits(yc_forward_on_batch(curve, dates.data(), ends.data(), day_count, compounding, out.data(), count), out,
                        [&](size_t i) { return yc_forward_on(curve, dates[i], ends[i], day_count, compounding); });
    const int32_t date = s.date();
    REQUIRE(!ok(yc_check_date(curve, date, &fault)) || std::isfinite(yc_time_on(curve, date)));
    double value;
    ok(yc_annuity(curve, dates.data(), count, s.code(9), &value, &fault));
    ok(yc_par_rate(curve, curve, dates.data(), count, s.code(9), ends.data(), count, &value, &fault));
}

static void for_risk(Source &s, const yc_curve *curve) {
    const size_t count = s.below(40), pillars = s.around(yc_curve_pillar_count(curve));
    const uint32_t basis = s.code(3), compounding = s.code(6);
    const Numbers times = s.numbers(count, 60), amounts = s.numbers(count, 100), more = s.numbers(2, 30);
    const auto periods = s.periods();
    const yc_instrument quote = s.instruments(1, periods)[0];
    Workspace work(s.around(yc_workspace_size(yc_curve_required_capacity(curve))));
    Numbers deltas(pillars);
    double value = 0;
    const auto call = [&]() -> yc_status {
        const double *at = times.data(), *paid = amounts.data();
        switch (s.below(11)) {
            case 0: return yc_present_value_risk_checked(curve, at, paid, count, basis, &value, deltas.data(), pillars, work, work.size, &fault);
            case 1: return yc_present_value_risk(curve, at, paid, count, basis, &value, deltas.data(), pillars, work, work.size);
            case 2: return yc_discount_risk(curve, more[0], basis, deltas.data(), pillars, work, work.size, &fault);
            case 3: return yc_zero_rate_risk(curve, more[0], compounding, basis, deltas.data(), pillars, work, work.size, &fault);
            case 4: return yc_forward_risk(curve, more[0] / 4, more[1], compounding, basis, deltas.data(), pillars, work, work.size, &fault);
            case 5: return yc_implied_quote_risk(curve, &quote, nullptr, basis, deltas.data(), pillars, work, work.size, &fault);
            case 6: return yc_implied_quote(curve, &quote, curve, &value, &fault);
            case 7: return yc_z_spread(curve, at, paid, count, 30 * more[0], &value, &fault);
            case 8: return yc_z_spread_in(curve, at, paid, count, 30 * more[0], compounding, &value, &fault);
            case 9: return yc_present_value(curve, at, paid, count, &value, &fault);
            default: return yc_dv01(curve, at, paid, count, &value, work, work.size, &fault);
        }
    };
    REQUIRE(call() != YC_OK || (std::isfinite(value) && are_finite(deltas)));
    REQUIRE(yc_error_message(&fault, nullptr, 0) < YC_MESSAGE_SIZE);
}

static void for_checks(Source &s, const yc_curve *curve) {
    std::vector<yc_stretch> stretches(s.below(4));
    Workspace work(s.around(yc_workspace_size(yc_curve_required_capacity(curve))));
    const Numbers range = s.times(2);
    yc_report report;
    if (s.below(2)) ok(yc_curve_report(curve, s.number(0.1), &report, stretches.data(), stretches.size(), work, work.size, &fault));
    else ok(yc_check_arbitrage(curve, range[0], range[1], s.number(0.1), &report.arbitrage, stretches.data(), stretches.size(), &fault));
}

static void for_its_inputs(Source &s, const yc_curve *curve) {
    const size_t pillars = s.around(yc_curve_pillar_count(curve)), capacity = s.around(3 * pillars + 30);
    Numbers times(pillars), values(pillars), knots(capacity), coefficients(capacity);
    yc_options options;
    yc_svensson formula;
    size_t count;
    int32_t today;
    uint32_t day_count;
    ok(yc_curve_pillars(curve, times.data(), values.data(), pillars, &fault));
    ok(yc_curve_pillar_residuals(curve, values.data(), pillars, &fault));
    ok(yc_curve_bspline(curve, knots.data(), coefficients.data(), capacity, &count, &options, &fault));
    ok(yc_curve_svensson(curve, &formula, &fault));
    ok(yc_curve_reference_date(curve, &today, &day_count, &fault));
    REQUIRE(!(yc_curve_sigma(curve) < 0) && !(yc_curve_alpha(curve) < 0));
    if (!ok(yc_curve_options(curve, &options, &fault))) return;
    std::vector<char> text(s.around(YC_OPTIONS_TEXT_SIZE));
    if (ok(yc_options_validate(&options, &fault)) && ok(yc_options_format(&options, text.data(), text.size(), &fault))) {
        REQUIRE(ok(yc_options_parse(text.data(), &options, &fault)));
    }
}

void query_curve(Source &s, const yc_curve *curve) {
    void (*const queries[])(Source &, const yc_curve *) = {by_time, for_risk, by_date, for_checks, for_its_inputs};
    queries[s.below(5)](s, curve);
}
