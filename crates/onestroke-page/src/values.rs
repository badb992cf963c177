//! The field of results, split into values. The library reads each one.

use crate::reply::{Message, Outcome};

/// Whether the commas may be a number's own, as in `1,234,567`.
fn is_grouped(word: &str) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let (first, rest) = word.trim_start_matches('-').split_once(',').unwrap_or_default();
    let rest = rest.split_once('.').map_or(rest, |(whole, _)| whole);
    (1..=3).contains(&first.len())
        && is_digits(first)
        && rest.split(',').all(|group| group.len() == 3 && is_digits(group))
}

/// Spaces, commas, semicolons and line ends separate values, and brackets may enclose them all. A
/// line with one `=` and no comma or semicolon, among others, is one `CALL=VALUE`.
pub fn split(text: &str) -> Outcome<Vec<&str>> {
    let whole = text.trim_start_matches('\u{feff}');
    let enclosed = |(open, close)| whole.strip_prefix(open)?.strip_suffix(close);
    let inner = [('[', ']'), ('{', '}')].into_iter().find_map(enclosed);
    let list = inner.unwrap_or(whole);
    let is_lone = !list.trim().contains(|c: char| c.is_whitespace() || c == ';');
    let fault = |word: &str, message: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Err(Message::new(message).marking(text, start..start + word.len()))
    };
    let mut values = Vec::new();
    for line in list.lines().map(str::trim) {
        if list.contains('\n') && line.matches('=').count() == 1 && !line.contains([',', ';']) {
            values.push(line);
            continue;
        }
        let mut cells = line.strip_suffix([',', ';']).unwrap_or(line).split([',', ';']);
        if let Some(gap) = cells.find(|cell| !line.is_empty() && cell.trim().is_empty()) {
            return fault(gap, "a value is missing; write _ for a call that was not seen");
        }
        for word in line.split(|c: char| c.is_whitespace() || c == ';') {
            let word = word.trim_matches(',');
            if word.contains(',') && inner.is_none() && (!is_lone || is_grouped(word)) {
                return fault(word, "this may be one number or several; put spaces between values");
            }
            let cells = word.split(',').filter(|cell| !cell.is_empty());
            values.extend(cells.map(|cell| cell.trim_matches('"')));
        }
    }
    if values.is_empty() { Err(Message::new("this is needed")) } else { Ok(values) }
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn lists_as_people_paste_them() {
        for text in
            ["1 2 3", "1,2,3", "[1, 2,\n3,]", "{1;2;3}", "1\r\n\r\n2\n3", r#"["1","2","3"]"#]
        {
            assert_eq!(split(text).unwrap(), ["1", "2", "3"], "{text}");
        }
        assert_eq!(split("\u{feff}[0.5, 0.25]").unwrap(), ["0.5", "0.25"]);
        assert_eq!(split("[1,234,567]").unwrap(), ["1", "234", "567"]);
        assert_eq!(split("x >> 4 = 7\n1..5 _").unwrap(), ["x >> 4 = 7", "1..5", "_"]);
    }

    #[test]
    fn doubtful_lists_are_refused() {
        for text in ["1,234,567", "0,5 0,25", "0,5\n0,25", "0,5;0,25", "1,,2", "1, ,2", "", "[]"] {
            assert!(split(text).is_err(), "{text}");
        }
    }
}
