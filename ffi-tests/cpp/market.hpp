// Markets and prepared trades.

static void test_markets() {
    const std::string text = "today 2025-09-15\nmeetings sonia 2026-03-16\nsonia 6M 4%\nsonia 1Y 4%\n", swap = "sonia 1Y rate=4% notional=1e6";
    ycurve::Market market;
    CHECK(market.update({0.04}).error().status == YC_ERR_EMPTY_MARKET && !market.text() && !market.value_risk(swap));
    market.init(text).value();
    CHECK(market.init(text + "sonia 2Y 3.6").message().rfind("line 5: ", 0) == 0 && !market.init(text + "sonia 9Y 250%"));
    const ycurve::Curve before = market.curve("SONIA");
    const ycurve::Market copy = market;
    ycurve::Trade trade;
    CHECK(!trade.value(market) && !trade.init(market, "sonia 1Y") && market.curve("sofr").empty());
    trade.init(market, swap).value();

    market.update({0.04, 0.03}).value();
    CLOSE(before.discount(1), 1 / 1.04, 1e-15);
    CLOSE(copy.quote("sonia 1Y").value(), 0.04, 1e-15);
    CLOSE(market.value(swap).value(), 1e4 / 1.03, 1e-6);
    const ycurve::Valuation risk = market.value_risk(swap).value();
    CLOSE(risk.deltas[1], -1.04e6 / (1.03 * 1.03), 1e-3);
    std::vector<double> deltas(2);
    CHECK(trade.value_risk(market, deltas).value() == risk.value && deltas == risk.deltas && trade.value(market).value() == risk.value);
    CHECK(!trade.value_risk(market, {}));

    const std::vector<ycurve::CashFlow> flows = market.cash_flows(swap).value();
    CHECK(flows.size() == 2 && flows[1].leg == YC_LEG_FLOATING && flows[1].currency == "gbp" && !market.cash_flows("sonia 1Y"));
    CHECK(flows[0].payment == ycurve::Date::parse("2026-09-15").value());
    CLOSE(flows[1].amount, -3e4, 1e-6);

    CHECK(market.quotes().value()[1] == 0.03 && market.pillar_times().value()[1] == 1 && fabs(market.residuals().value()[0]) < 1e-12);
    CHECK(market.instrument(1).value() == "sonia 1Y" && market.text().value() == text.substr(0, text.size() - 3) + "3%\n");
    CLOSE(market.jacobian().value()[3], 1 / 1.03, 1e-12);
    const ycurve::MeetingJump meeting = market.meeting_jumps("sonia").value().at(0);
    const double first = log1p(0.04 * 182 / 365);
    CHECK(meeting.date == ycurve::Date::parse("2026-03-16").value());
    CLOSE(meeting.jump, (log(1.03) - first) * 365 / 183 - first * 365 / 182, 1e-12);

    ycurve::Market yen;
    yen.init("today 2025-09-15\ntona 1Y 0.2").value();
    CHECK(market.warnings().empty() && yen.warnings().at(0).find("line 2: the rates of 'tona'") == 0);
}
