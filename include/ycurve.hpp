// ycurve for C++17: a thin layer over ycurve.h, which documents the conventions. MIT OR Apache-2.0.
//
//     std::vector<double> times{1, 2}, discounts{0.98, 0.96}, at{0.5, 1.5};
//     ycurve::Curve curve(times, discounts, "monotone_convex");
//     std::vector<double> out = curve.discount(at);
//
// A query gives NaN where the C function does. A call that has a reason to give returns a `Result`, and
// works with exceptions off. A curve converts to `const yc_curve *`, so any C function takes one too.
#ifndef YCURVE_HPP
#define YCURVE_HPP

#include <array>
#include <cstdlib>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "ycurve.h"

// The two modes have different symbols, so that one program can hold code compiled in each.
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define YCURVE_EXCEPTIONS 1
#define YCURVE_MODE throwing
#else
#define YCURVE_EXCEPTIONS 0
#define YCURVE_MODE aborting
#endif

#ifdef _MSC_VER
#define YCURVE_NOINLINE __declspec(noinline)
#else
#define YCURVE_NOINLINE __attribute__((noinline))
#endif

// A pointer into a temporary curve dangles at the end of the statement. Clang can tell when it is kept
// that long. Other compilers warn of every such pointer, but for one that goes straight into a call of ours.
#ifdef __clang__
#define YCURVE_BORROWS [[clang::lifetimebound]]
#define YCURVE_MAY_DANGLE
#else
#define YCURVE_BORROWS
#define YCURVE_MAY_DANGLE [[deprecated("this pointer dangles at the end of the statement; keep the curve in a variable")]]
#endif

