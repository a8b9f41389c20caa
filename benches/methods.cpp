// Each method against the cubic, and each size against the scalar call.
#include "harness.hpp"

void every_method() {
    constexpr size_t TIMES = 65536, FLOWS = 10000;
    std::puts("| 30 pillars | Batch time over `cubic`, random | sorted | Value and deltas over value, random | sorted | Build ns | Refit ns |");
    std::puts("|---|--:|--:|--:|--:|--:|--:|");
    Market market = Market::tenors(), credit = Market::evenly(10, 1825);
    Curve cubic("cubic", market);
    Doubles out(TIMES), amounts(FLOWS, 1.0);
    std::vector<uint64_t> workspace(yc_workspace_size(44) / 8);

    auto queries = [&](const char* name, yc_curve* curve) {
        Doubles batch, risk, deltas(yc_curve_pillar_count(curve));
        for (bool sorted : {false, true}) {
            Doubles at = market.queries(TIMES, sorted), flows = market.queries(FLOWS, sorted);
            auto on = [&](yc_curve* which) { return [&, which] { must(yc_discount_batch(which, at.data(), out.data(), TIMES)); }; };
            double pv;
            Doubles ns = race(1, {
                on(curve), on(cubic.get()),
                [&] { must(yc_present_value_risk(curve, flows.data(), amounts.data(), FLOWS, 0, &pv, deltas.data(), deltas.size(), workspace.data(), 8 * workspace.size())); },
                [&] { must(yc_present_value(curve, flows.data(), amounts.data(), FLOWS, &pv, nullptr)); },
            });
            batch.push_back(ns[0] / ns[1]);
            risk.push_back(ns[2] / ns[3]);
        }
        std::printf("| %s | %.2fx | %.2fx | %.1fx | %.1fx |", name, batch[0], batch[1], risk[0], risk[1]);
    };

    for (std::string text : {"step_forward", "linear on=zero", "linear on=forward", "cubic", "cubic on=zero", "cubic on=discount", "cubic filter=hyman", "pchip", "monotone_convex",
                             "akima", "kruger", "parabolic", "learned", "mixed", "tension", "tension sigma=auto", "tension on=zero sigma=0.2", "rational", "smith_wilson ufr=0.04 alpha=0.12"}) {
        Curve curve(text, market);
        queries(("`" + text + "`").c_str(), curve.get());
        Doubles ns = race(200, {repeated(200, [&] { curve.build(market); }), repeated(200, [&] { must(yc_curve_refit(curve.get(), market.discounts.data(), 30, nullptr)); })});
        std::printf(" %.0f | %.0f |\n", ns[0], ns[1]);
    }
    Curve spread("cubic", credit), both("", Market::evenly(44, 1));
    must(yc_curve_init_spread(both.get(), both.size(), cubic.get(), spread.get(), nullptr));
    queries("`cubic` plus a `cubic` spread", both.get());
    std::puts(" | |");
}

namespace {

// Nanoseconds a time for batches of `size`, and for the same times one call each.
Doubles batch_and_loop(Curve& curve, const Doubles& at, size_t size) {
    Doubles out(at.size());
    const yc_curve* pointer = curve.get();
    return race(at.size(), {
        [&] { for (size_t i = 0; i < at.size(); i += size) must(yc_discount_batch(pointer, &at[i], &out[i], size)); },
        [&] { for (size_t i = 0; i < at.size(); i++) out[i] = yc_discount(pointer, at[i]); },
    }, at.size() > 1000000 ? 5 : 100);
}

template <class Row>
void table(const char* corner, Row rows) {
    std::printf("| %s |", corner);
    for (const std::string& method : MAIN_METHODS) std::printf(" `%s` |", method.c_str());
    std::puts("\n|---|--:|--:|--:|");
    rows([](const std::string& label, const Market& market, size_t size) {
        Doubles at = market.queries(size * std::max<size_t>(1, 65536 / size), false);
        std::printf("| %s |", label.c_str());
        for (const std::string& method : MAIN_METHODS) {
            Curve curve(method, market);
            Doubles ns = batch_and_loop(curve, at, size);
            std::printf(" %.2f ns, %.2fx |", ns[0], ns[1] / ns[0]);
        }
        std::puts("");
    });
}

}  // namespace

void batch_sizes() {
    table("A time in a batch, and faster than scalar calls", [](auto row) {
        for (size_t size : {4, 16, 60, 10000000}) row("batch of " + std::to_string(size), Market::tenors(), size);
        row("65,536 times on 300 pillars", Market::evenly(300, 60), 65536);
        row("65,536 times on 18,000 pillars", Market::evenly(18000, 1), 65536);
    });
}

void curve_sizes() {
    std::puts("| Building, ns a pillar | 2,000 pillars | 6,000 | 20,000 |\n|---|--:|--:|--:|");
    const int sizes[] = {2000, 6000, 20000};
    for (std::string text : {"step_forward", "cubic", "monotone_convex", "tension", "rational", "smith_wilson ufr=0.04 alpha=0.12"}) {
        std::printf("| `%s` |", text.c_str());
        for (int pillars : sizes) {
            Market market = Market::evenly(pillars, 1);
            Curve curve(text, market);
            std::printf(" %.1f |", race(pillars, {[&] { curve.build(market); }})[0]);
        }
        std::puts("");
    }
    std::printf("| Storage, bytes a pillar |");
    for (int pillars : sizes) std::printf(" %.1f |", double(yc_curve_size(pillars)) / pillars);
    std::puts("");
}
