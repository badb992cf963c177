//! JSON to print: strings, flags, lists, and objects whose fields keep their order.
//!
//! It is written as text from the start. serde_json's `Value` keeps the order only with a hash map,
//! which is slow both to build and to fill for every line.

/// Bytes that hold most objects, so that their text seldom has to move as it grows.
const USUAL_LINE: usize = 128;

/// The text of one JSON value.
pub struct Json(Vec<u8>);

/// An object with these fields, as in `object!("state" => text, "holds" => true)`.
macro_rules! object {
    ($($key:expr => $value:expr),+ $(,)?) => {{
        let mut object = $crate::json::Json::empty_object();
        $(object.add_field($key, &$value);)+
        object
    }};
}
pub(crate) use object;

impl Json {
    pub fn null() -> Self {
        Self("null".into())
    }

    pub fn empty_object() -> Self {
        let mut text = Vec::with_capacity(USUAL_LINE);
        text.extend_from_slice(b"{}");
        Self(text)
    }

    /// Adds a last field to an object that does not have this key yet.
    pub fn add_field(&mut self, key: &str, value: &dyn ToJson) {
        let text = &mut self.0;
        assert_eq!(text.pop(), Some(b'}'), "only an object has fields");
        if text != b"{" {
            text.push(b',');
        }
        key.write(text);
        text.push(b':');
        value.write(text);
        text.push(b'}');
    }
}

/// What can be a field's value. Integers are not: we print them as strings.
pub trait ToJson {
    /// Appends the value's JSON.
    fn write(&self, text: &mut Vec<u8>);
}

impl ToJson for str {
    fn write(&self, text: &mut Vec<u8>) {
        serde_json::to_writer(text, self).expect("a vector takes any write");
    }
}

impl ToJson for String {
    fn write(&self, text: &mut Vec<u8>) {
        self.as_str().write(text);
    }
}

impl ToJson for bool {
    fn write(&self, text: &mut Vec<u8>) {
        text.extend_from_slice(if *self { b"true" } else { b"false" });
    }
}

impl ToJson for Json {
    fn write(&self, text: &mut Vec<u8>) {
        text.extend_from_slice(&self.0);
    }
}

impl<T: ToJson> ToJson for Option<T> {
    fn write(&self, text: &mut Vec<u8>) {
        match self {
            Some(value) => value.write(text),
            None => text.extend_from_slice(b"null"),
        }
    }
}

impl<T: ToJson> ToJson for [T] {
    fn write(&self, text: &mut Vec<u8>) {
        text.push(b'[');
        for (index, item) in self.iter().enumerate() {
            if index > 0 {
                text.push(b',');
            }
            item.write(text);
        }
        text.push(b']');
    }
}

impl<T: ToJson> ToJson for Vec<T> {
    fn write(&self, text: &mut Vec<u8>) {
        self.as_slice().write(text);
    }
}

impl<T: ToJson + ?Sized> ToJson for &T {
    fn write(&self, text: &mut Vec<u8>) {
        T::write(self, text);
    }
}

#[test]
fn fields_keep_their_order_and_text_stays_text() {
    let mut json = object!("z" => "a\"}\\\n", "list" => vec![object!("no" => None::<bool>)]);
    json.add_field("a", &vec![true, false]);
    json.add_field("empty", &Vec::<bool>::new());
    let expected = r#"{"z":"a\"}\\\n","list":[{"no":null}],"a":[true,false],"empty":[]}"#;
    assert_eq!(json.0, expected.as_bytes());
}
