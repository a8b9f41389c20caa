// The SOFR desk curve: step forwards for two years, then a spline. The joins differ at the cutoff.
#include "example.h"

static const double TIMES[] = {0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30};
static const double RATES[] = {4.02, 3.81, 3.66, 3.60, 3.63, 3.75, 3.95, 4.18, 4.73, 4.76};

int main(void) {
    const char *methods[] = {"mixed cutoff=2 join=smooth", "mixed cutoff=2 join=split", "mixed cutoff=2 join=shared"};
    CURVE(curve);
    printf("%-28s  1Y-2Y step  jump at 2Y  forward at 2.5Y\n", "");
    for (size_t m = 0; m < COUNT(methods); m++) {
        build(curve, methods[m], TIMES, RATES, COUNT(TIMES));
        printf("%-28s  %9.4f%%  %7.2f bp  %14.4f%%\n", methods[m], 100 * yc_instantaneous_forward(curve, 1.5),
               1e4 * yc_meeting_jump(curve, 2), 100 * yc_instantaneous_forward(curve, 2.5));
    }
    return 0;
}
