PELL_API void pell_uNNN_to_mpz(mpz_ptr out, pell_uNNN value) {
    mpz_import(out, NNN_LIMBS, -1, sizeof value.limb[0], 0, 0, value.limb);
}