namespace ycurve {
inline namespace YCURVE_MODE {

// Any contiguous range: a vector, an array, a span, a braced list, or a pointer and a count. It is for
// arguments, and keeps nothing alive.
template <class T>
class Span {
    // Items of a derived type would have the wrong stride.
    template <class U>
    using IfItems = std::enable_if_t<std::is_convertible_v<U (*)[], T (*)[]>>;

  public:
    constexpr Span() = default;
    template <class U, class = IfItems<U>>
    constexpr Span(U *data, size_t size) : data_(data), size_(size) {}
    template <class Range, class = IfItems<std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>>>
    constexpr Span(Range &&range) : Span(std::data(range), std::size(range)) {}
    constexpr Span(std::initializer_list<std::remove_const_t<T>> list) : Span(list.begin(), list.size()) {}

    constexpr T *data() const { return data_; }
    constexpr size_t size() const { return size_; }

  private:
    T *data_ = nullptr;
    size_t size_ = 0;
};

using Workspace = Span<uint64_t>;

// What `Result::value` throws.
class Exception : public std::exception {
  public:
    explicit Exception(const yc_error &error) : error_(error) { yc_error_message(&error, text_, sizeof text_); }
    const char *what() const noexcept override { return text_; }
    const yc_error &error() const noexcept { return error_; }

  private:
    yc_error error_;
    char text_[YC_MESSAGE_SIZE];
};

struct Nothing {};

// The error of a temporary `Result`. A reference keeps it alive, and its address can be passed to a call.
struct ErrorCopy : yc_error {
    const yc_error *operator&() const { return this; }
    yc_error *operator&() { return this; }
};

// A value, or why there is none. It is true on success.
template <class T = Nothing>
class [[nodiscard]] Result {
  public:
    // Runs `call(T &, yc_error *)`.
    template <class Call>
    static Result of(Call call) {
        Result result;
        result.error_.status = call(result.value_, &result.error_);
        return result;
    }

    explicit operator bool() const { return error_.status == YC_OK; }
    const yc_error &error() const & { return error_; }
    ErrorCopy error() const && { return {error_}; }
    std::string message() const { return Exception(error_).what(); }

    // On failure it throws `Exception`, or aborts if exceptions are off.
    T value() const {
#if YCURVE_EXCEPTIONS
        if (!*this) throw Exception(error_);
#else
        if (!*this) std::abort();
#endif
        return value_;
    }

  private:
    Result() = default;
    T value_{};
    yc_error error_{};
};

// The options text or a `yc_options`. Bad text is reported by the call that uses it.
class Options {
  public:
    Options(const char *text = "") { yc_options_parse(text, &options_, &error_); }
    Options(const std::string &text) : Options(text.c_str()) {}
    Options(const yc_options &options) : options_(options) {}

    // The options, or null with the reason in `error`.
    const yc_options *get(yc_error *error) const {
        *error = error_;
        return error_.status == YC_OK ? &options_ : nullptr;
    }

  private:
    yc_options options_{};
    yc_error error_{};
};

namespace detail {

// Fills `error` as the library would.
inline yc_status refuse(yc_status status, const char *name, double value, double other, yc_error *error) {
    *error = {status, 0, -1, value, other, {}, 0};
    for (size_t i = 0; name[i]; i++) error->name[i] = name[i];
    return status;
}

// Refuses lists that go together and differ in length.
inline bool differ(const char *name, size_t size, size_t wanted, yc_error *error) {
    return size != wanted && refuse(YC_ERR_LENGTH_MISMATCH, name, static_cast<double>(size), static_cast<double>(wanted), error);
}

inline void grow(std::vector<uint64_t> &words, size_t bytes) {
    if (8 * words.size() < bytes) words.resize(bytes / 8);
}

template <size_t N>
void grow(std::array<uint64_t, N> &, size_t) {}

inline Workspace given_or_own(Workspace given, std::vector<uint64_t> &own, size_t bytes) {
    if (given.data()) return given;
    grow(own, bytes);
    return own;
}

// What has no storage yet is still empty, and not a null pointer.
template <class Words>
const uint64_t *first_word(const Words &words) {
    static constexpr uint64_t nothing = 0;
    return words.empty() ? &nothing : words.data();
}

// A curve for the length of one call: a pointer, or anything that converts to one.
class Borrowed {
  public:
    Borrowed(const yc_curve *curve) : curve_(curve) {}
    template <class C, class = std::enable_if_t<std::is_class_v<std::decay_t<C>> && std::is_convertible_v<C &, const yc_curve *>>>
    Borrowed(C &&curve) : curve_(curve) {}
    operator const yc_curve *() const { return curve_; }

  private:
    const yc_curve *curve_;
};

// Each C function that reads a curve gets an overload for a temporary one, which needs no warning.
#define YCURVE_READERS(X)                                                                                                      \
    X(yc_annuity) X(yc_check_arbitrage) X(yc_check_date) X(yc_check_time) X(yc_curve_alpha) X(yc_curve_bspline)                \
    X(yc_curve_options) X(yc_curve_pillar_count) X(yc_curve_pillar_residuals) X(yc_curve_pillars) X(yc_curve_reference_date)   \
    X(yc_curve_report) X(yc_curve_required_capacity) X(yc_discount) X(yc_discount_batch) X(yc_discount_on)                     \
    X(yc_discount_on_batch) X(yc_discount_risk) X(yc_dv01) X(yc_forward) X(yc_forward_batch) X(yc_forward_on)                  \
    X(yc_forward_on_batch) X(yc_forward_risk) X(yc_implied_quote) X(yc_implied_quote_risk) X(yc_instantaneous_forward)         \
    X(yc_instantaneous_forward_batch) X(yc_instantaneous_forward_on) X(yc_instantaneous_forward_on_batch) X(yc_meeting_jump)   \
    X(yc_par_rate) X(yc_present_value) X(yc_present_value_risk) X(yc_present_value_risk_checked) X(yc_quote_deltas)            \
    X(yc_time_on) X(yc_z_spread) X(yc_z_spread_in) X(yc_zero_rate) X(yc_zero_rate_batch) X(yc_zero_rate_in) X(yc_zero_rate_on) \
    X(yc_zero_rate_on_batch) X(yc_zero_rate_risk)

template <class T>
using Argument = std::conditional_t<std::is_same_v<T, const yc_curve *>, Borrowed, T>;

#define YCURVE_DECLARE_READER(name)                                                                  \
    template <class Curve, class Function = decltype(::name)>                                        \
    struct name##_reader;                                                                            \
    template <class Curve, class Out, class... In>                                                   \
    struct name##_reader<Curve, Out(const yc_curve *, In...)> {                                      \
        friend Out name(const Curve &&curve, Argument<In>... in) { return ::name(curve, in...); }    \
    };
YCURVE_READERS(YCURVE_DECLARE_READER)

#define YCURVE_INHERIT_READER(name) name##_reader<Curve>,
template <class Curve>
struct Readers : YCURVE_READERS(YCURVE_INHERIT_READER) Nothing {};

}  // namespace detail

// A curve that copies and moves as a value. Use `Curve` or `FixedCurve<N>`.
template <class Words>
class BasicCurve : detail::Readers<BasicCurve<Words>> {
  public:
    using Doubles = Span<const double>;
    using Instruments = Span<const yc_instrument>;

