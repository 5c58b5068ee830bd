/* Batches use the widest vectors that the processor has, up to this many bits: 256 rules out
 * AVX-512, and 0 chooses the portable code. It may be a variable. The results are the same. */
#ifndef PELL_MOST_VECTOR_BITS
#define PELL_MOST_VECTOR_BITS 512
#endif

/* For the MSVC target, Clang declares only the intrinsics that the whole program may use. */
#if defined(__x86_64__) && defined(__SSE2__) && !defined(_MSC_VER)
#define PELL_X86 1
#include <immintrin.h>

PELL_API int pell_vector_bits(void) {
    const int most = PELL_MOST_VECTOR_BITS;
    if (most >= 512 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return 512;
    return most >= 256 && __builtin_cpu_supports("avx2") ? 256 : 0;
}

/* Wrapping 64-bit words, one for each of 8 or 4 points. mul32 multiplies the low 32 bits of each
 * operand, and join_halves puts those of low below those of high. */
typedef uint64_t pell_v8 __attribute__((vector_size(64)));
typedef uint64_t pell_v4 __attribute__((vector_size(32)));
#define PELL_V8 static inline __attribute__((target("avx512f,avx512dq"), unused))
#define PELL_V4 static inline __attribute__((target("avx2"), unused))

PELL_V8 pell_v8 pell_v8_splat(uint64_t word) { return (pell_v8)_mm512_set1_epi64((long long)word); }
PELL_V8 pell_v8 pell_v8_load(const void *from) { return (pell_v8)_mm512_loadu_si512(from); }
PELL_V8 int pell_v8_any(pell_v8 a) { return _mm512_test_epi64_mask((__m512i)a, (__m512i)a) != 0; }
PELL_V8 void pell_v8_store_u64(void *to, pell_v8 a) { _mm512_storeu_si512(to, (__m512i)a); }

/* The unmasked intrinsic makes g++ warn of an uninitialised value in its own header. */
PELL_V8 pell_v8 pell_v8_mul32(pell_v8 a, pell_v8 b) {
    return (pell_v8)_mm512_maskz_mul_epu32(0xff, (__m512i)a, (__m512i)b);
}

PELL_V8 pell_v8 pell_v8_signed_mul32(pell_v8 a, pell_v8 b) {
    return (pell_v8)_mm512_maskz_mul_epi32(0xff, (__m512i)a, (__m512i)b);
}

PELL_V8 pell_v8 pell_v8_join_halves(pell_v8 low, pell_v8 high) {
    return (pell_v8)_mm512_mask_shuffle_epi32((__m512i)low, 0xaaaa, (__m512i)high, _MM_PERM_CCAA);
}

PELL_V8 void pell_v8_store_u128(pell_u128 *to, pell_v8 low, pell_v8 high) {
    const pell_v8 first = {0, 8, 1, 9, 2, 10, 3, 11}, second = {4, 12, 5, 13, 6, 14, 7, 15};
    _mm512_storeu_si512(to, _mm512_permutex2var_epi64((__m512i)low, (__m512i)first, (__m512i)high));
    _mm512_storeu_si512(to + 4, _mm512_permutex2var_epi64((__m512i)low, (__m512i)second, (__m512i)high));
}

PELL_V4 pell_v4 pell_v4_splat(uint64_t word) { return (pell_v4)_mm256_set1_epi64x((long long)word); }
PELL_V4 pell_v4 pell_v4_load(const void *from) { return (pell_v4)_mm256_loadu_si256((const __m256i *)from); }
PELL_V4 int pell_v4_any(pell_v4 a) { return !_mm256_testz_si256((__m256i)a, (__m256i)a); }
PELL_V4 void pell_v4_store_u64(void *to, pell_v4 a) { _mm256_storeu_si256((__m256i *)to, (__m256i)a); }

PELL_V4 pell_v4 pell_v4_mul32(pell_v4 a, pell_v4 b) {
    return (pell_v4)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

PELL_V4 pell_v4 pell_v4_signed_mul32(pell_v4 a, pell_v4 b) {
    return (pell_v4)_mm256_mul_epi32((__m256i)a, (__m256i)b);
}

PELL_V4 pell_v4 pell_v4_join_halves(pell_v4 low, pell_v4 high) {
    return (pell_v4)_mm256_blend_epi32((__m256i)low, (__m256i)(high << 32), 0xaa);
}

PELL_V4 void pell_v4_store_u128(pell_u128 *to, pell_v4 low, pell_v4 high) {
    const __m256i even = _mm256_unpacklo_epi64((__m256i)low, (__m256i)high);
    const __m256i odd = _mm256_unpackhi_epi64((__m256i)low, (__m256i)high);
    pell_v4_store_u64(to, (pell_v4)_mm256_permute2x128_si256(even, odd, 0x20));
    pell_v4_store_u64(to + 2, (pell_v4)_mm256_permute2x128_si256(even, odd, 0x31));
}
#else
#define PELL_X86 0
#endif
