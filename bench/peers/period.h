/* The plain recurrence. With SCALE 1 it expands the root of D, and with SCALE 2 it expands (1 + that)/2. */
#include <stdint.h>

/* The period for D = root^2 + SCALE*v, or 0 as soon as that is known to be above `longest`. */
static inline int period_of(uint32_t root, uint32_t v, int longest) {
    uint32_t m = root, v_before = SCALE;
    int steps = 1;
    for (; v != SCALE && steps < longest; steps++) {
        const uint32_t a = (root + m) / v, m_next = a * v - m, v_next = v_before + a * (m - m_next);
        m = m_next, v_before = v, v = v_next;
    }
    return v == SCALE ? steps : 0;
}
