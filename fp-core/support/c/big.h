#include <gmp.h>

/* Link with -lgmp. Initialise one solution and use it for many calls: it keeps their registers. */
typedef struct {
    mpz_t a0, d, x, y;
    mpz_ptr registers;
    size_t register_count;
} pell_solution_big;

PELL_API void pell_solution_big_init(pell_solution_big *s) {
    mpz_inits(s->a0, s->d, s->x, s->y, (mpz_ptr)0);
    s->registers = 0;
    s->register_count = 0;
}

PELL_API void pell_big_release(pell_solution_big *s) {
    void (*release)(void *, size_t);
    mp_get_memory_functions(0, 0, &release);
    for (size_t i = 0; i < s->register_count; i++) mpz_clear(&s->registers[i]);
    if (s->registers) release(s->registers, s->register_count * sizeof(mpz_t));
}

PELL_API void pell_solution_big_clear(pell_solution_big *s) {
    pell_big_release(s);
    mpz_clears(s->a0, s->d, s->x, s->y, (mpz_ptr)0);
}

PELL_API mpz_ptr pell_big_reserve(pell_solution_big *s, size_t count) {
    if (s->register_count < count) {
        void *(*allocate)(size_t);
        mp_get_memory_functions(&allocate, 0, 0);
        pell_big_release(s);
        s->registers = (mpz_ptr)allocate(count * sizeof(mpz_t));
        s->register_count = count;
        for (size_t i = 0; i < count; i++) mpz_init(&s->registers[i]);
    }
    return s->registers;
}

PELL_API void pell_big_linear(mpz_ptr out, long m, mpz_srcptr a, long c) {
    if (sizeof(long) == 8 && mpz_size(a) <= 1 && mpz_getlimbn(a, 0) < 1u << 31) {
        mpz_set_si(out, m * mpz_sgn(a) * (long)mpz_getlimbn(a, 0) + c);
        return;
    }
    mpz_mul_si(out, a, m);
    if (c > 0) mpz_add_ui(out, out, (unsigned long)c);
    if (c < 0) mpz_sub_ui(out, out, (unsigned long)-c);
}

PELL_API void pell_big_set_limbs(mpz_ptr out, const uint64_t *limbs, size_t length) {
    mpz_import(out, length, -1, sizeof *limbs, 0, 0, limbs);
}

PELL_API void pell_big_set(mpz_ptr out, long value) { mpz_set_si(out, value); }
PELL_API void pell_big_copy(mpz_ptr out, mpz_srcptr a) { mpz_set(out, a); }
PELL_API void pell_big_add(mpz_ptr out, mpz_srcptr a) { mpz_add(out, out, a); }
PELL_API void pell_big_sub(mpz_ptr out, mpz_srcptr a) { mpz_sub(out, out, a); }
PELL_API void pell_big_mul(mpz_ptr out, mpz_srcptr a, mpz_srcptr b) { mpz_mul(out, a, b); }
PELL_API void pell_big_halve(mpz_ptr out) { mpz_tdiv_q_2exp(out, out, 1); }
PELL_API void pell_big_div(mpz_ptr out, mpz_srcptr a, mpz_srcptr b) { mpz_tdiv_q(out, a, b); }
PELL_API void pell_big_flag_odd(mpz_ptr out, mpz_srcptr a) { mpz_set_si(out, mpz_odd_p(a) != 0); }
PELL_API void pell_big_flag_zero(mpz_ptr out, mpz_srcptr a) { mpz_set_si(out, mpz_sgn(a) == 0); }
PELL_API int pell_big_is_below_one(mpz_srcptr a) { return mpz_sgn(a) < 1; }
PELL_API int pell_big_is_negative(mpz_srcptr a) { return mpz_sgn(a) < 0; }

/* mpz_addmul would allocate its own room for a long product. */
PELL_API void pell_big_add_product(mpz_ptr out, mpz_srcptr a, mpz_srcptr b, mpz_ptr spare) {
    if (mpz_size(a) <= 1) {
        mpz_addmul(out, b, a);
        return;
    }
    mpz_mul(spare, a, b);
    mpz_add(out, out, spare);
}

PELL_API int pell_big_any_negative(const mpz_srcptr *t, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (mpz_sgn(t[i]) < 0) return 1;
    return 0;
}

PELL_API pell_status pell_big_store(pell_solution_big *out, mpz_srcptr a0, mpz_srcptr d,
                                    mpz_srcptr x, mpz_srcptr y) {
    mpz_set(out->a0, a0);
    mpz_set(out->d, d);
    mpz_set(out->x, x);
    mpz_set(out->y, y);
    return PELL_OK;
}
