/* The start of the program that answers an exam in C. The test appends main. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char line[1 << 16], key[64], *words[128], text[4][1300];
static int word_count;

static int next_question(void) {
    if (!fgets(line, sizeof line, stdin)) return 0;
    word_count = 0;
    for (char *word = strtok(line, " \n"); word; word = strtok(NULL, " \n")) words[word_count++] = word;
    snprintf(key, sizeof key, "%.9s %.20s %.9s", words[0], words[1], words[2]);
    return 1;
}

static int failed(pell_status status) {
    static const char *const names[] = {"", "OutsideDomain", "CollapsedPeriod", "Overflow"};
    if (status != PELL_OK) puts(names[status]);
    return status != PELL_OK;
}

#define pell_u64_to_decimal pell_u128_to_decimal
#define POINTS 19

/* Declares the point of the question as i and t. */
#define WORDS(index_type, read)                                              \
    const index_type i = read(words[3], NULL, 10);                           \
    uint64_t t[128] = {0};                                                   \
    for (int j = 4; j < word_count; j++) t[j - 4] = strtoull(words[j], NULL, 10); \
    (void)i;                                                                 \
    (void)t

#define ANSWER(type, call)                                                                      \
    pell_solution_##type s;                                                                     \
    memset(&s, 0, sizeof s);                                                                    \
    const pell_status status = call;                                                            \
    if (!failed(status))                                                                        \
    printf("%s %s %s %s\n", pell_##type##_to_decimal(text[0], s.a0), pell_##type##_to_decimal(text[1], s.d), \
           pell_##type##_to_decimal(text[2], s.x), pell_##type##_to_decimal(text[3], s.y))

#define SAME(a, b) assert(!memcmp(&(a), &(b), sizeof(a)))

/* The point, in one lane of a batch whose other points are all zero, must give s and status. */
#define BATCH(type, index_type, call)                                           \
    for (vector_bits = 0; vector_bits <= 512; vector_bits += 256) {             \
        static size_t turn;                                                     \
        const size_t at = turn++ % POINTS;                                      \
        index_type is[POINTS] = {0};                                            \
        uint64_t storage[20][POINTS] = {{0}};                                   \
        const uint64_t *ts[20];                                                 \
        pell_##type a0[POINTS], d[POINTS], x[POINTS], y[POINTS];                \
        uint8_t statuses[POINTS];                                               \
        const pell_columns_##type out = {a0, d, x, y, statuses};                \
        is[at] = i;                                                             \
        for (int j = 0; j < 20; j++) storage[j][at] = t[j], ts[j] = storage[j]; \
        (void)is, (void)ts;                                                     \
        call;                                                                   \
        assert(statuses[at] == status);                                         \
        SAME(a0[at], s.a0), SAME(d[at], s.d), SAME(x[at], s.x), SAME(y[at], s.y); \
    }

/* A run from the point, or from just before it, must give what nth does, and touch nothing more. */
#define FILL(type, fill, nth)                                                  \
    for (int turn = 0; turn < 3; turn++) {                                     \
        static const size_t runs[] = {0, 1, 2, 3, 7, 19, 67};                  \
        static size_t calls;                                                   \
        static pell_solution_##type filled[68];                                \
        const size_t run = runs[calls++ % 7];                                  \
        const uint64_t from = i < 5 ? i : i - (uint64_t)(turn * turn);         \
        size_t k = 0;                                                          \
        memset(filled, 0xa5, (run + 1) * sizeof s);                            \
        const size_t written = fill;                                           \
        for (; k < run && from + k >= from && nth == PELL_OK; k++)             \
            assert(k < written), SAME(filled[k], s);                           \
        memset(&s, 0xa5, sizeof s);                                            \
        assert(k == written), SAME(filled[k], s);                              \
    }

#ifdef __GNU_MP__
static mpz_t numbers[128];
static mpz_srcptr big_t[128];
static pell_solution_big big, big_filled[5];

static void read_big(void) {
    if (!big_t[0]) {
        for (int j = 0; j < 127; j++) mpz_init(numbers[j]), big_t[j] = numbers[j + 1];
        for (int j = 0; j < 5; j++) pell_solution_big_init(&big_filled[j]);
        pell_solution_big_init(&big);
    }
    for (int j = 3; j < word_count; j++) mpz_set_str(numbers[j - 3], words[j], 10);
}

#define ANSWER_BIG(call) \
    read_big();          \
    if (!failed(call)) gmp_printf("%Zd %Zd %Zd %Zd\n", big.a0, big.d, big.x, big.y)

#define FILL_BIG(fill, nth)                                                               \
    const size_t written = fill;                                                          \
    assert(written == (nth == PELL_OK ? 5 : 0));                                          \
    for (size_t k = 0; k < written; k++, mpz_add_ui(numbers[0], numbers[0], 1))           \
    nth, assert(!mpz_cmp(big.a0, big_filled[k].a0) && !mpz_cmp(big.d, big_filled[k].d)),  \
        assert(!mpz_cmp(big.x, big_filled[k].x) && !mpz_cmp(big.y, big_filled[k].y))

#define CONVERT(type)                                                      \
    if (status == PELL_OK) {                                               \
        read_big();                                                        \
        pell_##type##_to_mpz(big.d, s.d);                                  \
        assert(!strcmp(mpz_get_str(text[0], 10, big.d), text[1]));         \
    }
#else
#define CONVERT(type)
#endif
