//! What the SVG pictures share: their colours, and the card that they stand on.
//!
//! Each picture is an opaque card, so it reads the same on light and dark pages. Its only text is
//! numbers and the polynomial as we print it, never the text that a user typed.

use alloc::format;
use alloc::string::{String, ToString};

use crate::map::Modulus;

const MARGIN: i32 = 20;
/// The room above the drawing.
const TITLE_HEIGHT: i32 = 44;
const TITLE_CHARACTERS: usize = 56;
const INK: &str = "#1f2933";
pub(super) const LINE: &str = "#52606d";
pub(super) const ACCENT: &str = "#1d4ed8";

/// The polynomial and its modulus.
pub(crate) struct Title(String);

impl Title {
    pub(crate) fn new(terms: String, modulus: &Modulus) -> Self {
        let modulus = shortened(modulus.to_string(), TITLE_CHARACTERS / 2);
        Self(format!("{} mod {modulus}", shortened(terms, TITLE_CHARACTERS)))
    }
}

/// A long text, which must be ASCII, loses its middle.
fn shortened(mut text: String, characters: usize) -> String {
    if text.len() > characters {
        let kept = characters / 2 - 2;
        text.replace_range(kept..text.len() - kept, " … ");
    }
    text
}

/// Puts a drawing of this size on a card, under the title.
pub(super) fn card(Title(title): &Title, (width, height): (i32, i32), drawing: &str) -> String {
    // A monospace character is at most about 0.62 of the font size wide.
    let width = width.max(title.chars().count() as i32 * 87 / 10) + 2 * MARGIN;
    let height = height + TITLE_HEIGHT + MARGIN;
    let (inner_width, inner_height) = (width - 1, height - 1);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13" fill="{INK}">
<title>{title}</title>
<rect x="0.5" y="0.5" width="{inner_width}" height="{inner_height}" rx="8" fill="#ffffff" stroke="#9aa5b1"/>
<text x="{MARGIN}" y="28" font-size="14">{title}</text>
<g transform="translate({MARGIN} {TITLE_HEIGHT})">
{drawing}</g>
</svg>
"##
    )
}
