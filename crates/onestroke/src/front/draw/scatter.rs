//! Successive states as points, where a generator's lattice shows.

use alloc::format;
use alloc::string::String;

use num_bigint::BigInt;

use super::{ACCENT, LINE, card};
use crate::Error;
use crate::error::out_of_range;
use crate::front::limits::MAX_SCATTER_POINTS;
use crate::front::{DynPolynomial, Watch};

const SIDE: u32 = 512;
/// The room for the labels, left of the square and below it.
const LEFT: u32 = 68;
const BELOW: u32 = 24;

impl DynPolynomial {
    /// An SVG picture of (x, f(x)) for `points` successive states from `from`; 100,000 at most.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Watch};
    ///
    /// let java = DynPolynomial::parse("java", None, Watch::SILENT)?;
    /// let svg = java.draw_scatter(&1.into(), 500, Watch::SILENT)?;
    /// assert_eq!(svg.matches("h0").count(), 500);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn draw_scatter(
        &self,
        from: &BigInt,
        points: usize,
        watch: Watch<'_>,
    ) -> Result<String, Error> {
        if !(1..=MAX_SCATTER_POINTS).contains(&points) {
            return Err(out_of_range!(
                "a scatter picture has from 1 to {MAX_SCATTER_POINTS} points"
            ));
        }
        let width = self.width();
        let mut states = self.sequence(from, &0.into(), &1.into(), points as u128 + 1, watch)?;
        let (mut path, mut previous, mut done) = (String::new(), None, 0);
        while let Some(state) = states.next_state(watch)? {
            watch.tick(done, points + 1)?;
            // The middle of the state's cell, in tenths of a pixel.
            let tenths = ((2u8 * state + 1u8) * (10 * SIDE)) >> (width + 1);
            let place = f64::from(tenths.iter_u32_digits().next().unwrap_or(0)) / 10.0;
            if let Some(x) = previous.replace(place) {
                let separator = if done % 8 == 0 { "\n" } else { "" };
                path += &format!("M{x:.1} {:.1}h0{separator}", f64::from(SIDE) - place);
            }
            done += 1;
        }
        let dot = match points.min(1 << width.min(20)) {
            ..=256 => 5.0,
            257..=8192 => 2.5,
            _ => 1.2,
        };
        let (middle, under) = (SIDE / 2, SIDE + BELOW - 4);
        let drawing = format!(
            r#"<g transform="translate({LEFT} 0)">
<rect width="{SIDE}" height="{SIDE}" fill="none" stroke="{LINE}"/>
<path stroke="{ACCENT}" stroke-width="{dot}" stroke-linecap="round" d="{path}"/>
<text y="{under}">0</text>
<text x="{middle}" y="{under}" text-anchor="middle">x</text>
<g text-anchor="end">
<text x="{SIDE}" y="{under}">2^{width}</text>
<text x="-8" y="10">2^{width}</text>
<text x="-8" y="{middle}">f(x)</text>
<text x="-8" y="{SIDE}">0</text>
</g>
</g>
"#
        );
        Ok(card(self, ((LEFT + SIDE) as i32, (SIDE + BELOW) as i32), &drawing))
    }
}
