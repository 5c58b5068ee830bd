/* Prints A,B,C for each quadratic family of sqrt(D) with A up to argv[1] that is no part of another.
   It tries every B below 2A, and every C that meets Schinzel's condition. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST = 4000, FAR = 1000 };

static int64_t gcd(int64_t a, int64_t b) {
    while (b != 0) {
        const int64_t rest = a % b;
        a = b, b = rest;
    }
    return llabs(a);
}

/* Writes the terms of sqrt(d) from a0 to the end of the period, and returns their number, or else 0. */
static int expand(int64_t d, int64_t *terms) {
    const int64_t root = d > 0 ? (int64_t)sqrt((double)d) : 0;
    if (root * root >= d) return 0;
    int64_t p = 0, q = 1;
    for (int count = 1; count <= LONGEST; count++) {
        terms[count - 1] = (p + root) / q;
        if (count > 1 && q == 1) return count;
        p = terms[count - 1] * q - p;
        q = (d - p * p) / q;
    }
    return 0;
}

/* Prints the quadratic, shifted to its first member, if it is a family whose slopes have no common factor. */
static void try(int64_t a, int64_t b, int64_t c) {
    static int64_t first[LONGEST], next[LONGEST], other[LONGEST];
#define VALUE(n) ((a * (n) + b) * (n) + c)
    const int count = expand(VALUE(FAR), first);
    if (count == 0 || expand(VALUE(FAR + 1), next) != count) return;
    int64_t common = b - 2 * (next[0] - first[0]) * (first[0] - FAR * (next[0] - first[0]));
    for (int i = 0; i < count; i++) common = gcd(common, next[i] - first[i]);
    if (common != 1) return;
    /* The far point comes first, to confirm the pattern. Then the points from 4 down find its start. */
    for (int64_t n = 7 * FAR + 6;; n = n > 4 ? 4 : n - 1) {
        int holds = expand(VALUE(n), other) == count;
        for (int i = 0; holds && i < count; i++) holds = other[i] == first[i] + (n - FAR) * (next[i] - first[i]);
        if (holds) continue;
        if (n < 4) printf("%ld,%ld,%ld\n", a, 2 * a * (n + 1) + b, VALUE(n + 1));
        return;
    }
}

int main(int argc, char **argv) {
    const int64_t most = argc > 1 ? atoll(argv[1]) : 0;
    for (int64_t root = 1; root * root <= most; root++) {
        const int64_t a = root * root;
        for (int64_t b = 0; b < 2 * a; b++) {
            const int64_t common = gcd(2 * a, b), bound = 4 * common * common;
            for (int64_t c = (b * b - bound) / (4 * a); 4 * a * c <= b * b + bound; c++) {
                const int64_t discriminant = b * b - 4 * a * c;
                if (discriminant != 0 && bound % discriminant == 0) try(a, b, c);
            }
        }
    }
    return 0;
}
