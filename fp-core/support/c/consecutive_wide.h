/* Consecutive members by finite differences, from the first three. None after last fits. */
PELL_API size_t pell_consecutive_uNNN(pell_status nth(uint64_t, pell_solution_uNNN *), uint64_t last,
                                      uint64_t from, pell_solution_uNNN *out, size_t count) {
    const size_t n = NNN_LIMBS;
    uint64_t a0_step[NNN_LIMBS], d_step[NNN_LIMBS], x_step[NNN_LIMBS], d_curve[NNN_LIMBS];
    if (from > last) return 0;
    if (count > last - from) count = (size_t)(last - from) + 1;
    for (size_t i = 0; i < count && i < 3; i++)
        if (nth(from + i, &out[i]) != PELL_OK) return i;
    if (count <= 3) return count;
    pell_limbs_sub(a0_step, n, out[2].a0.limb, n, out[1].a0.limb, n);
    pell_limbs_sub(x_step, n, out[2].x.limb, n, out[1].x.limb, n);
    pell_limbs_sub(d_step, n, out[2].d.limb, n, out[1].d.limb, n);
    pell_limbs_sub(d_curve, n, out[1].d.limb, n, out[0].d.limb, n);
    pell_limbs_sub(d_curve, n, d_step, n, d_curve, n);
    for (size_t i = 3; i < count; i++) {
        pell_limbs_add(d_step, n, d_step, n, d_curve, n);
        pell_limbs_add(out[i].a0.limb, n, out[i - 1].a0.limb, n, a0_step, n);
        pell_limbs_add(out[i].d.limb, n, out[i - 1].d.limb, n, d_step, n);
        pell_limbs_add(out[i].x.limb, n, out[i - 1].x.limb, n, x_step, n);
        out[i].y = out[0].y;
    }
    return count;
}
