PELL_API pell_status pell_store_uNNN(void *out, const pell_int *a0, const pell_int *d,
                                     const pell_int *x, const pell_int *y) {
    pell_solution_uNNN *s = (pell_solution_uNNN *)out;
    if (d->length > NNN_LIMBS || x->length > NNN_LIMBS) return PELL_OVERFLOW;
    memset(s, 0, sizeof *s);
    memcpy(s->a0.limb, a0->limbs, a0->length * sizeof(uint64_t));
    memcpy(s->d.limb, d->limbs, d->length * sizeof(uint64_t));
    memcpy(s->x.limb, x->limbs, x->length * sizeof(uint64_t));
    memcpy(s->y.limb, y->limbs, y->length * sizeof(uint64_t));
    return PELL_OK;
}
