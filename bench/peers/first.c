/* Prints the least D of every period up to a bound: a plain scan on one thread, which leaves a D as soon
 * as its period is known to be longer, and stops when it has them all. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count != 2) return 2;
    const int longest = atoi(arguments[1]);
    uint64_t *const least = calloc((size_t)longest + 1, sizeof *least);
    int missing = longest;
    for (uint32_t a0 = 1; missing; a0++) {
        for (uint32_t excess = 1; excess <= 2 * a0 && missing; excess++) {
            uint32_t m = a0, v = excess, v_before = 1;
            int steps = 1;
            for (; v != 1 && steps < longest; steps++) {
                const uint32_t a = (a0 + m) / v, m_next = a * v - m, v_next = v_before + a * (m - m_next);
                m = m_next, v_before = v, v = v_next;
            }
            if (v == 1 && !least[steps]) least[steps] = (uint64_t)a0 * a0 + excess, missing--;
        }
    }
    puts("d");
    for (int period = 1; period <= longest; period++) printf("%llu\n", (unsigned long long)least[period]);
    return 0;
}
