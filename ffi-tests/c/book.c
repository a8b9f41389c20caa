// A book of trades.
#include "check.h"

int main(void) {
    const double pillars[] = {1, 2}, rates[] = {0.04, 0.05}, times[] = {2, 1, 2}, amounts[] = {105, 5, -100};
    const size_t counts[] = {2, 1}, size = yc_book_size(3, 2);
    const yc_curve *curve = build("input=zero", pillars, rates, 2);
    yc_book *book = (yc_book *)take(size), *nothing = (yc_book *)memset(take(8), 0, 8);
    double *values = doubles(2), *deltas = doubles(2), pv, again;
    yc_error error;
    CHECK(size == YC_BOOK_SIZE(3, 2) && yc_book_size((size_t)-1, 1) == 0);
    CHECK(yc_book_init(book, size - 1, times, amounts, 3, counts, 2, NULL) == YC_ERR_SHORT_BUFFER);
    OK(yc_book_init(book, size, copy(times, 3), copy(amounts, 3), 3, counts, 2, NULL));
    CHECK(yc_book_trade_count(book) == 2 && yc_book_workspace_size(book) == 16 && yc_book_trade_count(NULL) == 0);

    OK(yc_book_trade_values(book, curve, values, 2, take(16), 16, NULL));
    CLOSE(values[0], 5 * exp(-0.04) + 105 * exp(-0.1), 3e-14);
    CLOSE(values[1], -100 * exp(-0.1), 3e-14);
    OK(yc_book_present_value(book, curve, &pv, NULL));
    OK(yc_book_present_value_risk(book, curve, YC_BASIS_ZERO, &again, deltas, 2, take(YC_WORKSPACE_SIZE(2)), YC_WORKSPACE_SIZE(2), NULL));
    CHECK(pv == again);
    CLOSE(pv, 5 * exp(-0.04) + 5 * exp(-0.1), 3e-15);
    CLOSE(deltas[1], -10 * exp(-0.1), 3e-15);

    CHECK(yc_book_trade_values(book, curve, (double *)book + 4, 2, values, 16, NULL) == YC_ERR_OVERLAP);
    CHECK(yc_book_present_value(NULL, curve, &pv, NULL) == YC_ERR_NULL_POINTER);
    CHECK(yc_book_present_value(nothing, curve, &pv, &error) == YC_ERR_EMPTY_BOOK);
    CHECK(says(&error, "book is empty: it was never prepared, or was cut short"));
    return finish();
}
