// Portfolios, bonds and other days.

static void test_portfolios() {
    ycurve::Market market;
    market.init("today 2025-09-15\nsonia 1Y 3%").value();
    ycurve::Portfolio book;
    CHECK(!book.value(market));
    book.init(market, "sonia 1Y rate=4% notional=1e6\nsonia 1Y rate=3% notional=5e5").value();
    const std::string bad = "sonia 1Y id=T-1";
    CHECK(ycurve::Portfolio::message(book.init(market, bad).error(), bad).rfind("T-1, line 1", 0) == 0 && book.trade_count() == 2);
#if YCURVE_EXCEPTIONS
    std::string thrown;
    try {
        book = ycurve::Portfolio(market, bad);
    } catch (const ycurve::Exception &exception) {
        thrown = exception.what();
    }
    CHECK(thrown.rfind("T-1, line 1", 0) == 0);
#endif

    std::vector<double> deltas(1);
    CLOSE(book.value_risk(market, deltas).value(), 1e4 / 1.03, 1e-6);
    CLOSE(book.values(market).value()[1], 0, 1e-6);
    CLOSE(book.hedges(market).value()[0], deltas[0] * 1.03, 1e-3);
    CLOSE(book.gammas(market).value()[0], -2 * deltas[0] / 1.03, 0.1);
    CLOSE(book.scenarios(market, {0.01}).value()[0], -5e3 / 1.04 - 1e4 / 1.03, 1e-5);
    CLOSE(book.ladder_drift(market).value(), market.tick_sizes().value()[0] / 1.03, 1e-8);
    CHECK(book.cash_flows(market).value().back().trade == 1);

    const ycurve::Date tomorrow = ycurve::Date::parse("2025-09-16").value();
    ycurve::Market later = market.roll(tomorrow).value();
    CHECK(later.today() == tomorrow && !later.roll(market.today()));
    later.update({0.031}).value();
    const ycurve::Explanation parts = book.explain(later, market).value();
    CLOSE(parts.total, book.value(later).value() - 1e4 / 1.03, 1e-6);
    CLOSE(parts.by_quote[0], parts.delta, 1e-9);
    CHECK(book.renew(later) && book.suits(later) && book.text().value().rfind("dealt 2025-09-15", 0) == 0);

    CLOSE(market.bond("gilt 2030-09-16 coupon=4% discount=sonia", 100).value().yield_to_maturity, 0.04, 1e-14);
}
