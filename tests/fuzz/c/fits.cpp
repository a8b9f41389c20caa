// Fits and books. A refused update leaves a fit's curve as it was, and a book's trades have the bits of their present values.
#include "source.hpp"

static std::string fit_options(Source &s) {
    const char *methods[] = {"b_spline", "svensson", "nelson_siegel", "eiopa ufr=3%", "eiopa_2027 ufr=3% smoothing_point=2", "cubic"};
    const std::string method = methods[s.below(6)];
    return method + s.text({"", " input=zero", " knots=1,5", " knots=2Y", " penalty=1e-4", " penalty=1e300", " cra=10bp", " alpha=0.1",
                            " convergence=60", " llfr=2:0.5,4:0.5", " right=flat_forward", " right=ufr ufr=3% alpha=0.1", " right=error",
                            " unit=percent", " compounding=annual"});
}

static void tick(Source &s, yc_fit *fit, Numbers values) {
    const double before = yc_discount(yc_fit_curve(fit), 0.7);
    for (double &value : values) value += s.number(1e-3);
    values.resize(s.around(values.size()));
    if (!ok(yc_fit_update(fit, values.data(), values.size(), &fault))) REQUIRE(same_bits(before, yc_discount(yc_fit_curve(fit), 0.7)));
}

static void read_fit(Source &s, const yc_fit *fit) {
    const size_t quotes = s.around(yc_fit_quote_count(fit)), count = s.below(6);
    const Numbers times = s.numbers(count, 60), amounts = s.numbers(count, 100);
    Workspace work(s.around(yc_fit_workspace_size(fit)));
    Numbers out(quotes);
    double value;
    if (ok(yc_fit_present_value_risk(fit, times.data(), amounts.data(), count, &value, out.data(), quotes, work, work.size, &fault))) {
        REQUIRE(std::isfinite(value) && are_finite(out));
    }
    ok(yc_fit_residuals(fit, out.data(), quotes, &fault));
    yc_fit_excursion(fit);
    query_curve(s, yc_fit_curve(fit));
}

void use_fit(Source &s, const yc_curve *discount) {
    const std::string options = fit_options(s);
    const size_t count = s.below(14), kind = s.below(3);
    const auto periods = s.periods();
    const auto instruments = s.instruments(kind == 2 ? count : 0, periods);
    const Numbers times = s.times(count), weights = s.numbers(s.below(4) == 3 ? count : 0, 2);
    Numbers values = s.numbers(count, kind == 0 ? 0.1 : 1);
    for (size_t i = 0; i < instruments.size(); i++) values[i] = instruments[i].quote;

    yc_fit_inputs inputs{};
    inputs.count = count;
    inputs.weights = weights.empty() ? nullptr : weights.data();
    inputs.discount = discount;
    if (kind == 2) inputs.instruments = instruments.data();
    else inputs.times = times.data(), inputs.values = values.data();

    size_t size = 0;
    if (ok(yc_fit_size(&inputs, options.c_str(), &size, &fault)) && size > 1 << 18) return;
    Storage<yc_fit> fit(s.around(size));
    ok(yc_fit_init(fit, fit.size, &inputs, options.c_str(), &fault));
    if (s.below(2)) tick(s, fit, values);
    read_fit(s, fit);
}

void use_book(Source &s, const yc_curve *curve) {
    std::vector<size_t> counts(s.below(6));
    size_t total = 0;
    for (size_t &count : counts) total += count = s.below(12);
    if (!counts.empty() && s.byte() == 255) counts[0] = SIZE_MAX - s.below(20);
    const size_t flows = s.around(total);
    const Numbers times = s.numbers(flows, 60), amounts = s.numbers(flows, 100);
    Storage<yc_book> book(s.around(yc_book_size(flows, counts.size())));
    ok(yc_book_init(book, book.size, times.data(), amounts.data(), flows, counts.data(), counts.size(), &fault));

    Numbers values(s.around(yc_book_trade_count(book))), deltas(s.around(yc_curve_pillar_count(curve)));
    Workspace work(s.around(yc_book_workspace_size(book))), for_risk(s.around(yc_workspace_size(yc_curve_required_capacity(curve))));
    double value;
    if (ok(yc_book_trade_values(book, curve, values.data(), values.size(), work, work.size, &fault)) && !values.empty()) {
        REQUIRE(ok(yc_present_value(curve, times.data(), amounts.data(), counts[0], &value, &fault)) && same_bits(value, values[0]));
    }
    REQUIRE(!ok(yc_book_present_value(book, curve, &value, &fault)) || std::isfinite(value));
    if (ok(yc_book_present_value_risk(book, curve, s.code(3), &value, deltas.data(), deltas.size(), for_risk, for_risk.size, &fault))) {
        REQUIRE(std::isfinite(value) && are_finite(deltas));
    }
}
