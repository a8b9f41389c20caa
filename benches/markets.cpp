// Markets, against QuantLib's Python wheel; and their cost as they grow.
#include "harness.hpp"

namespace {

constexpr int TICKS = 100;

struct Quote {
    std::string curve, tenor;
    double rate;
};
using Quotes = std::vector<Quote>;

// Illustrative rates for 2025-09-15.
Quotes sofr() {
    const char* tenors[] = {"1W", "1M", "2M", "3M", "6M", "9M", "1Y", "18M", "2Y", "3Y", "4Y", "5Y", "6Y", "7Y", "10Y", "12Y", "15Y", "20Y", "25Y", "30Y"};
    const int basis_points[] = {420, 414, 408, 402, 385, 371, 360, 339, 330, 324, 326, 330, 336, 342, 360, 370, 383, 393, 393, 388};
    Quotes quotes;
    for (size_t i = 0; i < std::size(tenors); i++) quotes.push_back({"sofr", tenors[i], basis_points[i] / 1e4});
    return quotes;
}

// Twenty overnight swaps, and the fourteen from a year up against EURIBOR.
Quotes euro() {
    Quotes quotes;
    for (const Quote& quote : sofr()) quotes.push_back({"estr", quote.tenor, quote.rate - 0.014});
    for (size_t i = 6; i < 20; i++) quotes.push_back({"euribor6m", quotes[i].tenor, quotes[i].rate + 0.002});
    return quotes;
}

Quotes evenly(int count, int months_apart) {
    Quotes quotes;
    for (int i = 1; i <= count; i++) quotes.push_back({"sofr", std::to_string(i * months_apart) + "M", 0.04 - 0.007 * std::exp(-i * months_apart / 60.0)});
    return quotes;
}

struct Live {
    std::string text;
    std::vector<uint64_t> storage, workspace, trade;
    Doubles deltas;
    // A random walk, out and back again, in which every quote moves by 1 bp on each tick.
    std::vector<Doubles> ticks;
    double value = 0;

    Live(const Quotes& quotes, const std::string& method, const std::string& swap) : text("today 2025-09-15\n"), deltas(quotes.size()), ticks(1) {
        if (!method.empty()) text += "curve sofr " + method + "\n";
        for (const Quote& quote : quotes) {
            text += quote.curve + " " + quote.tenor + " " + std::to_string(100 * quote.rate) + "%\n";
            ticks[0].push_back(quote.rate);
        }
        std::mt19937_64 random(1);
        while (ticks.size() <= TICKS / 2) {
            ticks.push_back(ticks.back());
            for (double& rate : ticks.back()) rate += random() % 2 ? 1e-4 : -1e-4;
        }
        for (int back = TICKS / 2 - 1; back >= 0; back--) ticks.push_back(ticks[back]);
        ticks.erase(ticks.begin());
        build();
        workspace.resize(yc_market_workspace_size(get()) / 8);
        size_t size = 0;
        must(yc_trade_size(get(), swap.c_str(), &size, nullptr));
        trade.resize(size / 8);
        must(yc_trade_init(reinterpret_cast<yc_trade*>(trade.data()), size, get(), swap.c_str(), nullptr));
    }

    yc_market* get() { return reinterpret_cast<yc_market*>(storage.data()); }
    double discount() { return yc_discount(yc_market_curve(get(), "sofr"), 17.3); }

    void build() {
        size_t size = 0;
        must(yc_market_size(text.c_str(), &size, nullptr));
        storage.resize(size / 8);
        must(yc_market_init(get(), size, text.c_str(), nullptr));
    }

    void hedge() {
        must(yc_trade_value(reinterpret_cast<yc_trade*>(trade.data()), get(), &value, deltas.data(), deltas.size(), workspace.data(), 8 * workspace.size(), nullptr));
    }

    void walk(bool hedging) {
        for (const Doubles& quotes : ticks) {
            must(yc_market_update(get(), quotes.data(), quotes.size(), nullptr));
            if (hedging) hedge();
        }
    }
};

const std::string SOFR_SWAP = "sofr 8Y rate=3.5% notional=1e8", LOG_CUBIC = "cubic left=origin right=smooth_forward";

// `ours` returns our nanoseconds. We are timed on both sides of the peer, in case the machine is noisy.
void compare(const std::string& python, const char* job, const char* title, const Quotes& quotes, const std::function<double()>& ours,
             const std::function<double()>& result) {
    std::string arguments = std::string(" ") + job;
    for (const Quote& quote : quotes) arguments += " " + quote.curve + ":" + quote.tenor + ":" + std::to_string(quote.rate);
    const double before = ours();
    const Doubles peer = numbers_from(python + " benches/quantlib_market.py" + arguments, 2);
    const double ns = std::min(before, ours());
    agree(result() / peer[1], 1, 1e-8);
    std::printf("| %s | %.1f | %.0f | %.0fx |\n", title, ns / 1e3, peer[0] / 1e3, peer[0] / ns);
}

void against_quantlib(const std::string& python) {
    std::puts("| Markets | µs | QuantLib µs | Faster than QuantLib |\n|---|--:|--:|--:|");
    Live steps(sofr(), "", SOFR_SWAP), cubic(sofr(), LOG_CUBIC, SOFR_SWAP), pair(euro(), "", "euribor6m 8Y rate=3% notional=1e8");
    auto ticking = [](Live& live, bool hedging) { return [&live, hedging] { return race(TICKS, {[&] { live.walk(hedging); }})[0]; }; };
    compare(python, "steps", "A tick, step forwards", sofr(), ticking(steps, false), [&] { return steps.discount(); });
    compare(python, "cubic", "A tick, natural log-cubic", sofr(), ticking(cubic, false), [&] { return cubic.discount(); });
    compare(python, "build", "From the text to a solved market", sofr(), [&] { return race(10, {repeated(10, [&] { steps.build(); })})[0]; },
            [&] { return steps.discount(); });
    compare(python, "hedge", "A tick, a swap's value and its 34 deltas, on two curves", euro(), ticking(pair, true), [&] { return pair.value; });
}

void sizes() {
    std::puts("\n| Quotes | Method | From the text, µs | A tick, µs | Value and deltas, µs | Refusing percentages, in solves | Market, KiB | Workspace, KiB |");
    std::puts("|--:|---|--:|--:|--:|--:|--:|--:|");
    for (const Quotes& quotes : {sofr(), evenly(200, 3), evenly(500, 1)}) {
        for (const std::string method : {"step_forward", "cubic"}) {
            Live live(quotes, method, SOFR_SWAP);
            Doubles percentages = live.ticks.back();
            for (double& rate : percentages) rate *= 100;
            auto refuse = [&] { agree(yc_market_update(live.get(), percentages.data(), percentages.size(), nullptr) != YC_OK, true, 0); };
            const Doubles ns = race(1, {[&] { live.build(); }, [&] { live.walk(false); }, [&] { live.hedge(); }, refuse}, quotes.size() > 20 ? 4 : 200);
            std::printf("| %zu | `%s` | %.0f | %.1f | %.1f | %.1f | %zu | %zu |\n", quotes.size(), method.c_str(), ns[0] / 1e3, ns[1] / 1e3 / TICKS,
                        ns[2] / 1e3, ns[3] / ns[0], live.storage.size() / 128, live.workspace.size() / 128);
        }
    }
}

}  // namespace

void markets(const std::string& python) {
    against_quantlib(python);
    sizes();
}
