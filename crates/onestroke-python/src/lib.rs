//! `onestroke._native`: the library's front, generator and shuffle, for the Python package to wrap.

mod convert;
mod engine;
mod generator;
mod interrupt;
mod order;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::convert::NoAnswerError;
    #[pymodule_export]
    use crate::engine::{Engine, presets};
    #[pymodule_export]
    use crate::generator::Generator;
    #[pymodule_export]
    use crate::order::Order;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
