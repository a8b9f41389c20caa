// Curves and books.

static size_t allocations;

void *operator new(size_t size) {
    allocations++;
    return malloc(size);
}
[[gnu::noinline]] void operator delete(void *pointer) noexcept { free(pointer); }
[[gnu::noinline]] void operator delete(void *pointer, size_t) noexcept { free(pointer); }

static const std::vector<double> TIMES{1, 2}, DISCOUNTS{0.98, 0.96};

struct Named : yc_instrument {
    char name[16];
};
static_assert(!std::is_convertible_v<std::vector<Named>, ycurve::Curve::Instruments> && !std::is_convertible_v<ycurve::Curve, bool>);

template <class Curve>
static void a_curve_is_a_value() {
    Curve curve;
    CHECK(!curve && std::isnan(curve.discount(1)) && curve.check_time(1).error().status == YC_ERR_EMPTY_CURVE);
    CHECK(bool(curve.init(TIMES, DISCOUNTS, std::string("linear on=discount"))));
    Curve copy = curve;
    curve.refit({0.9, 0.8}).value();
    Curve moved = std::move(curve);
    CHECK(copy.discount(1.5) == 0.97 && moved.discount(2) == 0.8 && yc_discount(moved, 1) == 0.9);
    CHECK(copy.discount(TIMES) == DISCOUNTS && std::isnan(copy.discount({1, -1})[1]));
    copy.init_spread(copy, moved).value();
    CLOSE(copy.discount(2), 0.96 * 0.8, 1e-16);
    copy.init_dated(45877, YC_ACT_360, {45877 + 360}, {0.95}).value();
    CHECK(copy.discount_on(45877 + 360) == 0.95 && copy.pillar_count() == 1);
    CLOSE(copy.zero_rate(3, YC_COMPOUNDING_ANNUAL), 1 / 0.95 - 1, 1e-16);
    CLOSE(copy.forward(1, 2, YC_COMPOUNDING_CONTINUOUS), copy.instantaneous_forward(0), 1e-16);
}

static void a_fixed_curve_takes_any_range_and_never_allocates() {
    const size_t before = allocations;
    const double times[] = {1, 2};
    std::array<double, 2> rates{0.04, 0.05}, out{}, deltas{};
    ycurve::FixedCurve<2> curve;
    curve.init(times, rates, "input=zero").value();
    OK(curve.discount_batch({times, 2}, out));
    CLOSE(out[1], exp(-0.1), 2e-16);
    const double value = curve.present_value_risk({2.0}, {100.0}, YC_BASIS_ZERO, deltas).value();
    CHECK(value == curve.present_value({2.0}, {100.0}).value() && deltas[1] == -2 * value);
    uint64_t workspace[YC_WORKSPACE_SIZE(2) / 8];
    CLOSE(curve.dv01({2.0}, {100.0}, workspace).value(), -2e-4 * value, 1e-17);
    CHECK(curve.dv01({2.0}, {100.0}, {workspace, 9}).error().status == YC_ERR_SHORT_BUFFER);
    CLOSE(curve.z_spread({2.0}, {100.0}, 100).value(), -0.05, 1e-16);
    CLOSE(curve.report().value().largest_jump, 0.02, 1e-16);
    CHECK(curve.init({1, 2, 3}, {0.9, 0.8, 0.7}).error().status == YC_ERR_SHORT_BUFFER);
    CHECK(allocations == before);
}

static void a_bootstrap_uses_the_heap_only_with_no_workspace() {
    const std::array<yc_instrument, 2> quotes{yc_instrument_make(YC_KIND_OIS, 2, 0.05, 1), yc_instrument_make(YC_KIND_DEPOSIT, 1, 0.04, 0)};
    ycurve::Curve curve;
    curve.init_bootstrap(quotes, "cubic").value();
    CLOSE(curve.discount(2), (1 - 0.05 / 1.04) / 1.05, 1e-15);
    curve.init_bootstrap(quotes, "", curve).value();
    CLOSE(curve.implied_quote(quotes[0]).value(), 0.05, 1e-15);

    const size_t before = allocations;
    std::array<uint64_t, YC_BOOTSTRAP_WORKSPACE_SIZE(2) / 8> workspace;
    std::array<double, 2> deltas, hedges;
    ycurve::FixedCurve<2> fixed;
    fixed.init_bootstrap(quotes, "", nullptr, workspace).value();
    fixed.present_value_risk({1.0}, {1.0}, YC_BASIS_ZERO, deltas).value();
    fixed.quote_deltas(quotes, YC_BASIS_ZERO, deltas, hedges, nullptr, workspace).value();
    CLOSE(hedges[1], -1 / (1.04 * 1.04), 1e-15);
    CHECK(allocations == before);
}

