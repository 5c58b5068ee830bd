/* Prints the least D of every period up to a bound: a plain scan on one thread, which leaves a D as soon
 * as its period is known to be longer, and stops when it has them all. */
#include <stdio.h>
#include <stdlib.h>

#include "period.h"

int main(int count, char **arguments) {
    if (count != 2) return 2;
    const int longest = atoi(arguments[1]);
    uint64_t *const least = calloc((size_t)longest + 1, sizeof *least);
    int missing = longest;
    for (uint32_t root = 1; missing; root += SCALE) {
        for (uint32_t v = SCALE; v <= 2 * root && missing; v += SCALE) {
            const int period = period_of(root, v, longest);
            if (period && !least[period]) least[period] = (uint64_t)root * root + SCALE * v, missing--;
        }
    }
    puts("d");
    for (int period = 1; period <= longest; period++) printf("%llu\n", (unsigned long long)least[period]);
    return 0;
}