    // An empty curve, whose queries give NaN.
    BasicCurve() = default;

#if YCURVE_EXCEPTIONS
    // As `init`, but it throws.
    BasicCurve(Doubles times, Doubles values, const Options &options = {}) { init(times, values, options).value(); }
#endif

    // Building. A refusal leaves the curve as it was. The exception is a `FixedCurve` of over 64 KiB, of
    // which no copy is made on the stack: there a fit that fails on good input leaves it empty.

    Result<> init(Doubles times, Doubles values, const Options &options = {}) {
        return build(times.size(), [&](yc_curve *curve, size_t size, yc_error *error) {
            const yc_options *given = options.get(error);
            if (!given || detail::differ("values", values.size(), times.size(), error)) return error->status;
            return yc_curve_init(curve, size, times.data(), values.data(), times.size(), given, error);
        });
    }

    Result<> init_dated(int32_t reference, uint32_t day_count, Span<const int32_t> dates, Doubles values, const Options &options = {}) {
        return build(dates.size(), [&](yc_curve *curve, size_t size, yc_error *error) {
            const yc_options *given = options.get(error);
            if (!given || detail::differ("values", values.size(), dates.size(), error)) return error->status;
            return yc_curve_init_dated(curve, size, reference, day_count, dates.data(), values.data(), dates.size(), given, error);
        });
    }

    // Either argument may be this curve.
    Result<> init_spread(detail::Borrowed base, detail::Borrowed spread) {
        const size_t capacity = yc_curve_required_capacity(base) + yc_curve_required_capacity(spread) + 4;
        return replace(capacity, [&](yc_curve *curve, size_t size, yc_error *error) {
            return yc_curve_init_spread(curve, size, base, spread, error);
        });
    }

    // The curve that reprices the quotes; with `discount`, a projection curve. Any failure leaves the
    // curve as it was. This call and `quote_deltas` take a workspace from the heap unless given one.
    Result<> init_bootstrap(Instruments instruments, const Options &options = {}, detail::Borrowed discount = nullptr, Workspace workspace = {}) {
        std::vector<uint64_t> own;
        const Workspace work = detail::given_or_own(workspace, own, yc_bootstrap_workspace_size(instruments.size()));
        return replace(instruments.size(), [&](yc_curve *curve, size_t size, yc_error *error) {
            const yc_options *given = options.get(error);
            if (!given) return error->status;
            return yc_curve_init_bootstrap(curve, size, instruments.data(), instruments.size(), discount, given, work.data(), 8 * work.size(), error);
        });
    }

    // Any other `yc_curve_init_` function: `init(curve, size, error)` gets room for `capacity` pillars.
    template <class Init>
    Result<> build(size_t capacity, Init init) {
        return empty() || sizeof words_ > 65536 ? build_in_place(capacity, init) : replace(capacity, init);
    }

    // A copy of any curve.
    Result<> init_copy(detail::Borrowed source) {
        return replace(yc_curve_required_capacity(source),
                       [&](yc_curve *curve, size_t size, yc_error *error) { return yc_curve_copy(curve, size, source, error); });
    }

    Result<> refit(Doubles values) {
        return Result<>::of([&](Nothing &, yc_error *error) { return yc_curve_refit(get(), values.data(), values.size(), error); });
    }

    // Queries.

    double discount(double time) const { return yc_discount(*this, time); }
    double discount_on(int32_t date) const { return yc_discount_on(*this, date); }
    double instantaneous_forward(double time) const { return yc_instantaneous_forward(*this, time); }
    double zero_rate(double time, uint32_t compounding = YC_COMPOUNDING_CONTINUOUS) const { return yc_zero_rate_in(*this, time, compounding); }
    double forward(double start, double end, uint32_t compounding) const { return yc_forward(*this, start, end, compounding); }

    // A time is not a date.
    template <class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>
    double discount_on(Real) const = delete;

