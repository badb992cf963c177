//! Tokens as an expression, by recursive descent. From the loosest binding to the tightest:
//!
//! ```text
//! expression = shift { "&" shift | ("%" | "and" | "shl") cast | "mod" shift | "(" "mod" shift ")"
//!                    | (">>>" | ">>" | "|") "0" }
//! shift      = sum [ "<<" sum ]
//! sum        = product { ("+" | "-") product }
//! product    = cast { ("*" | "/") cast | power }
//! cast       = signed { "as" type }
//! signed     = ("+" | "-" | "~" | "(" type ")") signed | power
//! power      = method [ superscript | "^" signed ]
//! method     = atom { "." name "(" [ expression ] ")" }
//! atom       = number | name | name "(" expression { "," expression } ")" | "(" expression ")"
//! ```

mod atoms;
mod cursor;
mod fold;
mod operators;

pub(super) use cursor::{Head, Parser};
