// Books of fixed cash flows. Include ycurve.hpp, not this file.
namespace ycurve {
inline namespace YCURVE_MODE {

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
    Result<double> present_value_risk(detail::Borrowed curve, RiskBasis basis, Span<double> deltas, Workspace workspace = {}) const {
        std::vector<uint64_t> own;
        const Workspace work = detail::given_or_own(workspace, own, yc_workspace_size(yc_curve_required_capacity(curve)));
        return Result<double>::of([&](double &value, yc_error *error) {
            return yc_book_present_value_risk(get(), curve, detail::code(basis), &value, deltas.data(), deltas.size(), work.data(), 8 * work.size(), error);
        });
    }

    // For the C functions.
    const yc_book *get() const & YCURVE_BORROWS { return reinterpret_cast<const yc_book *>(detail::first_word(words_)); }
    const yc_book *get() const && = delete;

  private:
    std::vector<uint64_t> words_;
};

}  // namespace YCURVE_MODE
}  // namespace ycurve
