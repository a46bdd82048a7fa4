//! The keys of a configuration file, and the entries under them.

use std::collections::HashMap;

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, text};
use serde::Serialize;
use serde_json::Value;
use strum::{Display, VariantArray};
use utoipa::ToSchema;

/// What a configuration file can hold, in the order of an export.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema, Display, VariantArray)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ConfigKind {
    TokenEncryption,
    SigningKeys,
    Scope,
    Idp,
    WebClient,
}

impl ConfigKind {
    /// Every kind.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Its key in the file.
    pub fn key(self) -> &'static str {
        match self {
            Self::TokenEncryption => "token_encryption",
            Self::SigningKeys => "signing_keys",
            Self::Scope => "scopes",
            Self::Idp => "idps",
            Self::WebClient => "web_clients",
        }
    }

    /// The field that identifies an entry. A kind without one is a single object, not a list.
    pub fn id_field(self) -> Option<&'static str> {
        match self {
            Self::TokenEncryption | Self::SigningKeys => None,
            Self::Scope => Some("scope_id"),
            Self::Idp => Some("id"),
            Self::WebClient => Some("client_id"),
        }
    }

    /// The entries of this kind, unless the file does not have its key.
    pub(super) fn entries<'a>(self, root: &'a JsonObject, errors: &mut FieldErrors) -> Option<Vec<Entry<'a>>> {
        let key = self.key();
        let (items, id_field) = match (root.get(key)?, self.id_field()) {
            (Value::Array(items), Some(id_field)) => (items, id_field),
            (value, None) => return Some(vec![Entry { path: key.to_owned(), id: None, value }]),
            // Also for a key with nothing under it: with --prune, a slip of indentation would delete everything.
            (_, Some(_)) => return errors.check(key, Err("Expected a list; write [] for an empty one")),
        };
        let entries: Vec<_> = items.iter().enumerate().map(|(index, value)| Entry::new(key, index, value)).collect();
        let mut first_with_id = HashMap::new();
        for entry in entries.iter().filter(|entry| entry.id.is_some()) {
            let first = *first_with_id.entry(entry.id).or_insert(&entry.path);
            if *first != entry.path {
                entry.add_error(errors, id_field, &format!("{first} has the same id"));
            }
        }
        Some(entries)
    }
}

/// Reports the keys that are no kind's. A key that starts with `x-` is free, as a place for anchors.
pub(super) fn check_keys(root: &JsonObject, errors: &mut FieldErrors) {
    let known = || ConfigKind::ALL.iter().map(|kind| kind.key());
    for key in root.keys().filter(|key| !key.starts_with("x-") && *key != "$schema") {
        if !known().any(|known| known == key) {
            errors.add(text::clip(key, 64), format!("There is no such key; expected {}", text::list(known())));
        }
    }
}

/// One object of the file.
pub(super) struct Entry<'a> {
    path: String,
    pub(super) id: Option<&'a str>,
    value: &'a Value,
}

impl<'a> Entry<'a> {
    pub(super) fn new(key: &str, index: usize, value: &'a Value) -> Self {
        let id_field = ConfigKind::ALL.iter().find(|kind| kind.key() == key).and_then(|kind| kind.id_field());
        let id = id_field.and_then(|field| value.get(field)?.as_str()).map(str::trim);
        Self { path: format!("{key}[{index}]"), id, value }
    }

    /// Reads the entry. Fields that cannot be read are reported and left out, so that the others are still validated.
    pub(super) fn read<T>(
        &self,
        errors: &mut FieldErrors,
        read: impl Fn(JsonObject) -> Result<T, FieldErrors>,
    ) -> Option<T> {
        let mut fields = errors.check(&self.path, self.value.as_object().ok_or("Expected an object"))?.clone();
        loop {
            let unreadable = match read(fields.clone()) {
                Ok(value) => return Some(value),
                Err(unreadable) => unreadable,
            };
            self.add_errors(errors, &unreadable);
            let count = fields.len();
            fields.retain(|field, _| unreadable.get(field).is_none());
            if fields.len() == count {
                return None;
            }
        }
    }

    /// Reports the errors of `result`, or returns its value.
    pub(super) fn check<T>(&self, errors: &mut FieldErrors, result: Result<T, FieldErrors>) -> Option<T> {
        result.map_err(|found| self.add_errors(errors, &found)).ok()
    }

    fn add_errors(&self, errors: &mut FieldErrors, found: &FieldErrors) {
        found.iter().for_each(|(field, message)| self.add_error(errors, field, message));
    }

    pub(super) fn add_error(&self, errors: &mut FieldErrors, field: &str, message: &str) {
        // YAML reads `name: 42` as a number.
        let hint = if message.to_lowercase().ends_with("expected a string") { "; put it in quotes" } else { "" };
        let entry = self.id.map(|id| format!(" (in {})", text::quote(id))).unwrap_or_default();
        errors.add(&format!("{}.{field}", self.path), format!("{message}{hint}{entry}"));
    }
}
