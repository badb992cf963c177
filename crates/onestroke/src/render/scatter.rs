//! Successive states as points, where a generator's lattice shows.

use alloc::format;
use alloc::string::String;

use num_bigint::BigUint;

use super::card::{ACCENT, LINE, Title, card};
use crate::map::Modulus;

const SIDE: u32 = 512;
/// The room for the labels, left of the square and below it.
const LEFT: u32 = 68;
const BELOW: u32 = 24;

/// A picture of each state against the next.
pub(crate) struct Scatter {
    modulus: Modulus,
    twice_modulus: BigUint,
    path: String,
    previous: Option<f64>,
    states: usize,
}

impl Scatter {
    pub(crate) fn new(modulus: &Modulus) -> Self {
        let (twice_modulus, modulus) = (2u8 * modulus.value(), modulus.clone());
        Self { modulus, twice_modulus, path: String::new(), previous: None, states: 0 }
    }

    pub(crate) fn states(&self) -> usize {
        self.states
    }

    pub(crate) fn push(&mut self, state: BigUint) {
        // The middle of the state's cell, in tenths of a pixel.
        let tenths = (2u8 * state + 1u8) * (10 * SIDE) / &self.twice_modulus;
        let place = f64::from(tenths.iter_u32_digits().next().unwrap_or(0)) / 10.0;
        if let Some(x) = self.previous.replace(place) {
            let separator = if self.states.is_multiple_of(8) { "\n" } else { "" };
            self.path += &format!("M{x:.1} {:.1}h0{separator}", f64::from(SIDE) - place);
        }
        self.states += 1;
    }

    pub(crate) fn finish(self, title: &Title) -> String {
        let Self { modulus, path, states, .. } = self;
        // The label has room for seven characters, and the title shows the rest.
        let end = Some(format!("{modulus}")).filter(|end| end.len() <= 7).unwrap_or("M".into());
        let dot = match (states - 1).min(1 << modulus.width().min(20)) {
            ..=256 => 5.0,
            257..=8192 => 2.5,
            _ => 1.2,
        };
        let middle = SIDE / 2;
        let under = SIDE + BELOW - 4;
        let drawing = format!(
            r#"<g transform="translate({LEFT} 0)">
<rect width="{SIDE}" height="{SIDE}" fill="none" stroke="{LINE}"/>
<path stroke="{ACCENT}" stroke-width="{dot}" stroke-linecap="round" d="{path}"/>
<text y="{under}">0</text>
<text x="{middle}" y="{under}" text-anchor="middle">x</text>
<g text-anchor="end">
<text x="{SIDE}" y="{under}">{end}</text>
<text x="-8" y="10">{end}</text>
<text x="-8" y="{middle}">f(x)</text>
<text x="-8" y="{SIDE}">0</text>
</g>
</g>
"#
        );
        card(title, ((LEFT + SIDE) as i32, (SIDE + BELOW) as i32), &drawing)
    }
}
