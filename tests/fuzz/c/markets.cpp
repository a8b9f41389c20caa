// Markets, trades and portfolios. A refused tick changes nothing, a prepared trade has the bits of its text, and a call that
// succeeds gives finite numbers.
#include "source.hpp"

using Market = Storage<yc_market>;
using Portfolio = Storage<yc_portfolio>;

// Larger ones take too long under the sanitizer.
static const size_t LARGEST = 1 << 19;

// What a call writes, once it has said how much room it needs. It is empty if the call fails.
template <class Write>
static std::string text_of(Source &s, Write write) {
    if (ok(write(nullptr, 0)) || fault.status != YC_ERR_SHORT_BUFFER) return "";
    std::vector<char> text(s.around(static_cast<size_t>(fault.other)));
    return ok(write(text.data(), text.size())) ? text.data() : "";
}

static Market market_of(Source &s, const char *text) {
    size_t size = 0;
    ok(yc_market_size(text, &size, &fault));
    Market market(s.around(std::min(size, LARGEST)));
    ok(yc_market_init(market, market.size, text, &fault));
    return market;
}

static Numbers quotes_of(const yc_market *market) {
    Numbers quotes(yc_market_quote_count(market));
    ok(yc_market_quotes(market, quotes.data(), quotes.size(), &fault));
    return quotes;
}

static void tick(Source &s, yc_market *market) {
    const Numbers before = quotes_of(market);
    const double discount = yc_discount(yc_market_curve(market, "sofr"), 0.7);
    Numbers quotes = before;
    for (double &quote : quotes) quote += s.below(2) ? s.number(s.below(2) ? 1e-3 : 0.2) : 0;
    quotes.resize(s.around(quotes.size()));
    if (ok(yc_market_update(market, quotes.data(), quotes.size(), &fault))) return REQUIRE(quotes_of(market) == quotes);
    REQUIRE(quotes_of(market) == before && same_bits(discount, yc_discount(yc_market_curve(market, "sofr"), 0.7)));
}

static void read_back(Source &s, const yc_market *market) {
    const size_t quotes = yc_market_quote_count(market), position = s.below(12);
    Numbers out(s.around(quotes)), matrix(s.around(quotes * quotes)), jumps(s.below(4));
    Dates dates(jumps.size());
    Workspace work(s.around(yc_market_workspace_size(market)));
    size_t count;
    ok(yc_market_residuals(market, out.data(), out.size(), &fault));
    REQUIRE(!ok(yc_market_pillar_times(market, out.data(), out.size(), &fault)) || are_finite(out));
    REQUIRE(!ok(yc_market_tick_sizes(market, out.data(), out.size(), &fault)) || are_finite(out));
    REQUIRE(!ok(yc_market_jacobian(market, matrix.data(), matrix.size(), work, work.size, &fault)) || are_finite(matrix));
    ok(yc_market_meeting_jumps(market, "sofr", dates.data(), jumps.data(), jumps.size(), &count, &fault));
    text_of(s, [&](char *buffer, size_t size) { return yc_market_instrument(market, position, buffer, size, &fault); });
    const std::string warning = text_of(s, [&](char *buffer, size_t size) { return yc_market_warning(market, position % 3, buffer, size, &fault); });
    REQUIRE(warning.empty() || position % 3 < yc_market_warning_count(market));
    const std::string text = text_of(s, [&](char *buffer, size_t size) { return yc_market_text(market, buffer, size, &fault); });
    REQUIRE(text.empty() || ok(yc_market_size(text.c_str(), &count, &fault)));
    query_curve(s, yc_market_curve(market, "sofr"));
}

static void use_trade(Source &s, const yc_market *market, const std::string &trades) {
    const std::string line = trades.substr(0, trades.find('\n')), instrument = line.substr(0, line.find(" notional"));
    Numbers deltas(s.around(yc_market_quote_count(market))), again(deltas.size());
    Workspace work(s.around(yc_market_workspace_size(market)));
    std::vector<yc_cash_flow> flows(s.below(60));
    const double price = s.number(150);
    double value, prepared;
    yc_bond bond;
    size_t size = 0, count;
    REQUIRE(!ok(yc_market_quote(market, instrument.c_str(), &value, &fault)) || std::isfinite(value));
    REQUIRE(!ok(yc_market_bond(market, instrument.c_str(), s.below(2) ? &price : nullptr, &bond, &fault)) || std::isfinite(bond.z_spread));
    ok(yc_market_cash_flows(market, line.c_str(), flows.data(), flows.size(), &count, &fault));

    ok(yc_trade_size(market, line.c_str(), &size, &fault));
    Storage<yc_trade> trade(s.around(std::min(size, LARGEST)));
    ok(yc_trade_init(trade, trade.size, market, line.c_str(), &fault));
    if (!ok(yc_trade_value(trade, market, &prepared, again.data(), again.size(), work, work.size, &fault))) return;
    REQUIRE(ok(yc_market_value(market, line.c_str(), &value, deltas.data(), deltas.size(), work, work.size, &fault)));
    REQUIRE(std::isfinite(value) && are_finite(deltas) && value == prepared && deltas == again);
}

