// Reports the peak stack of a job, which returns 0 if it fails.
#include <stddef.h>
#include <stdint.h>

int puts(const char *text);

static void print(const char *label, uint32_t number) {
    static char line[64];
    char *end = line;
    while (*label) *end++ = *label++;
    for (uint32_t rest = number; rest >= 10; rest /= 10) end++;
    for (end[1] = 0; (*end-- = '0' + number % 10, number /= 10);) continue;
    puts(line);
}

// Paints the free stack, does the work, and sees how much paint is gone.
static int measure(int (*job)(size_t), size_t count, const char *label) {
    enum { WORDS = 16384, PAINT = 0x5AFEC0DE };
    volatile uint32_t *top;
    __asm__("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= WORDS; i++) top[-i] = PAINT;
    if (!job(count)) return 0;
    int used = WORDS;
    while (top[-used] == PAINT) used--;
    print(label, 4 * used);
    return 1;
}