    // The discount factor at each time, by the vector path. A bad time gives NaN in its own slot.
    std::vector<double> discount(Doubles times) const {
        std::vector<double> out(times.size());
        yc_discount_batch(*this, times.data(), out.data(), out.size());
        return out;
    }

    // The same with no heap. `out` may be `times`. It returns the status of the first slot that is NaN.
    [[nodiscard]] yc_status discount_batch(Doubles times, Span<double> out) const {
        if (out.size() != times.size()) return YC_ERR_LENGTH_MISMATCH;
        return yc_discount_batch(*this, times.data(), out.data(), out.size());
    }

    [[nodiscard]] yc_status zero_rate_batch(Doubles times, uint32_t compounding, Span<double> out) const {
        if (out.size() != times.size()) return YC_ERR_LENGTH_MISMATCH;
        return yc_zero_rate_batch(*this, times.data(), compounding, out.data(), out.size());
    }

    [[nodiscard]] yc_status instantaneous_forward_batch(Doubles times, Span<double> out) const {
        if (out.size() != times.size()) return YC_ERR_LENGTH_MISMATCH;
        return yc_instantaneous_forward_batch(*this, times.data(), out.data(), out.size());
    }

    [[nodiscard]] yc_status forward_batch(Doubles starts, Doubles ends, uint32_t compounding, Span<double> out) const {
        if (out.size() != starts.size() || out.size() != ends.size()) return YC_ERR_LENGTH_MISMATCH;
        return yc_forward_batch(*this, starts.data(), ends.data(), compounding, out.data(), out.size());
    }

    // Why a query at `time` would give NaN.
    Result<> check_time(double time) const {
        return Result<>::of([&](Nothing &, yc_error *error) { return yc_check_time(*this, time, error); });
    }

    // Value and risk. A call that is given no workspace makes one like the curve's own storage: on the
    // heap for a `Curve`, and on the stack for a `FixedCurve`.

    Result<double> present_value(Doubles times, Doubles amounts) const {
        return on_flows(times, amounts, [&](double &value, yc_error *error) {
            return yc_present_value(*this, times.data(), amounts.data(), times.size(), &value, error);
        });
    }

    // Returns the present value. `deltas` has a slot for each pillar.
    Result<double> present_value_risk(Doubles times, Doubles amounts, uint32_t basis, Span<double> deltas, Workspace workspace = {}) const {
        return on_flows(times, amounts, [&](double &value, yc_error *error) {
            return with_workspace(workspace, [&](void *work, size_t size) {
                return yc_present_value_risk_checked(*this, times.data(), amounts.data(), times.size(), basis, &value, deltas.data(),
                                                     deltas.size(), work, size, error);
            });
        });
    }

    Result<double> dv01(Doubles times, Doubles amounts, Workspace workspace = {}) const {
        return on_flows(times, amounts, [&](double &dv01, yc_error *error) {
            return with_workspace(workspace, [&](void *work, size_t size) {
                return yc_dv01(*this, times.data(), amounts.data(), times.size(), &dv01, work, size, error);
            });
        });
    }

    Result<double> z_spread(Doubles times, Doubles amounts, double price, uint32_t compounding = YC_COMPOUNDING_CONTINUOUS) const {
        return on_flows(times, amounts, [&](double &spread, yc_error *error) {
            return yc_z_spread_in(*this, times.data(), amounts.data(), times.size(), price, compounding, &spread, error);
        });
    }

    // Turns deltas to the pillars into deltas to the quotes that this curve was bootstrapped from.
    Result<> quote_deltas(Instruments instruments, uint32_t basis, Doubles deltas, Span<double> out, detail::Borrowed discount = nullptr,
                          Workspace workspace = {}) const {
        std::vector<uint64_t> own;
        const size_t count = instruments.size();
        const Workspace work = detail::given_or_own(workspace, own, yc_bootstrap_workspace_size(count));
        return Result<>::of([&](Nothing &, yc_error *error) {
            if (detail::differ("deltas", deltas.size(), count, error) || detail::differ("out", out.size(), count, error)) return error->status;
            return yc_quote_deltas(*this, instruments.data(), count, discount, basis, deltas.data(), out.data(), work.data(), 8 * work.size(), error);
        });
    }

