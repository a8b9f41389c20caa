// Discount factors and building, against QuantLib and glibc's vector exp.
#include <immintrin.h>

#include "quantlib.hpp"

extern "C" __m256d _ZGVdN4v_exp(__m256d);

namespace {

constexpr size_t TIMES = 65536;

__attribute__((target("avx2"))) void vector_exp(const Doubles& in, Doubles& out) {
    for (size_t i = 0; i < in.size(); i += 4) _mm256_storeu_pd(&out[i], _ZGVdN4v_exp(_mm256_loadu_pd(&in[i])));
}

void grids() {
    const std::pair<const char*, Market> markets[] = {{"Swaps, to 30, 40, 50", Market::tenors()},
                                                      {"Swaps at 12%", Market::tenors(0.12)},
                                                      {"Treasury, to 10, 20, 30", Market::treasury()},
                                                      {"Treasury at 12%", Market::treasury(0.12)}};
    std::puts("| Random times: ns, and faster than QuantLib | `step_forward` | `cubic` | `monotone_convex` |\n|---|--:|--:|--:|");
    in_passes([&](auto time, bool print) {
        for (bool scalar : {false, true}) {
            for (const auto& [name, market] : markets) {
                if (print) std::printf("| %s: %s |", scalar ? "One call" : "Batch", name);
                for (size_t m = 0; m < MAIN_METHODS.size(); m++) {
                    Curve curve(MAIN_METHODS[m], market);
                    const auto peer = Peer(m, market).build();
                    const yc_curve* pointer = curve.get();
                    Doubles at = market.queries(TIMES, false), ours(TIMES), theirs(TIMES);
                    const std::function<void()> batch = [&] { must(yc_discount_batch(pointer, at.data(), ours.data(), TIMES)); };
                    const std::function<void()> calls = [&] { for (size_t i = 0; i < TIMES; i++) ours[i] = yc_discount(pointer, at[i]); };
                    const Doubles ns = time(TIMES, {scalar ? calls : batch, [&] { for (size_t i = 0; i < TIMES; i++) theirs[i] = peer->discount(at[i], true); }});
                    for (size_t i = 0; i < TIMES; i++) agree(ours[i], theirs[i], 1e-13);
                    if (print) std::printf(" %.2f, %.1fx |", ns[0], ns[1] / ns[0]);
                }
                if (print) std::puts("");
            }
        }
    });
}

void orders() {
    const Market market = Market::tenors();
    std::puts("\n| Swap grid | Sorted batch, faster than QuantLib | Random batch over bare `exp` | Build ns | Faster than QuantLib |\n|---|--:|--:|--:|--:|");
    in_passes([&](auto time, bool print) {
        for (size_t m = 0; m < MAIN_METHODS.size(); m++) {
            Curve curve(MAIN_METHODS[m], market);
            const Peer inputs(m, market);
            const auto peer = inputs.build();
            Doubles random = market.queries(TIMES, false), sorted = market.queries(TIMES, true), out(TIMES), exponents = random;
            for (double& exponent : exponents) exponent *= -0.04;
            const Doubles ns = time(TIMES, {
                [&] { must(yc_discount_batch(curve.get(), random.data(), out.data(), TIMES)); },
                [&] { must(yc_discount_batch(curve.get(), sorted.data(), out.data(), TIMES)); },
                [&] { for (size_t i = 0; i < TIMES; i++) out[i] = peer->discount(sorted[i], true); },
                [&] { vector_exp(exponents, out); },
            });
            const Doubles build = time(200, {repeated(200, [&] { curve.build(market); }), repeated(200, [&] { inputs.build(); })});
            if (!print) continue;
            std::printf("| `%s` | %.1fx | %.2fx | %.0f | %.1fx |\n", MAIN_METHODS[m].c_str(), ns[2] / ns[1], ns[0] / ns[3], build[0], build[1] / build[0]);
        }
    });
}

}  // namespace

void against_peers() {
    if (!__builtin_cpu_supports("avx2")) throw std::runtime_error("the comparison with glibc's vector exp needs AVX2");
    grids();
    orders();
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