static void failures_say_why_and_keep_the_curve() {
    ycurve::Curve curve;
    curve.init(TIMES, DISCOUNTS).value();
    CHECK(curve.init({1, 2, 3}, DISCOUNTS).message() == "values has 2 entries and needs 3");
    CHECK(curve.init(TIMES, DISCOUNTS, "cubic on=zero on=zero").message() == "the key 'on' is given twice");
    CHECK(curve.present_value(TIMES, {1.0}).error().status == YC_ERR_LENGTH_MISMATCH);
    CHECK(curve.discount(2) == 0.96);
#ifdef __cpp_exceptions
    std::string thrown;
    try {
        ycurve::Curve bad({2, 1}, DISCOUNTS);
    } catch (const ycurve::Exception &exception) {
        thrown = exception.what();
    }
    CHECK(thrown == "pillar 1: time 1 is not after time 2");
#endif
}

template <class Curve>
static void a_failed_fit_keeps_the_curve() {
    Curve curve;
    curve.init({1, 2, 30}, {0.98, 0.96, 0.5}, "cubic on=discount").value();
    const yc_curve *pointer = curve;
    CHECK(curve.init({1, 2, 30}, {0.98, 0.5, 0.4}, "cubic on=discount").error().status == YC_ERR_TOUCHES_ZERO);
    CHECK(curve.refit({0.98, 0.5, 0.4}).error().status == YC_ERR_TOUCHES_ZERO);
    CHECK(yc_discount(pointer, 2) == 0.96 && curve.discount(30) == 0.5);
}

static ycurve::Curve make_curve() {
    ycurve::Curve curve;
    curve.init(TIMES, DISCOUNTS).value();
    return curve;
}

static void temporaries_are_safe_within_their_statement() {
    double value;
    CHECK(yc_discount(make_curve(), 1) == 0.98);
    OK(yc_present_value(make_curve(), TIMES.data(), TIMES.data(), 1, &value, NULL));
    const yc_instrument swap = yc_instrument_make(YC_KIND_OIS, 1, 0, 1);
    OK(yc_implied_quote(make_curve(), &swap, make_curve(), &value, NULL));
    CLOSE(value, 1 / 0.98 - 1, 1e-15);
    ycurve::Curve curve;
    curve.init_spread(make_curve(), make_curve()).value();
    curve.init_copy(make_curve()).value();
    CHECK(curve.discount(2) == 0.96);

    const yc_error &kept = curve.init({2, 1}, DISCOUNTS).error();
    CHECK(says(&curve.init({1}, DISCOUNTS).error(), "values has 2 entries and needs 1"));
    CHECK(says(&kept, "pillar 1: time 1 is not after time 2"));
}

static void a_pillar_list_sorts_what_arrives() {
    ycurve::PillarList<3> list;
    list.read(make_curve()).value();
    list.insert(0.5, 0.99).value();
    list.replace(1, 0.97).value();
    CHECK(list.insert(3, 0.9).message() == "the pillar list is sized for 3 pillars and needs 4");
    list.remove(2).value();
    ycurve::FixedCurve<3> curve;
    curve.init(list.times(), list.values()).value();
    CHECK(curve.pillar_count() == 2 && curve.discount(0.5) == 0.99 && curve.discount(1) == 0.97);
    CLOSE(curve.z_spread({1.0}, {100.0}, 80, YC_COMPOUNDING_ANNUAL).value(), 1.25 - 1 / 0.97, 1e-15);
}

static void a_book_values_each_trade() {
    ycurve::Book book;
    const ycurve::Curve curve = make_curve();
    std::array<double, 2> values{}, deltas{};
    CHECK(book.present_value(curve).error().status == YC_ERR_EMPTY_BOOK);
    book.init({1, 2, 2}, {1, 1, -2}, {2, 1}).value();
    CHECK(!book.init({1}, {1}, {2}) && book.trade_count() == 2);
    book.trade_values(curve, values).value();
    CHECK(values[0] == 0.98 + 0.96 && values[1] == -2 * 0.96);
    CHECK(book.present_value_risk(curve, ycurve::RiskBasis::Zero, deltas).value() == 0.98 - 0.96 && deltas[1] == 2 * 0.96);
}

static void rates_come_in_batches() {
    const ycurve::Curve curve = make_curve();
    std::array<double, 2> out{};
    OK(curve.zero_rate_batch(TIMES, YC_COMPOUNDING_SIMPLE, out));
    CLOSE(out[0], 1 / 0.98 - 1, 1e-16);
    OK(curve.forward_batch({0, 1}, TIMES, YC_COMPOUNDING_SIMPLE, out));
    CLOSE(out[1], 0.98 / 0.96 - 1, 2e-16);
    OK(curve.instantaneous_forward_batch(TIMES, out));
    CLOSE(out[0], log(0.98 / 0.96), 2e-16);
}

static void test_curves() {
    a_book_values_each_trade();
    rates_come_in_batches();
    a_failed_fit_keeps_the_curve<ycurve::Curve>();
    a_failed_fit_keeps_the_curve<ycurve::FixedCurve<3>>();
    temporaries_are_safe_within_their_statement();
    a_pillar_list_sorts_what_arrives();
    a_curve_is_a_value<ycurve::Curve>();
    a_curve_is_a_value<ycurve::FixedCurve<8>>();
    a_fixed_curve_takes_any_range_and_never_allocates();
    a_bootstrap_uses_the_heap_only_with_no_workspace();
    failures_say_why_and_keep_the_curve();
}
