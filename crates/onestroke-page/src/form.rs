//! A form's fields as values. Reading one also adds it to the matching command line.

use std::collections::BTreeMap;
use std::fmt::{Display, LowerHex};

use onestroke::front::{DynPolynomial, Prng, Watch, parse_integer};
use onestroke::num_bigint::{BigInt, BigUint};

use crate::reply::{Message, Outcome, Reply};
use crate::values;

pub struct Form<'a> {
    fields: BTreeMap<String, String>,
    pub watch: Watch<'a>,
    pub reply: Reply,
}

/// A word as a POSIX shell must get it.
fn quoted(word: &str) -> String {
    match word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.:+/".contains(c)) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

impl<'a> Form<'a> {
    pub fn new(fields: BTreeMap<String, String>, watch: Watch<'a>) -> Self {
        let mut form = Self { fields, watch, reply: Reply::default() };
        form.reply.command = "onestroke".into();
        form.add("", &form.given("task").unwrap_or_default());
        form
    }

    pub fn given(&self, field: &str) -> Option<String> {
        self.fields.get(field).map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// Adds a flag, a word or both to the command line.
    pub fn add(&mut self, flag: &str, word: &str) {
        for part in [flag.into(), quoted(word)].into_iter().filter(|part| !part.is_empty()) {
            self.reply.command += &format!(" {part}");
        }
    }

    pub fn note(&mut self, text: &str) {
        self.reply.notes.push(Message::new(text));
    }

    pub fn is_hex(&self) -> bool {
        self.given("hex").is_some_and(|hex| hex != "0")
    }

    pub fn number(&self, number: &(impl Display + LowerHex)) -> String {
        if self.is_hex() { format!("{number:#x}") } else { number.to_string() }
    }

    /// A report or a polynomial, whose numbers bring their own `0x`.
    pub fn text(&self, value: &(impl Display + LowerHex)) -> String {
        if self.is_hex() { format!("{value:x}") } else { value.to_string() }
    }

    fn required(&mut self, field: &'static str, flag: &str) -> Outcome<String> {
        let text = self.given(field).ok_or(Message::new("this is needed").in_field(field))?;
        self.add(flag, &text);
        Ok(text)
    }

    pub fn integer(&mut self, field: &'static str, flag: &str) -> Outcome<BigInt> {
        let text = self.required(field, flag)?;
        parse_integer(&text).map_err(|error| Message::in_text(error, field, &text))
    }

    /// An integer from 0 to `max`, unless the field is empty.
    pub fn bounded(&mut self, field: &'static str, flag: &str, max: u64) -> Outcome<Option<u64>> {
        if self.given(field).is_none() {
            return Ok(None);
        }
        match u64::try_from(self.integer(field, flag)?) {
            Ok(value) if value <= max => Ok(Some(value)),
            _ => Err(Message::new(format!("this must be from 0 to {max}")).in_field(field)),
        }
    }

    /// A state, which may be written `seed:S`.
    pub fn state(&mut self, prng: &Prng, field: &'static str, flag: &str) -> Outcome<BigInt> {
        let text = self.required(field, flag)?;
        let seed = text.strip_prefix("seed:");
        let digits = seed.unwrap_or(&text);
        let blame = |error| Message::in_text(error, field, digits);
        let value = parse_integer(digits).map_err(blame)?;
        if seed.is_none() {
            return prng.polynomial().eval(&value).map(|_| value).map_err(blame);
        }
        if prng.polynomial().preset().is_none() {
            self.note("only a preset has a rule for seeds, so the seed was taken as the state");
        }
        Ok(prng.state(&value).map_err(blame)?.into())
    }

    pub fn modulus(&mut self) -> Outcome<Option<BigUint>> {
        let width = self.bounded("width", "-w", 16_384)?.map(|width| BigUint::from(1u8) << width);
        if self.given("modulus").is_none() {
            return Ok(width);
        }
        let fault = |text| Err(Message::new(text).in_field("modulus"));
        match BigUint::try_from(self.integer("modulus", "-m")?) {
            Ok(modulus) if width.is_none_or(|width| width == modulus) => Ok(Some(modulus)),
            Ok(_) => fault("the width and the modulus disagree; give one of them"),
            Err(_) => fault("the modulus must be 2 or more"),
        }
    }

    /// The polynomial, with how it was read.
    pub fn generator(&mut self) -> Outcome<Prng> {
        let text = self.required("poly", "")?;
        let modulus = self.modulus()?;
        let f = DynPolynomial::parse_mod(&text, modulus.as_ref(), self.watch)
            .map_err(|error| Message::in_text(error, "poly", &text))?;
        for note in f.notes() {
            let message = Message::new(&note.message).in_field("poly");
            self.reply.notes.push(match note.span.is_empty() {
                true => message,
                false => message.marking(&text, note.span.clone()),
            });
        }
        self.reply.reading = Some(match f.modulus().count_ones() {
            1 => format!("{} mod 2^{}", self.text(&f), f.width()),
            _ => self.text(&f),
        });
        self.reply.about = f.preset().map(|preset| preset.note);
        let prng = Prng::new(f);
        self.reply.calls = prng.call_names();
        Ok(prng)
    }

    /// The generator with the calls of the form, which semicolons separate.
    pub fn with_calls(&mut self, prng: &Prng) -> Outcome<Prng> {
        let text = self.given("call").unwrap_or_default();
        let calls: Vec<&str> =
            text.split(';').map(str::trim).filter(|call| !call.is_empty()).collect();
        for call in &calls {
            self.add("--call", call);
            prng.with_calls(&[call]).map_err(|error| Message::in_text(error, "call", call))?;
        }
        Ok(prng.with_calls(&calls)?)
    }

    pub fn values(&mut self) -> Outcome<Vec<String>> {
        let text = self.given("values").unwrap_or_default();
        let values = values::split(&text).map_err(|message| message.in_field("values"))?;
        values.iter().for_each(|value| self.add("", value));
        Ok(values.into_iter().map(String::from).collect())
    }
}
