/* Consecutive members by finite differences, from the first three. */
PELL_API size_t pell_members_big(pell_status nth(mpz_srcptr, pell_solution_big *), mpz_srcptr from,
                                 pell_solution_big *out, size_t count) {
    mpz_t k, a0_step, d_step, x_step, d_curve;
    if (mpz_sgn(from) < 0) return 0;
    mpz_inits(k, a0_step, d_step, x_step, d_curve, (mpz_ptr)0);
    mpz_set(k, from);
    for (size_t i = 0; i < count && i < 3; i++, mpz_add_ui(k, k, 1)) nth(k, &out[i]);
    if (count > 3) {
        mpz_sub(a0_step, out[2].a0, out[1].a0);
        mpz_sub(x_step, out[2].x, out[1].x);
        mpz_sub(d_step, out[2].d, out[1].d);
        mpz_sub(d_curve, out[1].d, out[0].d);
        mpz_sub(d_curve, d_step, d_curve);
    }
    for (size_t i = 3; i < count; i++) {
        mpz_add(d_step, d_step, d_curve);
        mpz_add(out[i].a0, out[i - 1].a0, a0_step);
        mpz_add(out[i].d, out[i - 1].d, d_step);
        mpz_add(out[i].x, out[i - 1].x, x_step);
        mpz_set(out[i].y, out[0].y);
    }
    mpz_clears(k, a0_step, d_step, x_step, d_curve, (mpz_ptr)0);
    return count;
}
