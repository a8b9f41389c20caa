// Building curves in every way. A refused build leaves the old curve or an empty one.
#include "source.hpp"

static yc_status bootstrap(Source &s, Curve &curve, const yc_curve *discount, const yc_options &options) {
    const size_t count = s.below(10);
    const auto periods = s.periods();
    const auto quotes = s.instruments(count, periods);
    Workspace work(s.around(yc_bootstrap_workspace_size(count)));
    Numbers deltas = s.numbers(count, 1), out(count);
    const yc_status status = yc_curve_init_bootstrap(curve, curve.size, quotes.data(), count, discount, &options, work, work.size, &fault);
    yc_quote_deltas(curve, quotes.data(), count, discount, s.code(3), deltas.data(), out.data(), work, work.size, nullptr);
    return status;
}

static yc_status with_events(Source &s, Curve &curve, const Numbers &times, const Numbers &values, const yc_options &options) {
    const Numbers meetings = s.times(s.below(8)), edges = s.times(2 * s.below(3));
    std::vector<yc_turn> turns;
    for (size_t i = 0; i < edges.size(); i += 2) turns.push_back({edges[i], edges[i + 1], s.number(0.01)});
    return yc_curve_init_events(curve, curve.size, times.data(), values.data(), times.size(), meetings.data(), meetings.size(), turns.data(),
                                turns.size(), &options, &fault);
}

static yc_status on_dates(Source &s, Curve &curve, const Numbers &values, const yc_options &options) {
    const int32_t today = s.date();
    const uint32_t day_count = s.code(9);
    const Dates dates = s.dates(values.size()), meetings = s.dates(s.below(8)), edges = s.dates(2 * s.below(3));
    if (meetings.empty()) return yc_curve_init_dated(curve, curve.size, today, day_count, dates.data(), values.data(), dates.size(), &options, &fault);
    std::vector<yc_dated_turn> turns;
    for (size_t i = 0; i < edges.size(); i += 2) turns.push_back({edges[i], edges[i + 1], s.number(0.01)});
    return yc_curve_init_dated_events(curve, curve.size, today, day_count, dates.data(), values.data(), dates.size(), meetings.data(),
                                      meetings.size(), turns.data(), turns.size(), &options, &fault);
}

yc_status build_curve(Source &s, Curve &curve, Curve &other) {
    const size_t kind = s.below(14), count = s.below(20), size = curve.size;
    const yc_options options = s.options();
    const Numbers times = s.times(count), values = s.numbers(count, 1), more = s.numbers(6, 2);
    const yc_svensson formula = {more[0] / 20, more[1] / 20, more[2] / 20, more[3] / 20, more[4], 5 * more[5]};
    switch (kind) {
        case 0: return yc_curve_init(curve, size, times.data(), values.data(), count, &options, &fault);
        case 1: return with_events(s, curve, times, values, options);
        case 2: return on_dates(s, curve, values, options);
        case 3: return yc_curve_init_constant_spread(curve, size, other, more[0] / 20, &fault);
        case 4: return yc_curve_init_spread(curve, size, other, other, &fault);
        case 5: return yc_curve_init_path(curve, size, more[0] / 20, times.data(), values.data(), count, &fault);
        case 6: return yc_curve_init_continuation(curve, size, other, more[0], more[1] / 20, more[2] / 2, times.data(), values.data(), count, &fault);
        case 7: return yc_curve_init_bspline(curve, size, s.code(4), times.data(), count, values.data(), &options, &fault);
        case 8: return yc_curve_refit(curve, values.data(), count, &fault);
        case 9: return yc_curve_init_step_forward(curve, size, times.data(), values.data(), count, s.code(4), &fault);
        case 10: return yc_curve_init_svensson(curve, size, &formula, s.code(2), &fault);
        case 11: return yc_curve_copy(curve, size, other, &fault);
        default: return bootstrap(s, curve, kind == 12 ? other : static_cast<yc_curve *>(nullptr), options);
    }
}

extern "C" void fuzz_curves(const uint8_t *bytes, size_t count) {
    Source s(bytes, count);
    Curve curve(s.around(yc_curve_size(64))), other(s.around(yc_curve_size(64)));
    for (size_t rounds = 1 + s.below(4); rounds > 0; rounds--) {
        const Curve before = curve;
        if (!ok(build_curve(s, curve, other))) REQUIRE(curve.words == before.words || curve.is_empty());
        switch (s.below(8)) {
            case 4: use_book(s, curve); break;
            case 5: use_dates(s, curve); break;
            case 6: use_lists(s); break;
            default: query_curve(s, curve);
        }
        if (s.below(2)) std::swap(curve, other);
    }
}

extern "C" void fuzz_fits(const uint8_t *bytes, size_t count) {
    Source s(bytes, count);
    Curve discount(yc_curve_size(64)), none(0);
    const bool is_discounted = s.below(4) == 3 && ok(build_curve(s, discount, none));
    use_fit(s, is_discounted ? discount : static_cast<yc_curve *>(nullptr));
}
