// Start-up code for a Cortex-M, and the little that stands in for a C library. Output and exit go
// through semihosting, which a debugger or QEMU answers.
#include <stdint.h>

extern uint32_t data_start[], data_end[], data_image[], bss_start[], bss_end[], stack_top[];
int main(void);

static void host(uint32_t operation, const void *argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

int puts(const char *text) {
    enum { WRITE_TEXT = 0x04 };
    host(WRITE_TEXT, text);
    host(WRITE_TEXT, "\n");
    return 0;
}

__attribute__((noreturn)) static void stop(int status) {
    enum { EXIT = 0x20, APPLICATION_EXIT = 0x20026 };
    const uint32_t reason[] = {APPLICATION_EXIT, (uint32_t)status};
    for (;;) host(EXIT, reason);
}

// The library's panic handler calls this. So does any fault.
void abort(void) { stop(134); }

void reset(void) {
    // The hard-float calling convention needs the FPU, which is off at reset.
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20;
    __asm__ volatile("dsb; isb");
    for (volatile uint32_t *to = data_start, *from = data_image; to < data_end;) *to++ = *from++;
    for (volatile uint32_t *to = bss_start; to < bss_end;) *to++ = 0;
    stop(main());
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, abort, abort}};
