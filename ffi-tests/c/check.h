// What the C tests share. They compile as C and as C++. Every buffer is on the heap, exactly sized and
// not initialised, so that a memory checker sees any stray access.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ycurve.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define CLOSE(got, expected, tolerance) CHECK(fabs((got) - (expected)) <= (tolerance))
#define OK(call) CHECK((call) == YC_OK)

static int checks;
static void *held[512];
static size_t held_count;

static inline void check(int passed, const char *text, const char *file, int line) {
    if (!passed) {
        printf("%s:%d: %s\n", file, line, text);
        exit(1);
    }
    checks++;
}

static inline void *take(size_t size) {
    CHECK(held_count < COUNT(held));
    return held[held_count++] = malloc(size);
}

static inline double *doubles(size_t count) { return (double *)take(count * sizeof(double)); }

static inline double *copy(const double *values, size_t count) {
    return (double *)memcpy(doubles(count), values, count * sizeof(double));
}

static inline yc_curve *storage(size_t pillars) { return (yc_curve *)take(yc_curve_size(pillars)); }

static inline const yc_options *parsed(const char *text) {
    yc_options *options = (yc_options *)take(sizeof(yc_options));
    OK(yc_options_parse(text, options, NULL));
    return options;
}

static inline yc_curve *build(const char *text, const double *times, const double *values, size_t count) {
    yc_curve *curve = storage(count);
    OK(yc_curve_init(curve, yc_curve_size(count), copy(times, count), copy(values, count), count, parsed(text), NULL));
    return curve;
}

static inline int says(const yc_error *error, const char *expected) {
    char message[YC_MESSAGE_SIZE];
    yc_error_message(error, message, sizeof message);
    if (strcmp(message, expected) != 0) printf("the message is: %s\n", message);
    return strcmp(message, expected) == 0;
}

static inline int finish(void) {
    while (held_count > 0) free(held[--held_count]);
    printf("%d checks passed\n", checks);
    return 0;
}
