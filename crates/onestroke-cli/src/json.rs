//! A JSON object whose fields keep their order.

use serde::{Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};

#[derive(Default)]
pub struct Json(Vec<(&'static str, Box<RawValue>)>);

/// An object with these fields, as in `object!("state" => text, "holds" => true)`. A value of `()`
/// is null. Integers are given as strings, since JSON's readers round them.
macro_rules! object {
    ($($key:expr => $value:expr),+ $(,)?) => {{
        let mut object = $crate::json::Json::default();
        $(object.add_field($key, &$value);)+
        object
    }};
}
pub(crate) use object;

impl Json {
    pub fn add_field(&mut self, key: &'static str, value: &impl Serialize) {
        self.0.push((key, to_raw_value(value).expect("every key is a string")));
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
