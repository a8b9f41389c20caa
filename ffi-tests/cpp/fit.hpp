// Fitted curves, and Svensson's formula.

static void test_fits() {
    ycurve::Curve published;
    published.init_svensson({3, -1, 2, 0, 2, 0}, YC_UNIT_PERCENT).value();
    std::vector<double> times{0.5, 1, 2, 2, 5, 10, 30};
    ycurve::Fit fit;
    CHECK(fit.update({1.0}).error().status == YC_ERR_EMPTY_FIT && fit.curve().empty());
    fit.init(times, published.discount(times), "nelson_siegel").value();
    CLOSE(fit.curve().svensson().value().tau1, 2, 1e-9);
    CHECK(!fit.init(times, {1.0}, "svensson") && !fit.init(times, times, "svensson", {1.0}) && !fit.init({1.0}, {0.9}, "svensson"));
    CLOSE(fit.residuals().value().at(6), 0, 1e-15);

    const std::vector<yc_instrument> deposit{yc_instrument_make(YC_KIND_DEPOSIT, 1, 0.04, 0)};
    fit.init(deposit, "eiopa ufr=0.03").value();
    fit.update({0.05}).value();
    const ycurve::Valuation risk = fit.present_value_risk({1.0}, {1.05}).value();
    CLOSE(risk.value, 1, 1e-15);
    CLOSE(risk.deltas.at(0), -1 / 1.05, 1e-12);
}
