// A SOFR curve that steps on central-bank meetings for its first year, with a year-end turn.
#include "example.h"

static const char *TENORS[] = {"1M", "2M", "3M", "4M", "6M", "1Y", "2Y", "3Y", "5Y", "10Y"};
static const double RATES[] = {4.22, 4.11, 4.02, 3.95, 3.81, 3.66, 3.60, 3.63, 3.75, 4.18};
enum { PILLARS = COUNT(RATES) };

int main(void) {
    const int32_t today = date(2025, 9, 10);
    // The days on which decisions take effect.
    const int32_t meetings[] = {date(2025, 9, 18), date(2025, 10, 30), date(2025, 12, 11), date(2026, 1, 29),
                                date(2026, 3, 19), date(2026, 4, 30),  date(2026, 6, 18),  date(2026, 7, 30)};
    const yc_dated_turn year_end = {date(2025, 12, 31), date(2026, 1, 2), 0.0015};
    int32_t dates[PILLARS];
    double residuals[PILLARS];
    for (size_t i = 0; i < PILLARS; i++) must(yc_date_add_tenor(today, TENORS[i], YC_MONTH_END_IGNORE, &dates[i], &error));

    yc_options options;
    CURVE(curve);
    must(yc_options_parse("mixed cutoff=1 input=zero unit=percent", &options, &error));
    must(yc_curve_init_dated_events(curve, SIZE, today, YC_ACT_365F, dates, RATES, PILLARS, meetings, COUNT(meetings),
                                    &year_end, 1, &options, &error));

    printf("meeting     implied move  forward after\n");
    for (size_t i = 0; i < COUNT(meetings); i++) {
        print_date(meetings[i]);
        printf("  %9.1f bp  %12.4f%%\n", 1e4 * yc_meeting_jump(curve, yc_time_on(curve, meetings[i])),
               100 * yc_instantaneous_forward_on(curve, meetings[i]));
    }
    must(yc_curve_pillar_residuals(curve, residuals, PILLARS, &error));
    printf("\npillar  fitted less given\n");
    for (size_t i = 0; i < PILLARS; i++) printf("%-6s  %14.3f bp\n", TENORS[i], 1e4 * residuals[i]);
    return 0;
}
