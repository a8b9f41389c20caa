// Discount factors and building, against QuantLib, NumPy, SciPy and glibc's vector exp.
#include <immintrin.h>

#include <map>

#include "quantlib.hpp"

extern "C" __m256d _ZGVdN4v_exp(__m256d);

namespace {

constexpr size_t TIMES = 65536;

__attribute__((target("avx2"))) void vector_exp(const Doubles& in, Doubles& out) {
    for (size_t i = 0; i < in.size(); i += 4) _mm256_storeu_pd(&out[i], _ZGVdN4v_exp(_mm256_loadu_pd(&in[i])));
}

// Nanoseconds a time for NumPy's log-linear and SciPy's log-cubic curve: random, then sorted.
Doubles numpy_times(std::string command, const Market& market) {
    for (size_t i = 0; i < market.days.size(); i++) command += " " + std::to_string(market.days[i]) + ":" + std::to_string(market.discounts[i]);
    FILE* pipe = popen(command.c_str(), "r");
    Doubles times(4);
    if (!pipe || fscanf(pipe, "%lf %lf %lf %lf", &times[0], &times[1], &times[2], &times[3]) != 4) throw std::runtime_error("cannot run " + command);
    pclose(pipe);
    return times;
}

// The least times so far for each row of a table. Rows are measured in several passes, so that one
// noisy spell on a shared machine does not spoil a row.
struct Least {
    static constexpr int PASSES = 10, ROUNDS = 20;
    std::map<std::pair<size_t, int>, Doubles> rows;

    const Doubles& take(size_t method, int row, const Doubles& ns) {
        Doubles& least = rows.try_emplace({method, row}, ns).first->second;
        for (size_t i = 0; i < ns.size(); i++) least[i] = std::min(least[i], ns[i]);
        return least;
    }
};

void batches(const Market& market, const Doubles& numpy, Least& least, bool print) {
    if (print) std::puts("| Batch, 30 pillars, 65,536 times | Order | ns | QuantLib ns | Faster than QuantLib | Than NumPy or SciPy | Time over bare `exp` |\n|---|---|--:|--:|--:|--:|--:|");
    for (size_t m = 0; m < MAIN_METHODS.size(); m++) {
        Curve curve(MAIN_METHODS[m], market);
        auto peer = Peer(m, market).build();
        for (bool sorted : {false, true}) {
            Doubles at = market.queries(TIMES, sorted), ours(TIMES), theirs(TIMES), exponents = at, bare(TIMES);
            for (double& exponent : exponents) exponent *= -0.04;
            Doubles ns = least.take(m, sorted, race(TIMES, {
                [&] { must(yc_discount_batch(curve.get(), at.data(), ours.data(), TIMES)); },
                [&] { for (size_t i = 0; i < TIMES; i++) theirs[i] = peer->discount(at[i], true); },
                [&] { vector_exp(exponents, bare); },
            }, Least::ROUNDS));
            for (size_t i = 0; i < TIMES; i++) agree(ours[i], theirs[i], 1e-13);
            if (!print) continue;
            std::printf("| `%s` | %s | %.2f | %.1f | %.1fx | %.1fx | %.2fx |\n", MAIN_METHODS[m].c_str(), sorted ? "sorted" : "random", ns[0], ns[1],
                        ns[1] / ns[0], numpy[2 * (m > 0) + sorted] / ns[0], ns[0] / ns[2]);
        }
    }
}

void scalars(const Market& market, Least& least, bool print) {
    if (print) std::puts("\n| Scalar, random times | ns | Faster than QuantLib | Latency ns | Faster than QuantLib | Build ns | Faster than QuantLib |\n|---|--:|--:|--:|--:|--:|--:|");
    for (size_t m = 0; m < MAIN_METHODS.size(); m++) {
        Curve curve(MAIN_METHODS[m], market);
        Peer inputs(m, market);
        auto peer = inputs.build();
        Doubles at = market.queries(TIMES, false), out(TIMES);
        auto each = [&](auto discount) { return [&, discount] { for (size_t i = 0; i < TIMES; i++) out[i] = discount(at[i]); }; };
        // Each time waits for the last result.
        auto chained = [&](auto discount) {
            return [&, discount] { double last = 0; for (size_t i = 0; i < TIMES; i++) out[i] = last = discount(at[i] + 1e-9 * last); };
        };
        auto ours = [pointer = curve.get()](double time) { return yc_discount(pointer, time); };
        auto theirs = [pointer = peer.get()](double time) { return pointer->discount(time, true); };
        Doubles ns = least.take(m, 2, race(TIMES, {each(ours), each(theirs), chained(ours), chained(theirs)}, Least::ROUNDS));
        Doubles build = least.take(m, 3, race(200, {repeated(200, [&] { curve.build(market); }), repeated(200, [&] { inputs.build(); })}, Least::ROUNDS));
        if (!print) continue;
        std::printf("| `%s` | %.1f | %.1fx | %.1f | %.1fx | %.0f | %.1fx |\n", MAIN_METHODS[m].c_str(), ns[0], ns[1] / ns[0], ns[2], ns[3] / ns[2], build[0],
                    build[1] / build[0]);
    }
}

}  // namespace

void against_peers(const std::string& numpy_command) {
    if (!__builtin_cpu_supports("avx2")) throw std::runtime_error("the comparison with glibc's vector exp needs AVX2");
    Market market = Market::tenors();
    Least least;
    for (int pass = 1; pass <= Least::PASSES; pass++) {
        batches(market, least.take(0, 4, numpy_times(numpy_command, market)), least, pass == Least::PASSES);
        scalars(market, least, pass == Least::PASSES);
    }
}

void risk() {
    std::puts("| 60 cash flows, 30 pillars | Value and deltas, ns | Faster than bumping in QuantLib |\n|---|--:|--:|");
    Market market = Market::tenors();
    Doubles at, amounts(60, 2.0), deltas(30), bumped(30);
    for (int i = 1; i <= 60; i++) at.push_back(i * 0.5);
    std::vector<uint64_t> workspace(yc_workspace_size(30) / 8);
    for (size_t m = 0; m < MAIN_METHODS.size(); m++) {
        Curve curve(MAIN_METHODS[m], market);
        std::vector<Peer> peers;
        for (size_t pillar = 0; pillar <= 30; pillar++) {
            Market moved = market;
            if (pillar < 30) moved.discounts[pillar] *= std::exp(-1e-9 * moved.times[pillar]);
            peers.emplace_back(m, moved);
        }
        auto value = [&](const Peer& inputs) {
            auto peer = inputs.build();
            double sum = 0;
            for (size_t i = 0; i < 60; i++) sum += amounts[i] * peer->discount(at[i], true);
            return sum;
        };
        double pv;
        Doubles ns = race(20, {
            repeated(20, [&] { must(yc_present_value_risk(curve.get(), at.data(), amounts.data(), 60, 0, &pv, deltas.data(), 30, workspace.data(), 8 * workspace.size())); }),
            repeated(20, [&] { double base = value(peers[30]); for (size_t i = 0; i < 30; i++) bumped[i] = (value(peers[i]) - base) / 1e-9; }),
        });
        for (size_t i = 0; i < 30; i++) agree(deltas[i], bumped[i], 1e-2);
        std::printf("| `%s` | %.0f | %.0fx |\n", MAIN_METHODS[m].c_str(), ns[0], ns[1] / ns[0]);
    }
}
