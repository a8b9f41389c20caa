// Curves. Include ycurve.hpp, not this file.
namespace ycurve {
inline namespace YCURVE_MODE {

namespace detail {

template <class D>
using IfDate = std::enable_if_t<std::is_same_v<D, Date>>;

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
    X(yc_zero_rate_on_batch) X(yc_zero_rate_risk) X(yc_curve_sigma) X(yc_curve_svensson)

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
    using Dates = Span<const Date>;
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

    Result<> init_dated(Date reference, DayCount day_count, Dates days, Doubles values, const Options &options = {}) {
        return init_dated(reference.serial(), detail::code(day_count), {detail::serials(days.data()), days.size()}, values, options);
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

    // Svensson's formula, or with `beta3` at 0 Nelson and Siegel's. `unit` is a `YC_UNIT_` constant for the betas.
    Result<> init_svensson(const yc_svensson &parameters, uint32_t unit = YC_UNIT_DECIMAL) {
        return build(YC_SVENSSON_CAPACITY,
                     [&](yc_curve *curve, size_t size, yc_error *error) { return yc_curve_init_svensson(curve, size, &parameters, unit, error); });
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

    // Dates a curve that was built on times.
    Result<> set_reference_date(Date reference, DayCount day_count = DayCount::Act365F) {
        return Result<>::of(
            [&](Nothing &, yc_error *error) { return yc_curve_set_reference_date(get(), reference.serial(), detail::code(day_count), error); });
    }

    // The same on Business/252. A `FixedCurve` needs room for `YC_CALENDAR_CAPACITY` more pillars.
    Result<> set_business_252(Date reference, const Calendar &calendar) {
        return build_in_place(yc_curve_required_capacity(*this) + YC_CALENDAR_CAPACITY, [&](yc_curve *curve, size_t size, yc_error *error) {
            return yc_curve_set_business_252(curve, size, reference.serial(), calendar.get(), error);
        });
    }

    // Queries.

    double discount(double time) const { return yc_discount(*this, time); }
    double discount_on(int32_t date) const { return yc_discount_on(*this, date); }
    double instantaneous_forward(double time) const { return yc_instantaneous_forward(*this, time); }
    double zero_rate(double time, uint32_t compounding = YC_COMPOUNDING_CONTINUOUS) const { return yc_zero_rate_in(*this, time, compounding); }
    double forward(double start, double end, uint32_t compounding) const { return yc_forward(*this, start, end, compounding); }

    double zero_rate(double time, Compounding compounding) const { return zero_rate(time, detail::code(compounding)); }
    double forward(double start, double end, Compounding compounding) const { return forward(start, end, detail::code(compounding)); }

    // Queries by date. They are templates so that a braced list still means times.

    template <class D, class = detail::IfDate<D>>
    double time(D date) const {
        return yc_time_on(*this, date.serial());
    }
    template <class D, class = detail::IfDate<D>>
    double discount(D date) const {
        return yc_discount_on(*this, date.serial());
    }
    template <class D, class = detail::IfDate<D>>
    double instantaneous_forward(D date) const {
        return yc_instantaneous_forward_on(*this, date.serial());
    }
    template <class D, class = detail::IfDate<D>>
    double zero_rate(D date, Compounding compounding = Compounding::Continuous) const {
        return yc_zero_rate_on(*this, date.serial(), detail::code(compounding));
    }
    double forward(Date start, Date end, DayCount day_count, Compounding compounding) const {
        return yc_forward_on(*this, start.serial(), end.serial(), detail::code(day_count), detail::code(compounding));
    }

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

    [[nodiscard]] yc_status zero_rate_batch(Doubles times, Compounding compounding, Span<double> out) const {
        return zero_rate_batch(times, detail::code(compounding), out);
    }

    [[nodiscard]] yc_status forward_batch(Doubles starts, Doubles ends, Compounding compounding, Span<double> out) const {
        return forward_batch(starts, ends, detail::code(compounding), out);
    }

    [[nodiscard]] yc_status discount_on_batch(Dates dates, Span<double> out) const {
        if (out.size() != dates.size()) return YC_ERR_LENGTH_MISMATCH;
        return yc_discount_on_batch(*this, detail::serials(dates.data()), out.data(), out.size());
    }

    // Swaps, discounted on this curve. A schedule is a start and then each period's end.

    Result<double> annuity(Dates schedule, DayCount day_count) const {
        return Result<double>::of([&](double &value, yc_error *error) {
            return yc_annuity(*this, detail::serials(schedule.data()), schedule.size(), detail::code(day_count), &value, error);
        });
    }

    Result<double> par_rate(detail::Borrowed projection, Dates fixed, DayCount day_count, Dates floating) const {
        return Result<double>::of([&](double &rate, yc_error *error) {
            return yc_par_rate(*this, projection, detail::serials(fixed.data()), fixed.size(), detail::code(day_count),
                               detail::serials(floating.data()), floating.size(), &rate, error);
        });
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

    Result<double> present_value_risk(Doubles times, Doubles amounts, RiskBasis basis, Span<double> deltas, Workspace workspace = {}) const {
        return present_value_risk(times, amounts, detail::code(basis), deltas, workspace);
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

    Result<double> z_spread(Doubles times, Doubles amounts, double price, Compounding compounding) const {
        return z_spread(times, amounts, price, detail::code(compounding));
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

    Result<> quote_deltas(Instruments instruments, RiskBasis basis, Doubles deltas, Span<double> out, detail::Borrowed discount = nullptr,
                          Workspace workspace = {}) const {
        return quote_deltas(instruments, detail::code(basis), deltas, out, discount, workspace);
    }

    Result<double> implied_quote(const yc_instrument &instrument, detail::Borrowed discount = nullptr) const {
        return Result<double>::of([&](double &quote, yc_error *error) { return yc_implied_quote(*this, &instrument, discount, &quote, error); });
    }

    // `deltas` has a slot for each pillar.
    Result<> implied_quote_risk(const yc_instrument &instrument, RiskBasis basis, Span<double> deltas, detail::Borrowed discount = nullptr,
                                Workspace workspace = {}) const {
        return Result<>::of([&](Nothing &, yc_error *error) {
            return with_workspace(workspace, [&](void *work, size_t size) {
                return yc_implied_quote_risk(*this, &instrument, discount, detail::code(basis), deltas.data(), deltas.size(), work, size, error);
            });
        });
    }

    Result<yc_report> report(double floor = 0, Span<yc_stretch> stretches = {}, Workspace workspace = {}) const {
        return Result<yc_report>::of([&](yc_report &report, yc_error *error) {
            return with_workspace(workspace, [&](void *work, size_t size) {
                return yc_curve_report(*this, floor, &report, stretches.data(), stretches.size(), work, size, error);
            });
        });
    }

    Result<yc_svensson> svensson() const {
        return Result<yc_svensson>::of([&](yc_svensson &out, yc_error *error) { return yc_curve_svensson(*this, &out, error); });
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
