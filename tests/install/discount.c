#include <stdio.h>
#include <ycurve.h>

int main(void) {
    const double times[] = {1, 2}, discounts[] = {0.98, 0.96};
    uint64_t storage[YC_CURVE_SIZE(2) / 8];
    yc_curve *curve = (yc_curve *)storage;
    if (yc_curve_init(curve, sizeof storage, times, discounts, 2, NULL, NULL) != YC_OK) return 1;
    printf("%.8f\n", yc_discount(curve, 1.5));
    return 0;
}
