//! SVG pictures of a map.
//!
//! Each picture is an opaque card, so it reads the same on light and dark pages. Its only text is
//! numbers and the polynomial as we print it, never the text that a user typed.

mod graph;
mod scatter;

use alloc::format;
use alloc::string::{String, ToString};

use super::DynPolynomial;

const MARGIN: i32 = 20;
/// The room above the drawing.
const TITLE_HEIGHT: i32 = 44;
const TITLE_CHARACTERS: usize = 56;
const INK: &str = "#1f2933";
const LINE: &str = "#52606d";
const ACCENT: &str = "#1d4ed8";

/// The polynomial and its modulus; a long one loses its middle.
fn title(f: &DynPolynomial) -> String {
    let mut text = f.to_string();
    if text.len() > TITLE_CHARACTERS {
        let kept = TITLE_CHARACTERS / 2 - 2;
        text.replace_range(kept..text.len() - kept, " … ");
    }
    format!("{text} mod 2^{}", f.width())
}

/// Puts a drawing of this size on a card, under the title.
fn card(f: &DynPolynomial, (width, height): (i32, i32), drawing: &str) -> String {
    let title = title(f);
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
