//! What is wrong with a form or a JSON body, field by field.

use std::{collections::BTreeMap, fmt};

use serde::Serialize;

/// One message for each field that is invalid. Fields have their JSON names; nested ones are joined with a dot.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct FieldErrors(BTreeMap<String, String>);

impl FieldErrors {
    /// A single error.
    pub fn of(field: &str, message: impl fmt::Display) -> Self {
        let mut errors = Self::default();
        errors.add(field, message);
        errors
    }

    /// Records an error, unless the field has one already.
    pub fn add(&mut self, field: &str, message: impl fmt::Display) {
        self.0.entry(field.to_owned()).or_insert_with(|| message.to_string());
    }

    /// Records the error of `result`, or returns its value.
    pub fn check<T>(&mut self, field: &str, result: Result<T, impl fmt::Display>) -> Option<T> {
        result.map_err(|message| self.add(field, message)).ok()
    }

    /// Adds the errors of `other` for the fields that have none yet.
    pub fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(field, message)| self.add(&field, message));
    }

    /// The same messages, with each field of a pair in `names` under the pair's other name.
    pub fn renamed(&self, names: &[(&str, &str)]) -> Self {
        let new_name = |field| names.iter().find(|(old, _)| *old == field).map_or(field, |(_, new)| *new);
        Self(self.iter().map(|(field, message)| (new_name(field).to_owned(), message.to_owned())).collect())
    }

    /// The message for `field`.
    pub fn get(&self, field: &str) -> Option<&str> {
        self.0.get(field).map(String::as_str)
    }

    /// Each field with its message.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(field, message)| (field.as_str(), message.as_str()))
    }

    /// Whether nothing is wrong.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `value`, if nothing is wrong.
    pub fn or<T>(self, value: T) -> Result<T, Self> {
        if self.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl fmt::Display for FieldErrors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentences: Vec<String> = self.iter().map(|(field, message)| format!("{field}: {message}")).collect();
        formatter.write_str(&sentences.join(". "))
    }
}

impl std::error::Error for FieldErrors {}
