//! Polynomials as text that Sage, PARI and our own parser read.

use core::fmt;

use crate::{Polynomial, Word};

impl<W: Word> Polynomial<W> {
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, hex: bool) -> fmt::Result {
        if self.coefficients().is_empty() {
            return f.write_str(if hex { "0x0" } else { "0" });
        }
        let terms = self.coefficients().iter().enumerate().rev().filter(|(_, a)| **a != W::NIL);
        for (power, &a) in terms {
            if power < self.degree() {
                f.write_str(" + ")?;
            }
            if power == 0 || a != W::UNIT {
                let times = if power == 0 { "" } else { "*" };
                if hex {
                    write!(f, "{:#x}{times}", a.to_big())?;
                } else {
                    write!(f, "{}{times}", a.to_big())?;
                }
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
