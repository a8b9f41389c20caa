// A host program that has its own uses for the C library, and links another Rust library too.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>

#include "../c/check.h"

size_t other_library(size_t count);

// Whether the name means in this program what it means in the system's shared libraries.
#define IS_THE_SYSTEMS(name) ((uintptr_t)(name) == (uintptr_t)dlsym(RTLD_NEXT, #name))

int main(void) {
    const double times[] = {1, 2}, rates[] = {0.04, 0.05};
    CLOSE(yc_discount(build("input=zero compounding=annual", times, rates, 2), 2), 1 / 1.1025, 2e-16);
    CHECK(other_library(1000) == 4);
    CHECK(IS_THE_SYSTEMS(exp) && IS_THE_SYSTEMS(log) && IS_THE_SYSTEMS(memcpy) && IS_THE_SYSTEMS(fmod));
    // Rust's versions do not set errno.
    volatile double negative = -1;
    errno = 0;
    CHECK(isnan(log(negative)) && errno == EDOM);
    return finish();
}
