//! The three quantities that a search estimates. Each has its own type, so that none passes for another.

use core::cmp::Ordering;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use num_bigint::BigUint;

use crate::call::log2;

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
        pub(crate) struct $name(pub(crate) f64);

        #[allow(dead_code, reason = "not every quantity needs each of these")]
        impl $name {
            pub(crate) const ZERO: Self = Self(0.0);
            pub(crate) const INFINITE: Self = Self(f64::INFINITY);

            pub(crate) fn min(self, other: Self) -> Self {
                Self(self.0.min(other.0))
            }

            pub(crate) fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }

            pub(crate) fn order(self, other: Self) -> Ordering {
                self.0.total_cmp(&other.0)
            }
        }

        operator!($name: Add add + $name => $name);
        operator!($name: Sub sub - $name => $name);
        operator!($name: Mul mul * f64 => $name);
        operator!($name: Div div / f64 => $name);
        operator!($name: Div div / $name => f64);

        impl From<$name> for f64 {
            fn from(quantity: $name) -> Self {
                quantity.0
            }
        }

        impl From<f64> for $name {
            fn from(number: f64) -> Self {
                Self(number)
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
                all.fold(Self::ZERO, Add::add)
            }
        }
    };
}

macro_rules! operator {
    ($left:ident: $name:ident $method:ident $sign:tt $right:ty => $output:ty) => {
        impl $name<$right> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, right: $right) -> $output {
                (self.0 $sign f64::from(right)).into()
            }
        }
    };
}

quantity! {
    /// Estimated nanoseconds of one core.
    Cost
}

quantity! {
    /// The logarithm of a count: of the states that are left, or of those among which a result picks one.
    Bits
}

quantity! {
    /// From 0 to 1.
    Chance
}

operator!(Chance: Mul mul * Chance => Chance);

impl Cost {
    /// The threads that this much work repays.
    pub(crate) fn threads(self) -> usize {
        crate::threads::for_work(self.0)
    }
}

impl Bits {
    pub(crate) fn of(count: &BigUint) -> Self {
        Self(log2(count))
    }

    pub(crate) fn of_count(count: f64) -> Self {
        Self(libm::log2(count))
    }

    pub(crate) fn whole(bits: u32) -> Self {
        Self(bits.into())
    }

    pub(crate) fn count(self) -> f64 {
        libm::exp2(self.0)
    }
}

impl Neg for Bits {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Chance {
    pub(crate) fn opposite(self) -> Self {
        Self(1.0 - self.0)
    }
}

impl Product for Chance {
    fn product<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self(1.0), Mul::mul)
    }
}
