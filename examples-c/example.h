// What the examples share: static storage for a curve, and stopping with the reason on an error.
#include <stdio.h>
#include <stdlib.h>

#include "ycurve.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

// Room enough for every curve and workspace in these examples.
enum { CAPACITY = 64, SIZE = YC_CURVE_SIZE(CAPACITY) };

#define CURVE(name)                          \
    static uint64_t name##_storage[SIZE / 8]; \
    yc_curve *name = (yc_curve *)name##_storage

static yc_error error;

static inline void must(yc_status status) {
    char message[YC_MESSAGE_SIZE];
    if (status == YC_OK) return;
    yc_error_message(&error, message, sizeof message);
    fprintf(stderr, "status %d: %s\n", (int)status, message);
    exit(1);
}

static inline int32_t date(int32_t year, uint32_t month, uint32_t day) {
    int32_t serial = 0;
    must(yc_date_make(year, month, day, &serial, &error));
    return serial;
}

static inline void print_date(int32_t serial) {
    int32_t year = 0;
    uint32_t month = 0, day = 0;
    must(yc_date_split(serial, &year, &month, &day, &error));
    printf("%d-%02u-%02u", (int)year, (unsigned)month, (unsigned)day);
}

// Builds a curve from continuous zero rates in percent.
static inline void build(yc_curve *curve, const char *method, const double *times, const double *rates, size_t count) {
    char text[YC_OPTIONS_TEXT_SIZE];
    yc_options options;
    snprintf(text, sizeof text, "%s input=zero unit=percent", method);
    must(yc_options_parse(text, &options, &error));
    must(yc_curve_init(curve, SIZE, times, rates, count, &options, &error));
}
