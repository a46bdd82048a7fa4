//! How two versions of an object differ, for the activity log and for the diff of a configuration file.

use serde::Serialize;
use serde_json::{Map, Value, json};
use utoipa::ToSchema;

/// The `details` of an event about the thing called `name`: `{"name", "changes": {FIELD: {"before", "after"}}}`.
/// `before` or `after` is `null` for a thing that was created or deleted. Of `secrets`, only the fact of the change
/// is told, as `{"secret": true}`.
pub(crate) fn change_details(name: &str, before: &Value, after: &Value, secrets: &[&str]) -> Value {
    let describe = |change| match change {
        FieldChange::Value { field, before, after } => (field, json!({ "before": before, "after": after })),
        FieldChange::Secret { field } => (field, json!({ "secret": true })),
    };
    let changes: Map<_, _> = field_changes(before, after, secrets).into_iter().map(describe).collect();
    json!({ "name": name, "changes": changes })
}

/// A field that a change sets. Nested fields are joined with a dot.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum FieldChange {
    Value {
        field: String,
        before: Value,
        after: Value,
    },
    /// Its values are never shown.
    Secret {
        field: String,
    },
}

impl FieldChange {
    /// The name of the field.
    pub fn field(&self) -> &str {
        match self {
            Self::Value { field, .. } | Self::Secret { field } => field,
        }
    }
}

/// The fields that differ, and then `secrets`.
pub(crate) fn field_changes(before: &Value, after: &Value, secrets: &[&str]) -> Vec<FieldChange> {
    let mut changes = Vec::new();
    compare("", before, after, &mut changes);
    changes.extend(secrets.iter().map(|field| FieldChange::Secret { field: (*field).to_owned() }));
    changes
}

fn compare(path: &str, before: &Value, after: &Value, changes: &mut Vec<FieldChange>) {
    if before.is_object() || after.is_object() {
        let [old, new] = [before, after].map(|value| value.as_object().into_iter().flat_map(Map::keys));
        for field in new.chain(old.filter(|field| after.get(field).is_none())) {
            let path = if path.is_empty() { field.clone() } else { format!("{path}.{field}") };
            compare(&path, &before[field], &after[field], changes);
        }
    } else if before != after {
        changes.push(FieldChange::Value { field: path.to_owned(), before: before.clone(), after: after.clone() });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_changed_is_described() {
        let before = json!({"same": 1, "gone": 2, "nested": {"field": [1]}});
        let after = json!({"same": 1, "nested": {"field": [2]}});
        let changes = json!({
            "nested.field": {"before": [1], "after": [2]},
            "gone": {"before": 2, "after": null},
            "password": {"secret": true},
        });
        assert_eq!(change_details("A", &before, &after, &["password"]), json!({"name": "A", "changes": changes}));
    }
}
