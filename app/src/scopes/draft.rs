//! What the scope form holds.

use jargate_oauth::Scope;
use jargate_service::Edit;

use crate::{console::PostedForm, flow::Language, ui::FormErrors};

/// The languages of the consent page.
pub(super) const LANGUAGES: [Language; 2] = [Language::English, Language::Dutch];

pub(super) fn language_name(language: Language) -> &'static str {
    match language {
        Language::English => "English",
        Language::Dutch => "Dutch",
    }
}

/// The name of the field for a description, under which the service also reports its errors.
pub(super) fn field(language: Language) -> String {
    format!("descriptions.{}", language.tag())
}

/// The name of the hidden field for what a description was when the form was opened.
pub(super) fn seen_field(language: Language) -> String {
    format!("seen_{}", language_name(language).to_lowercase())
}

pub(super) fn description(scope: &Scope, language: Language) -> String {
    scope.descriptions.get(language.tag()).cloned().unwrap_or_default()
}

pub(super) struct Draft {
    pub(super) scope_id: String,
    pub(super) descriptions: [(Language, Edit<String>); LANGUAGES.len()],
}

impl Draft {
    pub(super) fn blank() -> Self {
        let descriptions = LANGUAGES.map(|language| (language, Edit::overwrite(String::new())));
        Self { scope_id: String::new(), descriptions }
    }

    pub(super) fn of(scope: &Scope) -> Self {
        let edit = |text: String| Edit { seen: Some(text.clone()), new: text };
        let descriptions = LANGUAGES.map(|language| (language, edit(description(scope, language))));
        Self { scope_id: scope.scope_id.clone(), descriptions }
    }

    pub(super) fn read(posted: &PostedForm) -> Self {
        let edit =
            |language| Edit { seen: Some(posted.text(&seen_field(language))), new: posted.text(&field(language)) };
        Self { scope_id: posted.text("scope_id"), descriptions: LANGUAGES.map(|language| (language, edit(language))) }
    }

    pub(super) fn to_scope(&self) -> Scope {
        let descriptions = self.edits().into_iter().map(|(tag, edit)| (tag, edit.new)).collect();
        Scope { scope_id: self.scope_id.clone(), descriptions }
    }

    /// By language tag.
    pub(super) fn edits(&self) -> Vec<(String, Edit<String>)> {
        self.descriptions.iter().map(|(language, edit)| (language.tag().to_owned(), edit.clone())).collect()
    }

    /// Once a conflict has been shown, saving again replaces the `stored` description.
    pub(super) fn after(mut self, errors: &FormErrors, stored: &Scope) -> Self {
        for (language, edit) in self.descriptions.iter_mut().filter(|(language, _)| errors.has(&field(*language))) {
            edit.seen = Some(description(stored, *language));
        }
        self
    }
}
