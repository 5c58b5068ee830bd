/* Consecutive members by finite differences, from the first three. None after last fits. */
PELL_API size_t pell_consecutive_uNNN(pell_status nth(uint64_t, pell_solution_uNNN *), uint64_t last,
                                      uint64_t from, pell_solution_uNNN *out, size_t count) {
    if (from > last) return 0;
    if (count > last - from) count = (size_t)(last - from) + 1;
    for (size_t i = 0; i < count && i < 3; i++)
        if (nth(from + i, &out[i]) != PELL_OK) return i;
    if (count <= 3) return count;
    pell_solution_uNNN s = out[2];
    pell_uNNN d_step = s.d - out[1].d;
    const pell_uNNN a0_step = s.a0 - out[1].a0, x_step = s.x - out[1].x;
    const pell_uNNN d_curve = d_step - (out[1].d - out[0].d);
#if NNN == 64
    /* The same steps on two fields at once. */
    typedef uint64_t pair __attribute__((vector_size(16)));
    pair a0_d = {s.a0, s.d}, x_y = {s.x, s.y}, a0_d_step = {a0_step, d_step};
    const pair x_y_step = {x_step, 0}, curve = {0, d_curve};
    for (size_t i = 3; i < count; i++) {
        a0_d += a0_d_step += curve;
        x_y += x_y_step;
        memcpy(&out[i], &a0_d, sizeof a0_d);
        memcpy((char *)&out[i] + sizeof a0_d, &x_y, sizeof x_y);
    }
#else
    for (size_t i = 3; i < count; i++) {
        out[i].a0 = s.a0 += a0_step;
        out[i].d = s.d += d_step += d_curve;
        out[i].x = s.x += x_step;
        out[i].y = s.y;
    }
#endif
    return count;
}
