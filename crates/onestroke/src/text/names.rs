//! Texts that are a name and no formula: presets, near misses, classes and files.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::syntax::syntax;
use crate::map::Modulus;
use crate::{Error, Preset};

impl Preset {
    pub(crate) fn own_modulus(&self) -> Modulus {
        self.modulus.map_or(Modulus::Width(self.width), |modulus| Modulus::Other(modulus.into()))
    }
}

pub(super) fn preset(name: &str) -> Option<&'static Preset> {
    let is_it = |own: &str| own.eq_ignore_ascii_case(name);
    Preset::every()
        .find(|preset| is_it(preset.name) || preset.aliases.iter().any(|alias| is_it(alias)))
}

fn is_name(part: &str) -> bool {
    part.starts_with(char::is_alphabetic)
        && part.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
}

/// Well-known generators that are no such map, by how their names begin.
const BEYOND_SCOPE: [(&[&str], &str); 5] = [
    (&["mt19937", "mersenne", "twister"], "the Mersenne Twister"),
    (&["xorshift", "xoshiro", "xoroshiro", "xorwow"], "a xorshift"),
    (&["mrg32k3a", "dotnet", "system.random"], "a recurrence of higher order"),
    (&["pcg64"], "PCG64 with its mixer"),
    (&["chacha", "isaac"], "a cipher"),
];

fn beyond_scope(word: &str) -> Option<&'static str> {
    let is_one_word =
        word.len() < 32 && word.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
    let lower = is_one_word.then(|| word.to_ascii_lowercase())?;
    if lower == "glibc" {
        return Some("glibc's default rand, a recurrence of higher order (but see glibc-type0)");
    }
    let is_named = |names: &[&str]| names.iter().any(|name| lower.starts_with(name));
    BEYOND_SCOPE.iter().find(|(names, _)| is_named(names)).map(|&(_, kind)| kind)
}

/// The preset that a whole text names; `None` if it is a formula.
pub(super) fn whole(text: &str) -> Result<Option<&'static Preset>, Error> {
    let word = text.trim();
    if let Some(preset) = preset(word) {
        return Ok(Some(preset));
    }
    let refuse =
        |what: &str, advice: String| Err(syntax(0..text.len(), format!("{what}; {advice}")));
    if let Some(kind) = beyond_scope(word) {
        let advice = "onestroke takes one number that is stepped by one polynomial";
        return refuse(&format!("this names {kind}, which is out of scope"), advice.into());
    }
    // `java` or `nist-qcg2`, as opposed to `x`, `x-x` or `n-1`.
    if word.split('-').all(is_name) && !word.split('-').all(|part| part.eq_ignore_ascii_case("x")) {
        return refuse("a bare word other than x names a preset, and this is none", advice(word));
    }
    let is_path = |c: char| c.is_alphanumeric() || "._-/\\:".contains(c);
    let last = word.rsplit(['.', ':']).next().unwrap_or(word);
    if word.chars().all(is_path) && last.len() < word.len() && is_name(last) && !is_formula(word) {
        return match closest(word) {
            Some(name) => {
                refuse("this is a name, not a polynomial", format!("did you mean {name}?"))
            }
            None => refuse(
                "this is the name of a file or a class, not a polynomial",
                "to read a file, write - < FILE".into(),
            ),
        };
    }
    match (is_numbered(word), closest(word)) {
        (true, Some(name)) => {
            refuse("this looks like a preset's name, and is none", format!("did you mean {name}?"))
        }
        _ => Ok(None),
    }
}

/// `rng.s-rng.s`, or LaTeX's `1.0\cdot`, as opposed to a path.
fn is_formula(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        || word.matches('.').count() > 1 && word.contains('-') && !word.contains(['/', '\\'])
}

/// `pcg-32` or `seed-1`, which may be a name or a difference.
pub(super) fn is_numbered(word: &str) -> bool {
    let Some((name, number)) = word.split_once('-') else { return false };
    is_name(name)
        && name.chars().count() > 2
        && !number.is_empty()
        && number.bytes().all(|c| c.is_ascii_digit())
}

/// The preset that a word comes close to, or has as a part.
fn closest(word: &str) -> Option<&'static str> {
    let typed: Vec<char> = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let names = Preset::every().map(|preset| preset.name);
    let (edits, name) = names.clone().map(|name| (edit_distance(&typed, name), name)).min()?;
    let has = |name: &&str| {
        word.split(|c: char| !c.is_alphanumeric())
            .take(16)
            .any(|part| part.eq_ignore_ascii_case(name))
    };
    (edits <= 2 && 2 * edits <= typed.len() + 1).then_some(name).or(names.clone().find(has))
}

fn advice(word: &str) -> String {
    match closest(word) {
        Some(name) => format!("did you mean {name}?"),
        None => format!(
            "the presets are {}",
            Preset::every().map(|preset| preset.name).collect::<Vec<_>>().join(", ")
        ),
    }
}

/// Levenshtein's distance.
fn edit_distance(a: &[char], b: &str) -> usize {
    let mut row: Vec<usize> = (0..=a.len()).collect();
    for b in b.chars() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (i, &a) in a.iter().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[i] + 1).min(row[i + 1] + 1);
            diagonal = core::mem::replace(&mut row[i + 1], best);
        }
    }
    row[a.len()]
}