    Result<double> implied_quote(const yc_instrument &instrument, detail::Borrowed discount = nullptr) const {
        return Result<double>::of([&](double &quote, yc_error *error) { return yc_implied_quote(*this, &instrument, discount, &quote, error); });
    }

    Result<yc_report> report(double floor = 0, Span<yc_stretch> stretches = {}, Workspace workspace = {}) const {
        return Result<yc_report>::of([&](yc_report &report, yc_error *error) {
            return with_workspace(workspace, [&](void *work, size_t size) {
                return yc_curve_report(*this, floor, &report, stretches.data(), stretches.size(), work, size, error);
            });
        });
    }

    size_t pillar_count() const { return yc_curve_pillar_count(*this); }
    bool empty() const { return pillar_count() == 0; }

    // For the C functions. The pointer lasts until the curve is built again, moved or destroyed. This is
    // a template so that it leads to no other conversion, such as to `bool`.
    template <class C, class = std::enable_if_t<std::is_same_v<C, yc_curve>>>
    operator const C *() const & YCURVE_BORROWS {
        return reinterpret_cast<const yc_curve *>(detail::first_word(words_));
    }
    template <class C, class = std::enable_if_t<std::is_same_v<C, yc_curve>>>
    YCURVE_MAY_DANGLE operator const C *() const && YCURVE_BORROWS {
        return *this;
    }
    yc_curve *get() & YCURVE_BORROWS {
        detail::grow(words_, 8);
        return reinterpret_cast<yc_curve *>(words_.data());
    }
    YCURVE_MAY_DANGLE yc_curve *get() && YCURVE_BORROWS { return get(); }
    explicit operator bool() const { return !empty(); }

  private:
    template <class Init>
    Result<> build_in_place(size_t capacity, Init init) {
        detail::grow(words_, yc_curve_size(capacity > YC_MAX_PILLARS ? 0 : capacity));
        return Result<>::of([&](Nothing &, yc_error *error) { return init(get(), 8 * words_.size(), error); });
    }

    // Builds beside this curve, which `init` may read, and copies the result in.
    template <class Init>
    YCURVE_NOINLINE Result<> replace(size_t capacity, Init init) {
        BasicCurve fresh;
        detail::grow(fresh.words_, 8 * words_.size());
        Result<> result = fresh.build_in_place(capacity, init);
        if (result) *this = fresh;
        return result;
    }

    template <class Call>
    static Result<double> on_flows(Doubles times, Doubles amounts, Call call) {
        return Result<double>::of([&](double &out, yc_error *error) {
            return detail::differ("amounts", amounts.size(), times.size(), error) ? error->status : call(out, error);
        });
    }

    template <class Call>
    yc_status with_workspace(Workspace given, Call call) const {
        return given.data() ? call(given.data(), 8 * given.size()) : with_own_workspace(call);
    }

    // Not inlined, so that a caller who gives a workspace has no room for one on its stack.
    template <class Call>
    YCURVE_NOINLINE yc_status with_own_workspace(Call call) const {
        Words work{};
        detail::grow(work, yc_workspace_size(yc_curve_required_capacity(*this)));
        return call(work.data(), 8 * work.size());
    }

    Words words_{};
};

// A curve on the heap, which grows as it needs to.
using Curve = BasicCurve<std::vector<uint64_t>>;

// A curve with room for `N` pillars inside it. Only `discount(range)`, `message` and a bootstrap with no
// workspace allocate.
template <size_t N>
using FixedCurve = BasicCurve<std::array<uint64_t, YC_CURVE_SIZE(N) / 8>>;

// Trades of fixed cash flows, on the heap, prepared once so that each distinct time is evaluated once.
// A call that is given no workspace takes one from the heap.
class Book {
  public:
    using Doubles = Span<const double>;

    Book() = default;

#if YCURVE_EXCEPTIONS
    // As `init`, but it throws.
    Book(Doubles times, Doubles amounts, Span<const size_t> flow_counts) { init(times, amounts, flow_counts).value(); }
#endif

    // The cash flows are listed trade by trade, and `flow_counts` says how many each has. A refusal leaves
    // the book as it was.
    Result<> init(Doubles times, Doubles amounts, Span<const size_t> flow_counts) {
        detail::grow(words_, yc_book_size(times.size(), flow_counts.size()));
        return Result<>::of([&](Nothing &, yc_error *error) {
            if (detail::differ("amounts", amounts.size(), times.size(), error)) return error->status;
            return yc_book_init(reinterpret_cast<yc_book *>(words_.data()), 8 * words_.size(), times.data(), amounts.data(), times.size(),
                                flow_counts.data(), flow_counts.size(), error);
        });
    }

