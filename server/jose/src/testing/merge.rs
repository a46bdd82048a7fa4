//! Changing some members of a JSON object.

use serde_json::Value;

/// `base` with the members of `changes`, and without those that are `null`.
pub fn merged(mut base: Value, changes: &Value) -> Value {
    let members = base.as_object_mut().expect("an object");
    members.extend(changes.as_object().expect("an object").clone());
    members.retain(|_, value| !value.is_null());
    base
}
