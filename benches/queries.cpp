// Rates, queries by date and a book, against the quickest way to each number in QuantLib.
#include "quantlib.hpp"

namespace {

constexpr size_t TIMES = 65536, TRADES = 10000, CUBIC = 1;
constexpr int QUARTER = 91;

// Swaps and bonds of 2 to 60 half-yearly flows, each on its own day of the half-year.
struct Trades {
    Doubles times, amounts;
    std::vector<size_t> counts;

    Trades() {
        std::mt19937_64 random(2);
        for (size_t trade = 0; trade < TRADES; trade++) {
            counts.push_back(2 + random() % 59);
            const double first = 1 + random() % 182, coupon = 1 + random() % 400 / 100.0;
            for (size_t flow = 0; flow < counts.back(); flow++) {
                times.push_back(std::floor(first + 182.625 * flow) / 365);
                amounts.push_back(coupon + (flow + 1 == counts.back() ? 100 : 0));
            }
        }
    }
};

}  // namespace

void other_queries() {
    const Market market = Market::tenors();
    const Peer inputs(CUBIC, market);
    const auto peer = inputs.build();
    Curve owner(MAIN_METHODS[CUBIC], market);
    const int32_t today = inputs.dates[0].serialNumber();
    must(yc_curve_set_reference_date(owner.get(), today, YC_ACT_365F, nullptr));
    const yc_curve* curve = owner.get();

    Doubles starts, ends, ours(TIMES), theirs(TIMES);
    std::vector<int32_t> first, last;
    for (double time : market.queries(TIMES, false)) {
        first.push_back(today + 1 + int(0.99 * 365 * time));
        last.push_back(first.back() + QUARTER);
        starts.push_back((first.back() - today) / 365.0);
        ends.push_back((last.back() - today) / 365.0);
    }
    const Trades trades;
    std::vector<uint64_t> storage(yc_book_size(trades.times.size(), TRADES) / 8);
    yc_book* book = reinterpret_cast<yc_book*>(storage.data());
    must(yc_book_init(book, 8 * storage.size(), trades.times.data(), trades.amounts.data(), trades.times.size(), trades.counts.data(), TRADES, nullptr));
    std::vector<uint64_t> workspace(yc_book_workspace_size(book) / 8);

    std::puts("| `cubic`, swap grid, random times | ns | QuantLib ns | Faster than QuantLib |\n|---|--:|--:|--:|");
    in_passes([&](auto time, bool print) {
        auto row = [&](const char* name, size_t count, size_t items, double tolerance, auto batch, auto each) {
            const Doubles ns = time(items, {[&] { must(batch()); }, [&] { for (size_t i = 0; i < count; i++) theirs[i] = each(i); }});
            for (size_t i = 0; i < count; i++) agree(ours[i], theirs[i], tolerance);
            if (print) std::printf("| %s | %.2f | %.1f | %.1fx |\n", name, ns[0], ns[1], ns[1] / ns[0]);
        };
        auto query = [&](const char* name, double tolerance, auto batch, auto each) { row(name, TIMES, TIMES, tolerance, batch, each); };
        auto simple = [&](size_t i, double accrual) { return (peer->discount(starts[i], true) / peer->discount(ends[i], true) - 1) / accrual; };
        double* out = ours.data();

        query("Discount factors by date", 1e-13, [&] { return yc_discount_on_batch(curve, first.data(), out, TIMES); },
              [&](size_t i) { return peer->discount(starts[i], true); });
        query("Continuous zero rates", 1e-12, [&] { return yc_zero_rate_batch(curve, starts.data(), YC_COMPOUNDING_CONTINUOUS, out, TIMES); },
              [&](size_t i) { return peer->zeroRate(starts[i], ql::Continuous, ql::NoFrequency, true).rate(); });
        query("Annual zero rates", 1e-12, [&] { return yc_zero_rate_batch(curve, starts.data(), YC_COMPOUNDING_ANNUAL, out, TIMES); },
              [&](size_t i) { return peer->zeroRate(starts[i], ql::Compounded, ql::Annual, true).rate(); });
        query("Instantaneous forwards", 1e-8, [&] { return yc_instantaneous_forward_batch(curve, starts.data(), out, TIMES); },
              [&](size_t i) { return peer->forwardRate(starts[i], starts[i], ql::Continuous, ql::NoFrequency, true).rate(); });
        query("Simple forwards", 1e-13, [&] { return yc_forward_batch(curve, starts.data(), ends.data(), YC_COMPOUNDING_SIMPLE, out, TIMES); },
              [&](size_t i) { return simple(i, ends[i] - starts[i]); });
        query("Simple forwards by date, ACT/360", 1e-13,
              [&] { return yc_forward_on_batch(curve, first.data(), last.data(), YC_ACT_360, YC_COMPOUNDING_SIMPLE, out, TIMES); },
              [&](size_t i) { return simple(i, (last[i] - first[i]) / 360.0); });

        size_t flow = 0;
        row("A cash flow, valuing each of 10,000 trades in a book", TRADES, trades.times.size(), 1e-11,
            [&] { return yc_book_trade_values(book, curve, out, TRADES, workspace.data(), 8 * workspace.size(), nullptr); },
            [&](size_t trade) {
                double value = 0;
                if (trade == 0) flow = 0;
                for (const size_t end = flow + trades.counts[trade]; flow < end; flow++) value += trades.amounts[flow] * peer->discount(trades.times[flow], true);
                return value;
            });
    });
}
