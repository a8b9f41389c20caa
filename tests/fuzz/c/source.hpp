// Arguments from the fuzzer's bytes: mostly plausible, so that calls get past the checks, and sometimes anything at all.
// Every buffer is on the heap and exactly as large as the call is told, so that the sanitizer sees a stray access.
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include "ycurve.h"

#define REQUIRE(condition) \
    ((condition) ? void() : (std::fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), std::abort()))

using Numbers = std::vector<double>;
using Dates = std::vector<int32_t>;

// The error that every call is given.
inline yc_error fault;

// Whether a call succeeded. If it did not, its error must say the same and have a message that fits.
inline bool ok(yc_status status) {
    REQUIRE(status == fault.status);
    REQUIRE(yc_error_message(&fault, nullptr, 0) < YC_MESSAGE_SIZE);
    return status == YC_OK;
}

inline bool are_finite(const Numbers &numbers) {
    return std::all_of(numbers.begin(), numbers.end(), [](double number) { return std::isfinite(number); });
}

inline bool same_bits(double first, double second) {
    return (std::isnan(first) && std::isnan(second)) || std::memcmp(&first, &second, sizeof first) == 0;
}

// Zeroed storage, which always has the first word that marks it as empty.
template <class Object>
struct Storage {
    size_t size;
    std::vector<uint64_t> words;

    explicit Storage(size_t bytes) : size(bytes), words(std::max<size_t>(1, (bytes + 7) / 8)) {}
    operator Object *() { return static_cast<Object *>(static_cast<void *>(words.data())); }
    bool is_empty() const { return words[0] == 0; }
};

using Curve = Storage<yc_curve>;
using Workspace = Storage<void>;

class Source {
public:
    Source(const uint8_t *bytes, size_t count) : next_(bytes), end_(bytes + count) {}

    unsigned byte() { return next_ < end_ ? *next_++ : 0; }
    size_t below(unsigned limit) { return byte() % limit; }

    // The size or the count that a call needs, or now and then a wrong one.
    size_t around(size_t needed) {
        switch (byte()) {
            case 255: return needed + 1;
            case 254: return needed - std::min<size_t>(needed, 1);
            case 253: return needed * byte() / 256;
            default: return needed;
        }
    }

    // A number from 0 to `scale`, an awkward one, or any bits.
    double number(double scale) {
        static const double AWKWARD[] = {0.0, -0.0, 1, 5e-324, 1e-300, 1e-16, 1e16, 1e300, DBL_MAX, INFINITY, NAN, -1};
        const unsigned first = byte();
        if (first == 255) return any<double>();
        if (first == 254) return -scale * byte() / 256;
        return first >= 242 ? AWKWARD[first - 242] : scale * (first + 1) / 242;
    }

    Numbers numbers(size_t count, double scale) {
        Numbers numbers(count);
        for (double &each : numbers) each = number(scale);
        return numbers;
    }

    Numbers times(size_t count) {
        Numbers times = numbers(count, 4);
        for (size_t i = 1; i < count; i++) times[i] += times[i - 1];
        return times;
    }

    // A constant of an enumeration, or any number.
    uint32_t code(unsigned choices) {
        const unsigned first = byte();
        return first == 255 ? any<uint32_t>() : first % choices;
    }

    int32_t date() { return static_cast<int32_t>(45877 + 31 * code(250)); }

    Dates dates(size_t count) {
        Dates dates(count);
        for (int32_t &each : dates) each = date();
        if (byte() < 250) std::sort(dates.begin(), dates.end());
        return dates;
    }

    // Up to three of some words, or of any letters.
    std::string text(const std::vector<const char *> &words) {
        std::string text;
        for (size_t parts = 1 + below(3); parts > 0; parts--) {
            const unsigned first = byte();
            text += first < 240 ? std::string(words[first % words.size()]) : std::string(1, static_cast<char>(byte()));
        }
        return text;
    }

    // Options with a few fields set.
    yc_options options() {
        yc_options options{};
        uint32_t *choices[] = {&options.on,    &options.ends,        &options.filter, &options.collar, &options.join,  &options.input,
                               &options.zeros, &options.compounding, &options.unit,   &options.left,   &options.right, &options.auto_alpha};
        double *numbers[] = {&options.noise,  &options.left_slope, &options.right_slope, &options.sigma,
                             &options.cutoff, &options.ufr,        &options.alpha,       &options.reserved_numbers[0]};
        options.method = code(19);
        for (size_t fields = below(8); fields > 0; fields--) {
            const size_t field = below(23);
            if (field < 12) *choices[field] = code(32);
            else if (field < 20) *numbers[field - 12] = number(1);
            else if (field == 20) options.convergence = number(200);
            else (field == 21 ? options.pillar : options.auto_sigma) = static_cast<uint16_t>(code(3));
        }
        return options;
    }

    std::vector<yc_period> periods() {
        const Numbers ends = times(5);
        std::vector<yc_period> periods;
        for (size_t i = 1; i < ends.size(); i++) periods.push_back({ends[i - 1], ends[i], ends[i] + number(0.01), number(2)});
        return periods;
    }

    // Instruments with a few optional fields set. They point into `periods`.
    std::vector<yc_instrument> instruments(size_t count, const std::vector<yc_period> &periods) {
        std::vector<yc_instrument> instruments;
        for (const double maturity : times(count)) instruments.push_back(instrument(maturity, periods));
        return instruments;
    }

private:
    template <class T>
    T any() {
        uint8_t bytes[sizeof(T)];
        for (uint8_t &each : bytes) each = static_cast<uint8_t>(byte());
        T value;
        std::memcpy(&value, bytes, sizeof value);
        return value;
    }

    yc_instrument instrument(double maturity, const std::vector<yc_period> &periods) {
        const uint32_t kind = code(6);
        const double quote = number(kind == YC_KIND_BOND ? 150 : 0.1);
        yc_instrument made = yc_instrument_make(kind, maturity, quote, code(4) + 1);
        double *numbers[] = {&made.quote, &made.start, &made.maturity, &made.accrual_factor, &made.coupon};
        made.periods = made.floating_periods = periods.data();
        for (size_t fields = below(3); fields > 0; fields--) {
            const size_t field = below(8);
            if (field < 5) *numbers[field] = number(1);
            else if (field < 7) (field == 5 ? made.period_count : made.floating_period_count) = below(5);
            else made.floating_frequency = code(13);
        }
        return made;
    }

    const uint8_t *next_, *end_;
};

// Each does one call, or a few, of those that `Source` chooses among.
yc_status build_curve(Source &source, Curve &curve, Curve &other);
void query_curve(Source &source, const yc_curve *curve);
void use_fit(Source &source, const yc_curve *discount);
void use_book(Source &source, const yc_curve *curve);
void use_dates(Source &source, Curve &curve);
void use_lists(Source &source);
