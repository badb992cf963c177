//! One line's text: its comment, its quotes, its brackets and its cells.

/// What spreadsheets and data frames write for a lost value, where the shape does not give it away.
const LOST_VALUES: [&str; 21] = [
    "nan",
    "inf",
    "-inf",
    "NA",
    "N/A",
    "<NA>",
    "null",
    "None",
    "#NV",
    "#NB",
    "#YOK",
    "#NA",
    "#ND",
    "#BRAK",
    "#HIÁNYZIK",
    "#NEDOSTUPNÝ",
    "#NENÍ_K_DISPOZICI",
    "#GETTING_DATA",
    "#NUM",
    "#REF",
    "#VALUE",
];

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Whether this is an empty cell, or a spreadsheet's error in any language: `#N/A`, `#WERT!`, `#Н/Д`.
pub fn is_lost(text: &str) -> bool {
    let is_error = text.strip_prefix('#').is_some_and(|rest| {
        let is_word = rest.contains(char::is_alphabetic)
            && !rest.contains(|c: char| c.is_lowercase() || c.is_whitespace());
        is_word && (rest.ends_with(['!', '?']) || rest.contains('/'))
    });
    let is_numbered_error =
        text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok());
    let is_listed = |lost: &&str| {
        if lost.starts_with('#') { *lost == text } else { lost.eq_ignore_ascii_case(text) }
    };
    text.is_empty() || is_error || is_numbered_error || LOST_VALUES.iter().any(is_listed)
}

/// A line without its comment and padding, unless nothing is left but empty columns.
pub fn content(line: &str) -> Option<&str> {
    let line = line.trim_matches(is_padding);
    let is_comment = |&(at, mark): &(usize, &str)| {
        let word =
            line[at..].split(|c: char| is_padding(c) || ",;]".contains(c)).next().unwrap_or("");
        (at == 0 || line[..at].ends_with(is_padding)) && !(mark == "#" && is_lost(word))
    };
    let slashes = line.match_indices("//").find(|&(at, _)| line[..at].trim_end().ends_with(','));
    let comment = line.match_indices('#').find(is_comment).into_iter().chain(slashes).min();
    let text = line[..comment.map_or(line.len(), |(at, _)| at)].trim_end_matches(is_padding);
    // Besides comments: Markdown's fences and rules, and the line with which Excel names its separator.
    let is_markup = ["//", "```", "sep="].iter().any(|start| unquoted(text).starts_with(start))
        || text.contains("--") && text.chars().all(|c| "|-:+ ".contains(c));
    (!without_empty_columns(text).is_empty() && !is_markup).then_some(text)
}

pub fn without_empty_columns(text: &str) -> &str {
    text.trim_end_matches(|c: char| is_padding(c) || c == ',' || c == ';')
}

pub fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_matches(is_padding);
    // Excel keeps a long number whole as ="123", or with a leading apostrophe.
    let quotes = [("\"", "\""), ("'", "'"), ("“", "”"), ("=\"", "\""), ("'", "")];
    let inside =
        quotes.iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    inside.map_or(cell, |inside| inside.trim_matches(is_padding))
}

/// Splits at a separator that is outside double quotes. A space stands for any run of white space.
pub fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (c == separator || separator == ' ' && c.is_whitespace())
    };
    text.split(is_separator).filter(move |cell| separator != ' ' || !cell.is_empty())
}

/// The separator that a line uses; a space if it has no other.
pub fn separator(text: &str) -> char {
    ['\t', ';', ',', '|']
        .into_iter()
        .find(|&separator| split(text, separator).nth(1).is_some())
        .unwrap_or(' ')
}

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

/// Whether these may be one number: `1,234,567`, `1 234`, `1,234.5`, or `0,5` with a decimal comma.
pub fn may_be_one_number(text: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.trim_start_matches(['-', '+', '−']);
    let whole = text
        .split_once('.')
        .filter(|(_, fraction)| is_digits(fraction))
        .map_or(text, |(whole, _)| whole);
    let is_grouped = |separator: &dyn Fn(char) -> bool, most: usize| {
        let groups: Vec<&str> = whole.split(separator).take(most + 1).collect();
        // India groups by two, except at the end.
        let sized =
            |size: usize| groups[1..groups.len() - 1].iter().all(|group| group.len() == size);
        (2..=most).contains(&groups.len())
            && groups.iter().all(|group| is_digits(group) && group.len() <= 3)
            && groups[groups.len() - 1].len() == 3
            && (sized(3) || sized(2) && separator(',') && groups[0].len() <= 2)
    };
    let has_decimal_comma = text.split_once(',').is_some_and(|(whole, fraction)| {
        is_digits(&whole.replace('.', ""))
            && is_digits(fraction.split(['e', 'E']).next().unwrap_or(""))
    });
    has_decimal_comma
        || is_grouped(&|c| c == ',', 200)
        || is_grouped(&|c| c.is_whitespace() && c != '\t', 7)
}

/// Whether some word starts with a digit.
pub fn has_number(text: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '^')
        .any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
}
