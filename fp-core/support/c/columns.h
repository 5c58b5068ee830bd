/* Where a batch writes: entry i of each array is for point i. status holds pell_status values, and
 * the other entries are zero where it is an error. No array may overlap another, or an argument. */
typedef struct {
    pell_uNNN *a0, *d, *x, *y;
    uint8_t *status;
} pell_columns_uNNN;

PELL_API void pell_put_uNNN(pell_columns_uNNN out, size_t i, pell_status status, pell_solution_uNNN *s) {
    if (PELL_RARELY(status != PELL_OK)) memset(s, 0, sizeof *s);
    out.a0[i] = s->a0;
    out.d[i] = s->d;
    out.x[i] = s->x;
    out.y[i] = s->y;
    out.status[i] = (uint8_t)status;
}
