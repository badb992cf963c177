//! Polynomials as text that Sage, PARI and our own parser read.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use crate::{Polynomial, Word};

/// Coefficients, constant first and with no zeros at the end, that print as a polynomial.
pub(crate) struct Terms {
    pub(crate) coefficients: Vec<BigUint>,
    pub(crate) hex: bool,
}

impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.coefficients.is_empty() {
            return f.write_str(if self.hex { "0x0" } else { "0" });
        }
        let terms = self.coefficients.iter().enumerate().rev().filter(|(_, a)| a.bits() > 0);
        for (power, a) in terms {
            if power + 1 < self.coefficients.len() {
                f.write_str(" + ")?;
            }
            if power == 0 || a.bits() > 1 {
                let times = if power == 0 { "" } else { "*" };
                if self.hex { write!(f, "{a:#x}{times}")? } else { write!(f, "{a}{times}")? }
            }
            match power {
                0 => {}
                1 => f.write_str("x")?,
                _ => write!(f, "x^{power}")?,
            }
        }
        Ok(())
    }
}

impl<W: Word> Polynomial<W> {
    fn write(&self, f: &mut fmt::Formatter<'_>, hex: bool) -> fmt::Result {
        let coefficients = self.coefficients().iter().map(|a| a.to_big()).collect();
        write!(f, "{}", Terms { coefficients, hex })
    }
}

impl<W: Word> fmt::Display for Polynomial<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}

/// Writes the coefficients in hexadecimal, always with `0x` so that the text reads back.
impl<W: Word> fmt::LowerHex for Polynomial<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}
