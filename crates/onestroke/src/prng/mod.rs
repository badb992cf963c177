//! Other people's generators: presets, seeds, calls, and the way back from results to a state.

pub(crate) mod presets;

macro_rules! with_front {
    ($($item:item)*) => { $(#[cfg(feature = "front")] $item)* };
}

with_front! {
    pub(crate) mod call;
    mod clue;
    pub(crate) mod diagnose;
    pub(crate) mod find;
    pub(crate) mod identify;
    pub(crate) mod named;
    pub(crate) mod real;
    pub(crate) mod recover;
    mod scan;
    pub(crate) mod script;
    pub(crate) mod seed;
    pub(crate) mod spectral;
}

#[cfg(all(test, feature = "front"))]
mod tests;
