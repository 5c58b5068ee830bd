/* Prints every D up to a bound whose square root has a given period: a plain scan on one thread,
 * which leaves a D as soon as its period is known to be another. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count != 3) return 2;
    const int period = atoi(arguments[1]);
    const uint64_t bound = strtoull(arguments[2], NULL, 10);
    puts("d");
    for (uint32_t a0 = 1; (uint64_t)a0 * a0 < bound; a0++) {
        for (uint32_t excess = 1; excess <= 2 * a0 && (uint64_t)a0 * a0 + excess <= bound; excess++) {
            uint32_t m = a0, v = excess, v_before = 1;
            int steps = 1;
            for (; v != 1 && steps < period; steps++) {
                const uint32_t a = (a0 + m) / v, m_next = a * v - m, v_next = v_before + a * (m - m_next);
                m = m_next, v_before = v, v = v_next;
            }
            if (v == 1 && steps == period) printf("%llu\n", (unsigned long long)a0 * a0 + excess);
        }
    }
    return 0;
}
