//! What the scope form holds.

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, Scope};
use serde::Deserialize;
use serde_json::json;

use crate::console::merge;

pub(super) const ENGLISH: &str = "en";
pub(super) const DUTCH: &str = "nl";

/// The fields have the names under which the service reports their errors.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Draft {
    pub(super) scope_id: String,
    #[serde(rename = "descriptions.en")]
    pub(super) english: String,
    #[serde(rename = "descriptions.nl")]
    pub(super) dutch: String,
    /// What `english` and `dutch` held when the form was opened.
    pub(super) seen_english: String,
    pub(super) seen_dutch: String,
}

/// The name of the field for the description in `language`.
pub(super) fn field(language: &str) -> String {
    format!("descriptions.{language}")
}

impl Draft {
    pub(super) fn of(scope: &Scope) -> Self {
        let [english, dutch] = [ENGLISH, DUTCH].map(|tag| scope.descriptions.get(tag).cloned().unwrap_or_default());
        Self {
            scope_id: scope.scope_id.clone(),
            seen_english: english.clone(),
            seen_dutch: dutch.clone(),
            english,
            dutch,
        }
    }

    pub(super) fn to_scope(&self) -> Scope {
        let descriptions = [(ENGLISH, &self.english), (DUTCH, &self.dutch)];
        let descriptions = descriptions.map(|(tag, text)| (tag.to_owned(), text.clone())).into();
        Scope { scope_id: self.scope_id.clone(), descriptions }
    }

    /// Carries what was typed over to the scope as it is `stored` now. Also returns the fields that conflict.
    pub(super) fn rebase(&self, stored: &Scope) -> (Self, FieldErrors) {
        let (stored, mut conflicts) = (Self::of(stored), FieldErrors::default());
        let mut merged = |language, seen: &str, typed: &str, stored: &str| {
            conflicts.check(&field(language), merge(seen, typed, stored)).unwrap_or(typed).to_owned()
        };
        let english = merged(ENGLISH, &self.seen_english, &self.english, &stored.english);
        let dutch = merged(DUTCH, &self.seen_dutch, &self.dutch, &stored.dutch);
        (Self { english, dutch, ..stored }, conflicts)
    }

    /// A merge patch, so that the descriptions in other languages stay.
    pub(super) fn to_patch(&self) -> JsonObject {
        JsonObject::from_iter([("descriptions".to_owned(), json!(self.to_scope().descriptions))])
    }
}

#[cfg(test)]
mod tests {
    use jargate_oauth::merge_patch;

    use super::*;

    fn scope(descriptions: serde_json::Value) -> Scope {
        serde_json::from_value(json!({ "scope_id": "read:files", "descriptions": descriptions })).unwrap()
    }

    #[test]
    fn an_edit_keeps_other_languages_and_other_edits() {
        let draft = Draft { english: "Mine".into(), ..Draft::of(&scope(json!({"en": "Old", "nl": "Oud"}))) };
        let stored = scope(json!({"en": "Old", "nl": "Nieuw", "de": "Neu"}));
        let (draft, conflicts) = draft.rebase(&stored);
        assert!(conflicts.is_empty());
        assert_eq!(
            merge_patch(&stored, draft.to_patch()),
            Ok(scope(json!({"en": "Mine", "nl": "Nieuw", "de": "Neu"})))
        );
    }

    #[test]
    fn a_conflict_keeps_the_input_and_a_second_save_succeeds() {
        let draft = Draft { english: "Mine".into(), ..Draft::of(&scope(json!({"en": "Old"}))) };
        let stored = scope(json!({"en": "Theirs"}));
        let (again, conflicts) = draft.rebase(&stored);
        assert!(conflicts.get("descriptions.en").is_some());
        assert_eq!(again.english, "Mine");
        assert!(again.rebase(&stored).1.is_empty());
    }
}
