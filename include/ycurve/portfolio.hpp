// Portfolios. Include ycurve.hpp, not this file.
namespace ycurve {
inline namespace YCURVE_MODE {

// The parts of a change in value, and the delta's part for each quote.
struct Explanation : yc_explanation {
    std::vector<double> by_quote;
};

// Trades whose dates are fixed and whose flows are netted. A call with no workspace takes one from the heap.
class Portfolio {
  public:
    Portfolio() = default;

#if YCURVE_EXCEPTIONS
    // As `init`, but it throws, and names the trade at fault.
    Portfolio(const Market &market, const std::string &trades, const std::string &currency = "") {
        if (const Result<> result = init(market, trades, currency); !result) throw Exception(result.error(), trades.c_str());
    }
#endif

    // `trades` has one on each line. A refusal leaves the portfolio as it was.
    Result<> init(const Market &market, const std::string &trades, const std::string &currency = "") {
        return replace(32 * trades.size(), [&](yc_portfolio *fresh, size_t size, yc_error *error) {
            return yc_portfolio_init(fresh, size, market.get(), trades.c_str(), currency.c_str(), error);
        });
    }

    // Prepares the same trades again, so that they are quick to value on a later market.
    Result<> renew(const Market &market) {
        return replace(32 * words_.size(), [&](yc_portfolio *fresh, size_t size, yc_error *error) {
            return yc_portfolio_renew(fresh, size, market.get(), get(), error);
        });
    }

    // An error's sentence, with the `id` of the trade at fault.
    static std::string message(const yc_error &error, const std::string &trades) {
        std::string out(yc_portfolio_error_message(&error, trades.c_str(), nullptr, 0) + 1, ' ');
        out.resize(yc_portfolio_error_message(&error, trades.c_str(), out.data(), out.size()));
        return out;
    }

    size_t trade_count() const { return yc_portfolio_trade_count(get()); }
    bool suits(const Market &market) const { return yc_portfolio_suits(get(), market.get()) != 0; }
    size_t workspace_size(const Market &market) const { return yc_portfolio_workspace_size(get(), market.get()); }
    Result<std::string> text() const { return detail::string(yc_portfolio_text, get()); }
    Result<std::vector<CashFlow>> cash_flows(const Market &market) const { return detail::cash_flows(yc_portfolio_cash_flows, get(), market.get()); }

    Result<double> value(const Market &market, Workspace workspace = {}) const {
        return ask<double>(market, workspace, [&](double &out, auto... rest) { return yc_portfolio_value(get(), market.get(), &out, nullptr, 0, rest...); });
    }

    // Returns the value. `deltas` has a slot for each quote.
    Result<double> value_risk(const Market &market, Span<double> deltas, Workspace workspace = {}) const {
        return ask<double>(market, workspace, [&](double &out, void *work, size_t size, yc_error *error) {
            if (detail::differ("deltas", deltas.size(), market.quote_count(), error)) return error->status;
            return yc_portfolio_value(get(), market.get(), &out, deltas.data(), deltas.size(), work, size, error);
        });
    }

    // As the C functions of the same names.

    Result<std::vector<double>> values(const Market &market, Workspace workspace = {}) const { return list(market, workspace, trade_count(), yc_portfolio_values); }
    Result<std::vector<double>> hedges(const Market &market, Workspace workspace = {}) const { return list(market, workspace, market.quote_count(), yc_portfolio_hedges); }

    Result<std::vector<double>> gammas(const Market &market, Workspace workspace = {}) const {
        return list(market, workspace, market.quote_count() * market.quote_count(), yc_portfolio_gammas);
    }

    Result<std::vector<double>> scenarios(const Market &market, Span<const double> shifts, Workspace workspace = {}) const {
        const size_t rows = market.quote_count() ? shifts.size() / market.quote_count() : 0;
        return list(market, workspace, rows, yc_portfolio_scenarios, shifts.data(), shifts.size());
    }

    Result<double> ladder_drift(const Market &market, Workspace workspace = {}) const {
        return ask<double>(market, workspace, [&](double &out, auto... rest) { return yc_portfolio_ladder_drift(get(), market.get(), &out, rest...); });
    }

    Result<Explanation> explain(const Market &market, const Market &since) const {
        std::vector<uint64_t> work(yc_portfolio_explain_workspace_size(get(), market.get(), since.get()) / 8);
        return Result<Explanation>::of([&](Explanation &out, yc_error *error) {
            out.by_quote.resize(market.quote_count());
            return yc_portfolio_explain(get(), market.get(), since.get(), &out, out.by_quote.data(), out.by_quote.size(), work.data(), 8 * work.size(), error);
        });
    }

    // For the C functions.
    const yc_portfolio *get() const & YCURVE_BORROWS { return reinterpret_cast<const yc_portfolio *>(detail::first_word(words_)); }
    const yc_portfolio *get() const && = delete;

  private:
    // Finding the size takes a pass of its own, which a good guess spares.
    template <class Build>
    Result<> replace(size_t guess, Build build) {
        return Result<>::of([&](Nothing &, yc_error *error) {
            std::vector<uint64_t> fresh(1024 + guess / 8);
            const auto storage = [&] { return reinterpret_cast<yc_portfolio *>(fresh.data()); };
            yc_status status = build(storage(), 8 * fresh.size(), error);
            if (status == YC_ERR_SHORT_BUFFER) {
                detail::grow(fresh, static_cast<size_t>(error->other));
                status = build(storage(), 8 * fresh.size(), error);
            }
            if (status == YC_OK) words_.assign(fresh.data(), fresh.data() + yc_portfolio_used_size(storage()) / 8);
            return status;
        });
    }

    template <class T, class Call>
    Result<T> ask(const Market &market, Workspace workspace, Call call) const {
        std::vector<uint64_t> own;
        const Workspace work = detail::given_or_own(workspace, own, workspace_size(market));
        return Result<T>::of([&](T &out, yc_error *error) { return call(out, work.data(), 8 * work.size(), error); });
    }

    template <class Call, class... In>
    Result<std::vector<double>> list(const Market &market, Workspace workspace, size_t count, Call call, In... in) const {
        return ask<std::vector<double>>(market, workspace, [&](std::vector<double> &out, auto... rest) {
            out.resize(count);
            return call(get(), market.get(), in..., out.data(), count, rest...);
        });
    }

    std::vector<uint64_t> words_;
};

}  // namespace YCURVE_MODE
}  // namespace ycurve
