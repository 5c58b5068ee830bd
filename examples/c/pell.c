/* One point of period 9, class 9. Build with `make`. */
#include <stdio.h>

#include "f9.h"

int main(void) {
    const uint64_t t[4] = {1, 0, 1, 0};
    pell_solution_u128 s;
    if (f9_eval_u128(1, t, &s) != PELL_OK) return 1;

    char d[PELL_U128_DECIMAL_SIZE], x[PELL_U128_DECIMAL_SIZE], y[PELL_U128_DECIMAL_SIZE];
    printf("d = %s, x = %s, y = %s\n", pell_u128_to_decimal(d, s.d), pell_u128_to_decimal(x, s.x),
           pell_u128_to_decimal(y, s.y));
    return 0;
}