static void value_portfolio(Source &s, const yc_portfolio *book, const yc_market *market) {
    const size_t quotes = s.around(yc_market_quote_count(market)), call = s.below(7), rows = s.below(3);
    const size_t counts[] = {quotes, s.around(yc_portfolio_trade_count(book)), quotes * quotes, quotes, rows, 0, 0};
    const Numbers shifts = s.numbers(rows * quotes, 0.01);
    Workspace work(s.around(yc_portfolio_workspace_size(book, market)));
    std::vector<yc_cash_flow> flows(s.below(100));
    Numbers out(counts[call]);
    double value = 0;
    size_t count;
    const auto run = [&] {
        switch (call) {
            case 0: return yc_portfolio_value(book, market, &value, out.data(), out.size(), work, work.size, &fault);
            case 1: return yc_portfolio_values(book, market, out.data(), out.size(), work, work.size, &fault);
            case 2: return yc_portfolio_gammas(book, market, out.data(), out.size(), work, work.size, &fault);
            case 3: return yc_portfolio_hedges(book, market, out.data(), out.size(), work, work.size, &fault);
            case 4: return yc_portfolio_scenarios(book, market, shifts.data(), shifts.size(), out.data(), rows, work, work.size, &fault);
            case 5: return yc_portfolio_ladder_drift(book, market, &value, work, work.size, &fault);
            default: return yc_portfolio_cash_flows(book, market, flows.data(), flows.size(), &count, &fault);
        }
    };
    REQUIRE(!ok(run()) || (std::isfinite(value) && are_finite(out)));
}

static void on_a_later_day(Source &s, const yc_portfolio *book, const yc_market *market) {
    const auto day = static_cast<int32_t>(static_cast<uint32_t>(yc_market_today(market)) + s.code(250));
    Market later = market_of(s, text_of(s, [&](char *buffer, size_t size) { return yc_market_roll(market, day, buffer, size, &fault); }).c_str());
    tick(s, later);
    value_portfolio(s, book, later);

    Numbers by_quote(s.around(yc_market_quote_count(later)));
    Workspace work(s.around(yc_portfolio_explain_workspace_size(book, later, market)));
    yc_explanation parts;
    if (ok(yc_portfolio_explain(book, later, market, &parts, by_quote.data(), by_quote.size(), work, work.size, &fault))) {
        REQUIRE(std::isfinite(parts.total) && std::isfinite(parts.rest) && are_finite(by_quote));
    }
    if (ok(yc_portfolio_renew(Portfolio(8), 8, later, book, &fault)) || fault.status != YC_ERR_SHORT_BUFFER) return;
    Portfolio renewed(s.around(std::min(static_cast<size_t>(fault.other), LARGEST)));
    if (ok(yc_portfolio_renew(renewed, renewed.size, later, book, &fault))) REQUIRE(yc_portfolio_suits(renewed, later));
    value_portfolio(s, renewed, later);
}

static void use_portfolio(Source &s, const yc_market *market, const char *trades) {
    const char *currencies[] = {nullptr, "usd", "eur", "?"}, *currency = currencies[s.below(4)];
    size_t size = 0;
    if (!ok(yc_portfolio_size(market, trades, currency, &size, &fault))) {
        std::vector<char> message(s.below(100));
        yc_portfolio_error_message(&fault, trades, message.data(), message.size());
    }
    Portfolio book(s.around(std::min(size, LARGEST)));
    if (ok(yc_portfolio_init(book, book.size, market, trades, currency, &fault))) {
        // It must work from the part that it says that it uses.
        book.words = std::vector<uint64_t>(book.words.data(), book.words.data() + yc_portfolio_used_size(book) / 8);
    }
    value_portfolio(s, book, market);
    const std::string text = text_of(s, [&](char *buffer, size_t room) { return yc_portfolio_text(book, buffer, room, &fault); });
    REQUIRE(text.empty() || ok(yc_portfolio_size(market, text.c_str(), nullptr, &size, &fault)));
    if (s.below(2)) on_a_later_day(s, book, market);
}

extern "C" void fuzz_markets(const char *text, const char *trades, const uint8_t *bytes, size_t count) {
    Source s(bytes, count);
    Market market = market_of(s, text);
    for (size_t rounds = 1 + s.below(3); rounds > 0; rounds--) {
        switch (s.below(4)) {
            case 0: use_portfolio(s, market, trades); break;
            case 1: use_trade(s, market, trades); break;
            case 2: read_back(s, market); break;
            default: tick(s, market);
        }
    }
}