    size_t trade_count() const { return yc_book_trade_count(get()); }

    // `values` has a slot for each trade. The workspace is of `yc_book_workspace_size`.
    Result<> trade_values(detail::Borrowed curve, Span<double> values, Workspace workspace = {}) const {
        std::vector<uint64_t> own;
        const Workspace work = detail::given_or_own(workspace, own, yc_book_workspace_size(get()));
        return Result<>::of([&](Nothing &, yc_error *error) {
            return yc_book_trade_values(get(), curve, values.data(), values.size(), work.data(), 8 * work.size(), error);
        });
    }

    Result<double> present_value(detail::Borrowed curve) const {
        return Result<double>::of([&](double &value, yc_error *error) { return yc_book_present_value(get(), curve, &value, error); });
    }

    // Returns the whole book's value. `deltas` has a slot for each pillar, and the workspace is the curve's.
    Result<double> present_value_risk(detail::Borrowed curve, uint32_t basis, Span<double> deltas, Workspace workspace = {}) const {
        std::vector<uint64_t> own;
        const Workspace work = detail::given_or_own(workspace, own, yc_workspace_size(yc_curve_required_capacity(curve)));
        return Result<double>::of([&](double &value, yc_error *error) {
            return yc_book_present_value_risk(get(), curve, basis, &value, deltas.data(), deltas.size(), work.data(), 8 * work.size(), error);
        });
    }

    // For the C functions.
    const yc_book *get() const & YCURVE_BORROWS { return reinterpret_cast<const yc_book *>(detail::first_word(words_)); }
    const yc_book *get() const && = delete;

  private:
    std::vector<uint64_t> words_;
};

// Room for `N` pillars that arrive one at a time, kept in order: `curve.init(list.times(), list.values())`.
template <size_t N>
class PillarList {
  public:
    Result<> insert(double time, double value) { return edit(yc_pillar_list_insert, time, value); }
    Result<> replace(double time, double value) { return edit(yc_pillar_list_replace, time, value); }
    Result<> remove(double time) { return edit(yc_pillar_list_remove, time); }

    // Takes the pillars of a curve, which must be in order: those of a spread curve are not.
    Result<> read(detail::Borrowed curve) {
        return Result<>::of([&](Nothing &, yc_error *error) {
            PillarList fresh;
            fresh.count_ = yc_curve_pillar_count(curve);
            if (fresh.count_ > N) return detail::refuse(YC_ERR_SHORT_BUFFER, "the pillar list", N, static_cast<double>(fresh.count_), error);
            if (yc_curve_pillars(curve, fresh.times_.data(), fresh.values_.data(), fresh.count_, error) != YC_OK) return error->status;
            for (size_t i = 1; i < fresh.count_; i++) {
                if (fresh.times_[i] <= fresh.times_[i - 1]) return detail::refuse(YC_ERR_NOT_INCREASING, "pillar", fresh.times_[i], fresh.times_[i - 1], error);
            }
            *this = fresh;
            return error->status;
        });
    }

    Span<const double> times() const YCURVE_BORROWS { return {times_.data(), count_}; }
    Span<const double> values() const YCURVE_BORROWS { return {values_.data(), count_}; }
    size_t size() const { return count_; }

  private:
    template <class Edit, class... In>
    Result<> edit(Edit call, In... in) {
        return Result<>::of([&](Nothing &, yc_error *error) { return call(times_.data(), values_.data(), N, &count_, in..., error); });
    }

    std::array<double, N> times_{}, values_{};
    size_t count_ = 0;
};

}  // namespace YCURVE_MODE
}  // namespace ycurve

#undef YCURVE_EXCEPTIONS
#undef YCURVE_MODE
#undef YCURVE_NOINLINE
#undef YCURVE_BORROWS
#undef YCURVE_MAY_DANGLE
#undef YCURVE_READERS
#undef YCURVE_DECLARE_READER
#undef YCURVE_INHERIT_READER
#endif  // YCURVE_HPP
