//! Templates, which are text with a few marks in it.
//!
//! ```text
//! ${key}                 a text
//! ${flag?yes|no}         one of two; either may hold marks, and `|no` may be left out
//! @if flag               lines to keep, with `!flag`, `@elif`, `@else` and `@end`
//! @each list:line        the line for each text of a list, which is ${item}, at ${place} from 1
//! ```

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// What fills a template. A flag that was not set is false.
#[derive(Default)]
pub(super) struct Fields {
    texts: BTreeMap<&'static str, String>,
    lists: BTreeMap<&'static str, Vec<String>>,
    flags: Vec<&'static str>,
}

/// An `@if` that has not yet ended.
struct Choice {
    is_kept: bool,
    was_taken: bool,
}

impl Fields {
    pub(super) fn text(&mut self, key: &'static str, text: impl ToString) {
        self.texts.insert(key, text.to_string());
    }

    pub(super) fn list(&mut self, key: &'static str, items: Vec<String>) {
        self.lists.insert(key, items);
    }

    pub(super) fn flag(&mut self, key: &'static str, is_set: bool) {
        self.flags.extend(is_set.then_some(key));
    }

    fn holds(&self, condition: &str) -> bool {
        self.flags.contains(&condition.trim_start_matches('!')) != condition.starts_with('!')
    }

    /// # Panics
    ///
    /// If the template asks for a text or a list that was not set.
    pub(super) fn fill(mut self, template: &str) -> String {
        let mut out = String::new();
        let mut choices = Vec::<Choice>::new();
        for line in template.lines() {
            let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
            match word {
                "@if" => {
                    choices.push(Choice { is_kept: self.holds(rest), was_taken: self.holds(rest) })
                }
                "@elif" | "@else" => {
                    let choice = choices.last_mut().expect("an @if came before");
                    choice.is_kept = !choice.was_taken && (word == "@else" || self.holds(rest));
                    choice.was_taken |= choice.is_kept;
                }
                "@end" => drop(choices.pop()),
                _ if choices.iter().any(|choice| !choice.is_kept) => {}
                "@each" => self.repeat(rest, &mut out),
                _ => self.add_line(line, &mut out),
            }
        }
        out
    }

    fn repeat(&mut self, list_and_line: &str, out: &mut String) {
        let (list, line) = list_and_line.split_once(':').expect("a colon follows a list's name");
        for (item, place) in
            self.lists.remove(list).expect("a list is set, and used once").into_iter().zip(1..)
        {
            self.texts.extend([("item", item), ("place", usize::to_string(&place))]);
            self.add_line(line, out);
        }
    }

    fn add_line(&self, line: &str, out: &mut String) {
        self.add(line, out);
        out.push('\n');
    }

    fn add(&self, mut text: &str, out: &mut String) {
        while let Some((before, rest)) = text.split_once("${") {
            let (mark, after) = split_outside_braces(rest, '}');
            *out += before;
            match mark.split_once('?').map(|(flag, both)| (flag, split_outside_braces(both, '|'))) {
                Some((flag, (yes, no))) => self.add(if self.holds(flag) { yes } else { no }, out),
                None => *out += &self.texts[mark],
            }
            text = after;
        }
        *out += text;
    }
}

/// The text before the first `sign` that no brace encloses, and the text after it.
fn split_outside_braces(text: &str, sign: char) -> (&str, &str) {
    let mut depth = 0;
    let is_the_sign = |c: char| {
        let is_outside = depth == 0;
        depth += i32::from(c == '{') - i32::from(c == '}');
        is_outside && c == sign
    };
    text.split_once(is_the_sign).unwrap_or((text, ""))
}
