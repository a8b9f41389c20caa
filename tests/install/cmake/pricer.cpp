#include <cstdio>
#include <ycurve.hpp>

int main() {
    const ycurve::Curve curve({1, 2}, {0.98, 0.96});
    std::printf("%.8f\n", curve.discount(1.5));
}
