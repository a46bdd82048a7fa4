//! JSON merge patches (RFC 7386) whose errors name the field.

use jargate_jose::JsonObject;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

use crate::{FieldErrors, text::clip};

const MESSAGE_BYTES: usize = 200;

/// Applies `patch` to `current`. An absent field stays, and `null` gives a field its default.
///
/// `T` must have `#[serde(default, deny_unknown_fields)]` and serialize all of its fields.
pub fn merge_patch<T: Serialize + DeserializeOwned + Clone>(current: &T, patch: JsonObject) -> Result<T, FieldErrors> {
    let known = json!(current);
    if patch.keys().all(|field| known.get(field).is_some())
        && let Ok(patched) = T::deserialize(merge(known.clone(), patch.clone().into()))
    {
        return Ok(patched);
    }
    // One field at a time, to find each that is at fault.
    let (mut patched, mut errors) = (current.clone(), FieldErrors::default());
    for (field, value) in patch {
        if known.get(&field).is_none() {
            errors.add(clip(&field, MESSAGE_BYTES), "There is no such field");
            continue;
        }
        match T::deserialize(merge(json!(patched), json!({ &field: value }))) {
            Ok(next) => patched = next,
            Err(error) => errors.add(&field, clip(&in_plain_words(&error), MESSAGE_BYTES)),
        }
    }
    errors.or(patched)
}

/// Serde names Rust's types.
fn in_plain_words(error: &serde_json::Error) -> String {
    let words = [("u32", "a whole number"), ("a sequence", "a list"), ("a boolean", "true or false")];
    words.iter().fold(error.to_string(), |message, (serde, plain)| {
        message.replace(&format!("expected {serde}"), &format!("expected {plain}"))
    })
}

fn merge(target: Value, patch: Value) -> Value {
    let Value::Object(changes) = patch else { return patch };
    let mut members = if let Value::Object(members) = target { members } else { JsonObject::new() };
    for (name, change) in changes {
        let old = members.remove(&name).unwrap_or_default();
        if !change.is_null() {
            members.insert(name, merge(old, change));
        }
    }
    Value::Object(members)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Client;

    fn patched(client: &Client, patch: Value) -> Result<Client, FieldErrors> {
        merge_patch(client, patch.as_object().unwrap().clone())
    }

    #[test]
    fn absent_fields_stay_and_null_clears() {
        let first = json!({"name": "A", "jwks_uri": "https://a.example", "access_token_expires_in": 5});
        let client = patched(&Client::default(), first).unwrap();
        let client = patched(&client, json!({"jwks_uri": null, "access_token_expires_in": null})).unwrap();
        assert_eq!(client, Client { name: "A".into(), ..Client::default() });
    }

    #[test]
    fn nested_fields_merge() {
        let client = patched(&Client::default(), json!({"open_id_connect": {"expiration_time_seconds": 5}})).unwrap();
        let client = patched(&client, json!({"open_id_connect": {"post_logout_redirect_url": "x"}})).unwrap();
        assert_eq!(client.open_id_connect.expiration_time_seconds, 5);
    }

    #[test]
    fn a_wrong_type_is_explained_in_plain_words() {
        let errors = patched(&Client::default(), json!({"access_token_expires_in": "600"})).unwrap_err();
        assert_eq!(
            errors.get("access_token_expires_in"),
            Some(r#"invalid type: string "600", expected a whole number"#)
        );
    }

    #[test]
    fn every_bad_field_is_named() {
        let patch = json!({"requires_jar": null, "enabled": "yes", "open_id_connect": {"typo": 1}, "name": "A"});
        let errors = patched(&Client::default(), patch).unwrap_err();
        let fields: Vec<_> = errors.iter().map(|(field, _)| field).collect();
        assert_eq!(fields, ["enabled", "open_id_connect", "requires_jar"]);
        assert!(errors.get("open_id_connect").unwrap().contains("typo"));
    }
}
