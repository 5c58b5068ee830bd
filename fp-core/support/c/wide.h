typedef struct { uint64_t limb[NNN_LIMBS]; /* least significant first */ } pell_uNNN;
typedef struct { pell_uNNN a0, d, x, y; } pell_solution_uNNN;

/* Writes value in decimal to text, which has room for PELL_UNNN_DECIMAL_SIZE bytes. */
#define PELL_UNNN_DECIMAL_SIZE NNN_DIGITS
PELL_API char *pell_uNNN_to_decimal(char *text, pell_uNNN value) {
    return pell_limbs_to_decimal(text, value.limb, NNN_LIMBS);
}
