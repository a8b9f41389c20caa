// The tests of the C++ header, with exceptions on and off. They are one program, so that its templates are compiled once.
#include <cmath>
#include <new>

#include "../c/check.h"
#include "ycurve.hpp"

#include "curve.hpp"
#include "fit.hpp"
#include "market.hpp"
#include "portfolio.hpp"
// It opens the namespace, which the others must do without.
#include "dates.hpp"

int main() {
    test_curves();
    test_dates();
    test_fits();
    test_markets();
    test_portfolios();
    return finish();
}
