// Java's nextInt(100) from the seed 42, as a plain loop: the peer of `outputs`.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    const uint32_t whole_stretches = 0x80000000u / 100 * 100;
    uint64_t state = 42 ^ 0x5DEECE66D;
    for (long left = count > 1 ? atol(arguments[1]) : 0; left > 0;) {
        state = (state * 0x5DEECE66D + 11) & 0xFFFFFFFFFFFF;
        uint32_t bits = (uint32_t)(state >> 17);
        if (bits < whole_stretches) {
            printf("%u\n", bits % 100);
            left--;
        }
    }
}
