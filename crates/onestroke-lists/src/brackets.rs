//! Where a list in brackets starts and ends, in the spellings of many languages.

use crate::cells::is_padding;

/// What follows the bracket that opens a list, and the bracket that will close it. The bracket may
/// follow a name: `x = [`, `int s[] = {`, `"states": [`, `array([`, `vec![` or `c(`.
pub fn opening(text: &str) -> Option<(&str, char)> {
    let opens = |(at, bracket): (usize, &str)| {
        let (before, after) = (text[..at].trim_end(), text[at + 1..].trim_start());
        let is_named = before.ends_with(['=', ':', '(', '!', '&', ']'])
            || before.ends_with("<-")
            || before.ends_with('c') && bracket == "(";
        let starts_list = after.is_empty()
            || !after.starts_with(['[', ']', '{']) && !after.split(',').next()?.contains("\":");
        let closer = match bracket {
            "[" => ']',
            "{" => '}',
            _ => ')',
        };
        ((before.is_empty() || is_named && !before.contains(',')) && starts_list)
            .then_some((after, closer))
    };
    let is_empty = ["[]", "{}", "()"].contains(&text);
    text.match_indices(['[', '{', '('])
        .take(8)
        .find_map(opens)
        .or(is_empty.then(|| (&text[1..], text.chars().last().unwrap_or(']'))))
}

/// The text before the bracket that closes a list, and the text after it if it is there.
pub fn closing(text: &str, closer: char) -> (&str, Option<&str>) {
    let mut depth = 0usize;
    let closes = |c: char| {
        let is_last = depth == 0 && c == closer;
        depth =
            (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        is_last
    };
    text.find(closes).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

/// Whether this may follow the end of a list: `;`, more brackets, or NumPy's `, dtype=uint64)`.
pub fn is_trailer(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| is_padding(c) || ",;)}".contains(c));
    rest.is_empty() || rest.strip_prefix("dtype=").is_some_and(|rest| !rest.contains([',', '[']))
}
