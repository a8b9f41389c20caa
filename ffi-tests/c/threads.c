// Many threads read one curve, from the first call that detects the processor on.
#include <pthread.h>

#include "check.h"

enum { THREADS = 8, N = 1000, PILLARS = 4 };
static const double TIMES[] = {0.5, 2, 7, 30}, RATES[] = {0.04, 0.035, 0.04, 0.047};
static const yc_curve *shared;
static double at[N];

typedef struct {
    double discounts[N], deltas[PILLARS], pv;
    int failures;
} Results;

static void *work(void *argument) {
    Results *results = (Results *)argument;
    uint64_t workspace[YC_WORKSPACE_SIZE(PILLARS) / 8];
    for (int round = 0; round < 20; round++) {
        results->failures += yc_discount_batch(shared, at, results->discounts, N) != YC_OK;
        results->failures += yc_present_value_risk(shared, at, at, N, 0, &results->pv, results->deltas, PILLARS, workspace, sizeof workspace) != YC_OK;
        for (int i = 0; i < N; i++) results->failures += results->discounts[i] != yc_discount(shared, at[i]);
    }
    return NULL;
}

int main(void) {
    static Results results[THREADS + 1];
    pthread_t threads[THREADS];
    shared = build("monotone_convex input=zero", TIMES, RATES, PILLARS);
    for (int i = 0; i < N; i++) at[i] = fmod(i * 7.31, 40);
    for (int i = 0; i < THREADS; i++) CHECK(pthread_create(&threads[i], NULL, work, &results[i]) == 0);
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    work(&results[THREADS]);
    for (int i = 0; i < THREADS; i++) CHECK(results[i].failures == 0 && memcmp(&results[i], &results[THREADS], sizeof(Results)) == 0);
    return finish();
}
