"""Expands every family of a period with FLINT, and prints a0, F, C and H a line each.

Usage: expand.py print|quiet sqrt|omega PARITY...
The parities come from the command line, so that listing them costs this side nothing.
"""

import os
import sys

import flint


def main(prints: bool, is_omega: bool, parities: list[str]) -> None:
    flint.ctx.threads = os.cpu_count()
    length = len(parities[0])
    names = [f"t{i}" for i in range((length + 1) // 2 + 1)]
    # FLINT is three times as fast in this order as in ours.
    ring = flint.fmpz_mpoly_ctx.get(names, "lex")
    t = ring.gens()
    sign = (-1) ** length
    for parity in parities:
        p, p_before, q, q_before = (ring.constant(c) for c in (0, 1, 1, 0))
        for i, bit in enumerate(parity):
            a = 2 * t[1 + min(i, length - 1 - i)] + (1 if bit == "1" else 2)
            p, p_before, q, q_before = a * p + p_before, p, a * q + q_before, q
        if is_omega:
            b = sign * (p_before * p) + (2 * t[0] + 1) * q
            f = b * b + 4 * ((2 * t[0] + 1) * p + sign * p_before * p_before)
            a0, c = (b + 1) / 2, b * q + 2 * p
        else:
            a0 = sign * (p_before * p) / 2 + t[0] * q
            f, c = a0 * a0 + 2 * t[0] * p + sign * p_before * p_before, a0 * q + p
        for polynomial in (a0, f, c, q):
            if prints:
                print(polynomial)


main(sys.argv[1] == "print", sys.argv[2] == "omega", sys.argv[3:])
