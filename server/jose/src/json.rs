//! JSON objects with limited nesting and no duplicate members (RFC 7515 section 4).

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::map::Entry;

use crate::format_error::FormatError;
use crate::limits::MAX_JSON_DEPTH;

/// A JSON object, with its members in their original order.
pub type JsonObject = serde_json::Map<String, Value>;

/// Parses a JSON object by the rules that hold for a JWS header and payload.
pub fn parse_json_object(json: &[u8]) -> Result<JsonObject, FormatError> {
    parse_object(json, "value")
}

/// Parses the object that errors call `part`.
pub(crate) fn parse_object(json: &[u8], part: &'static str) -> Result<JsonObject, FormatError> {
    let error_cell = Cell::new(None);
    let mut deserializer = serde_json::Deserializer::from_slice(json);
    let parsed = StrictVisitor { part, level: 1, error_cell: &error_cell }.deserialize(&mut deserializer);
    match parsed.and_then(|value| deserializer.end().map(|()| value)) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(other) => Err(FormatError::NotAnObject { part, actual: type_name(&other) }),
        Err(error) => Err(error_cell.take().unwrap_or_else(|| FormatError::NotJson { part, cause: error.to_string() })),
    }
}

pub(crate) fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::String(_) => "a string",
        Value::Array(_) => "an array",
        Value::Object(_) => "an object",
    }
}

#[derive(Clone, Copy)]
struct StrictVisitor<'a> {
    part: &'static str,
    level: usize,
    /// Serde's errors carry only text, so the typed error is kept here.
    error_cell: &'a Cell<Option<FormatError>>,
}

impl StrictVisitor<'_> {
    fn descend<E: de::Error>(self) -> Result<Self, E> {
        if self.level > MAX_JSON_DEPTH {
            return Err(self.fail(FormatError::TooDeep { part: self.part }));
        }
        Ok(Self { level: self.level + 1, ..self })
    }

    fn fail<E: de::Error>(self, reason: FormatError) -> E {
        let error = E::custom(&reason);
        self.error_cell.set(Some(reason));
        error
    }
}

impl<'de> DeserializeSeed<'de> for StrictVisitor<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for StrictVisitor<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let inner = self.descend()?;
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let inner = self.descend()?;
        let mut object = JsonObject::new();
        while let Some(name) = access.next_key::<String>()? {
            match object.entry(name) {
                Entry::Vacant(entry) => entry.insert(access.next_value_seed(inner)?),
                Entry::Occupied(taken) => {
                    let name = taken.key().as_str().into();
                    return Err(self.fail(FormatError::DuplicateMember { part: self.part, name }));
                }
            };
        }
        Ok(Value::Object(object))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_of_value_is_read() {
        let json = br#"{"a":[null,true,-1,18446744073709551615,1.5,"\u00e9"],"b":{"a":{}}}"#;
        assert_eq!(parse_json_object(json).unwrap(), serde_json::from_slice::<JsonObject>(json).unwrap());
    }

    #[test]
    fn nesting_stops_after_32_levels() {
        for (open, close) in [("[", "]"), ("{\"a\":", "}")] {
            let nested = |levels: usize| format!("{{\"a\":{}1{}}}", open.repeat(levels - 1), close.repeat(levels - 1));
            assert!(parse_json_object(nested(32).as_bytes()).is_ok());
            for levels in [33, 10_000] {
                assert_eq!(parse_json_object(nested(levels).as_bytes()), Err(FormatError::TooDeep { part: "value" }));
            }
        }
    }

    #[test]
    fn a_repeated_member_is_refused_at_any_level_and_in_any_spelling() {
        for json in [r#"{"a":1,"a":1}"#, r#"{"a":1,"\u0061":2}"#, r#"{"b":[{"a":1,"a":2}]}"#] {
            let expected = FormatError::DuplicateMember { part: "value", name: "a".into() };
            assert_eq!(parse_json_object(json.as_bytes()), Err(expected));
        }
    }

    #[test]
    fn only_one_whole_object_is_accepted() {
        assert_eq!(parse_json_object(b"[]"), Err(FormatError::NotAnObject { part: "value", actual: "an array" }));
        for json in [&b""[..], b"{}{}", b"{\"a\":", b"{\"a\":\"\xff\"}", b"{\"a\":1e999}"] {
            assert!(matches!(parse_json_object(json), Err(FormatError::NotJson { .. })));
        }
    }
}
