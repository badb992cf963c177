//! Solving 2z² + z = y: a table gives the low bits, and Newton's iteration the rest.

use crate::word::Arithmetic;

const TABLE_BITS: u32 = 10;
const SIZE: usize = 1 << TABLE_BITS;

/// For each y: z, and the inverse of the slope 4z + 1.
static START: [[u16; 2]; SIZE] = {
    let mut table = [[0; 2]; SIZE];
    let mut z = 0;
    while z < SIZE {
        // 1/(1 + u) = (1 − u)(1 + u²)(1 + u⁴) mod u⁸, and u⁸ is 0 in 16 bits.
        let u = 4 * z as u16;
        let inverse = 1u16.wrapping_sub(u).wrapping_mul(u.wrapping_pow(2) + 1);
        table[(2 * z * z + z) % SIZE] = [z as u16, inverse.wrapping_mul(u.wrapping_pow(4) + 1)];
        z += 1;
    }
    table
};

/// The solution, right in its low `bits` bits.
#[inline(always)]
pub(super) fn solve(y: u64, bits: u32) -> u64 {
    let [mut z, mut inverse] = START[y as usize % SIZE].map(u64::from);
    let mut known = TABLE_BITS;
    while known < bits {
        z = z.minus(z.times(z.plus(z).plus(1)).minus(y).times(inverse));
        inverse = inverse.times(2.minus(z.times(4).plus(1).times(inverse)));
        // The error was divisible by 2^known, and what is left of it is twice its square.
        known = 2 * known + 1;
    }
    z
}
