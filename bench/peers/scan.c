/* Prints every D up to a bound whose square root has a given period: a plain scan on one thread,
 * which leaves a D as soon as its period is known to be another. */
#include <stdio.h>
#include <stdlib.h>

#include "period.h"

int main(int count, char **arguments) {
    if (count != 3) return 2;
    const int period = atoi(arguments[1]);
    const uint64_t bound = strtoull(arguments[2], NULL, 10);
    puts("d");
    for (uint32_t root = 1; (uint64_t)root * root < bound; root += SCALE) {
        const uint64_t square = (uint64_t)root * root;
        for (uint32_t v = SCALE; v <= 2 * root && square + SCALE * v <= bound; v += SCALE)
            if (period_of(root, v, period) == period) printf("%llu\n", (unsigned long long)square + SCALE * v);
    }
    return 0;
}
