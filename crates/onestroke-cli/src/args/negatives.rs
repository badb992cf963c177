//! Values that start with a hyphen, which clap would take for options.

use std::ffi::OsString;

/// Lets `-x^2` and `-0x10` be values while options still go anywhere. Their hyphen becomes a minus
/// sign, which clap leaves alone and the library reads.
pub fn protect_negatives(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<OsString> = arguments.collect();
    let mut is_file = false;
    for argument in arguments.iter_mut().take_while(|argument| *argument != "--") {
        if let Some(rest) = argument.to_str().and_then(|text| text.strip_prefix('-'))
            && is_negative_value(rest)
            && !is_file
        {
            *argument = format!("−{rest}").into();
        }
        is_file = *argument == "-o" || *argument == "--output";
    }
    arguments
}

/// A text of any characters, as it was before [`protect_negatives`].
pub fn unprotected(argument: &str) -> String {
    argument.strip_prefix('−').map_or_else(|| argument.into(), |rest| format!("-{rest}"))
}

fn is_negative_value(after_hyphen: &str) -> bool {
    match after_hyphen.as_bytes() {
        [] | [b'-' | b'o', ..] | [b'w' | b'n' | b'm', b'=' | b'0'..=b'9', ..] => false,
        [b'x' | b'X'] => true,
        word => !word.iter().all(u8::is_ascii_alphabetic),
    }
}
