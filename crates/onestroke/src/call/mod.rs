//! A call: how a program turns states into one result.
//!
//! It is a typed tree, listed in the order in which it is worked out. Its integers have no bounds
//! and never overflow. Where a language would wrap one, the tree says so with a mask, so whoever
//! reads a call needs to know nothing of C or Java.

mod block;
mod bounds;
mod builder;
mod compiled;
mod exact;
mod interval;
mod node;
mod normal;
mod player;
mod quotient;
mod registers;
mod value;

pub(crate) use block::{BLOCK, Block};
pub(crate) use builder::{Builder, Built, MAX_BITS};
pub(crate) use compiled::{Call, Gives, RedrawPoint};
pub(crate) use interval::{Interval, log2, two_to};
pub(crate) use node::{Bounds, Id, IntegerOp, Node, Op, Precision, RealFunction, RealOp, Test};
pub(crate) use player::{MOST_REDRAWS, Player, Stepper};
pub(crate) use quotient::quotient;
pub(crate) use registers::Number;
pub use value::Value;
