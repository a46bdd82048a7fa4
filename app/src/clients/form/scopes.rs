//! The section of the client form with a choice of default, optional or off for each scope.
//!
//! The form carries the client's two lists in hidden fields, and each row that differs from them changes them. So a
//! list keeps its order, and a post of the lists alone works too.

use std::collections::{BTreeMap, BTreeSet};

use jargate_oauth::Scope;
use leptos::prelude::*;

use super::islands::ScopeFilter;
use crate::{
    console::PostedForm,
    ui::{Checkbox, FieldError, FormSection, format_number, register_field},
};

const DEFAULT_SCOPES: &str = "default_scopes";
const ADDITIONAL_SCOPES: &str = "additional_scopes";
/// With a number it names a row. The id is in the value, as a name with "secret" in it is not kept during a sign-in.
const ROW: &str = "scope-";
/// More rows than this scroll, and can be filtered.
const SHORT_LIST: usize = 10;
/// Each row posts a field, and a form may have 10,000.
const MAX_ROWS: usize = 5_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ScopeUse {
    Default,
    Optional,
    Off,
}

impl ScopeUse {
    const ALL: [Self; 3] = [Self::Default, Self::Optional, Self::Off];

    /// Its word in the value of a radio button, and its label.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Default => ("default", "Default"),
            Self::Optional => ("optional", "Optional"),
            Self::Off => ("off", "Off"),
        }
    }

    /// Reads a value such as `optional email`.
    fn parse(value: &str) -> Option<(Self, &str)> {
        let (word, id) = value.split_once(' ')?;
        Some((Self::ALL.into_iter().find(|choice| choice.names().0 == word)?, id))
    }
}

/// The scopes that are not off. One that is in both lists is granted by default.
fn uses<'a>(default: &'a [String], additional: &'a [String]) -> BTreeMap<&'a str, ScopeUse> {
    let optional = additional.iter().map(|id| (id.as_str(), ScopeUse::Optional));
    optional.chain(default.iter().map(|id| (id.as_str(), ScopeUse::Default))).collect()
}

/// The default and the additional scopes of a posted form.
pub(super) fn read(posted: &PostedForm) -> (Vec<String>, Vec<String>) {
    let list = |field| posted.choices::<String>(field).join(" ").split_whitespace().map(String::from).collect();
    let (default, additional): (Vec<_>, Vec<_>) = (list(DEFAULT_SCOPES), list(ADDITIONAL_SCOPES));
    let before = uses(&default, &additional);
    let is_change = |(choice, id): &(ScopeUse, &str)| before.get(id).unwrap_or(&ScopeUse::Off) != choice;
    let changes: Vec<_> = posted.values_by_prefix(ROW).filter_map(ScopeUse::parse).filter(is_change).collect();
    let changed: BTreeSet<_> = changes.iter().map(|(_, id)| *id).collect();
    let updated = |list: &[String], own: ScopeUse| {
        let kept = list.iter().map(String::as_str).filter(|id| !changed.contains(id));
        let added = changes.iter().filter(|(choice, _)| *choice == own).map(|(_, id)| *id);
        kept.chain(added).map(String::from).collect()
    };
    (updated(&default, ScopeUse::Default), updated(&additional, ScopeUse::Optional))
}

pub(super) fn section(default: &[String], additional: &[String], skip_consent: bool, known: &[Scope]) -> AnyView {
    let fields = html! {
        <input type="hidden" name=DEFAULT_SCOPES value=default.join(" ") />
        <input type="hidden" name=ADDITIONAL_SCOPES value=additional.join(" ") />
        <div class="field">
            {list(&uses(default, additional), known)}
            <div>
                {explanation(DEFAULT_SCOPES, "Default scopes", " are granted when a request names no scope.")}
                {explanation(ADDITIONAL_SCOPES, "Additional scopes", " are optional: granted only on request.")}
            </div>
        </div>
        <Checkbox name="consent_disabled" label="Skip Consent page" checked=skip_consent
            hint="For your own applications: users are not asked to allow access." />
    };
    html! { <FormSection title="Scopes" description="What the client may ask for.">{fields}</FormSection> }
}

/// With the error of that list, if it has one.
fn explanation(field: &'static str, label: &'static str, rest: &'static str) -> AnyView {
    let error = register_field(field, label).map(|message| html! { <FieldError field message /> });
    html! { <p class="hint" id=field><span class="label">{label}</span> {rest}</p> {error} }
}

/// The client's scopes by id, and then the others. One that was deleted meanwhile stays, so that it can be turned off.
fn list(chosen: &BTreeMap<&str, ScopeUse>, known: &[Scope]) -> AnyView {
    let descriptions: BTreeMap<_, _> = known.iter().map(|it| (it.scope_id.as_str(), it.description("en"))).collect();
    let others = descriptions.keys().filter(|id| !chosen.contains_key(*id)).map(|id| (id, &ScopeUse::Off));
    let all: Vec<_> = chosen.iter().chain(others).collect();
    let rows = all.iter().take(MAX_ROWS).enumerate();
    let rows = rows.map(|(number, (id, choice))| row(number, id, descriptions.get(*id).copied().flatten(), **choice));
    let is_long = all.len() > SHORT_LIST;
    let unlisted = all.len().checked_sub(MAX_ROWS).filter(|count| *count > 0).map(|count| {
        let text =
            format!("{} more are not listed. Use Import or the API to change those.", format_number(count as u64));
        html! { <p class="hint">{text}</p> }
    });
    html! {
        {is_long.then(|| html! { <ScopeFilter count=all.len() /> })}
        <div class="scope-list" id="scope-list" role="group" aria-label="Scope choices" tabindex=is_long.then_some("0")>
            {rows.collect_view()}
        </div>
        {unlisted}
    }
}

fn row(number: usize, id: &str, description: Option<&str>, current: ScopeUse) -> AnyView {
    let button = |choice: ScopeUse| {
        let (word, label) = choice.names();
        // Most rows stay off, and then post next to nothing.
        let value = if [choice, current] == [ScopeUse::Off; 2] { String::new() } else { format!("{word} {id}") };
        html! {
            <label class=word>
                <input type="radio" name=format!("{ROW}{number}") value=value checked={choice == current} /> {label}
            </label>
        }
    };
    html! {
        <div class="scope" role="radiogroup" aria-label=id>
            <p><code>{id}</code> {description.map(|text| html! { <span class="hint" title=text>{text}</span> })}</p>
            <div class="segments">{ScopeUse::ALL.map(button)}</div>
        </div>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_lists<const N: usize>(fields: [(&str, &str); N]) -> [String; 2] {
        let (default, additional) = read(&fields.into());
        [default.join(" "), additional.join(" ")]
    }

    #[test]
    fn a_row_moves_its_scope() {
        let lists = read_lists([
            (DEFAULT_SCOPES, "openid email"),
            (ADDITIONAL_SCOPES, "profile groups"),
            ("scope-0", "optional email"),
            ("scope-1", "off groups"),
            ("scope-2", "default orders"),
            ("scope-3", ""),
        ]);
        assert_eq!(lists, ["openid orders", "profile email"]);
    }

    #[test]
    fn a_scope_that_is_in_both_lists_leaves_both() {
        assert_eq!(read_lists([(DEFAULT_SCOPES, "a"), (ADDITIONAL_SCOPES, "a"), ("scope-0", "off a")]), ["", ""]);
    }

    #[test]
    fn a_field_for_each_scope_is_read_too() {
        assert_eq!(read_lists([(DEFAULT_SCOPES, "b"), (DEFAULT_SCOPES, "a"), (ADDITIONAL_SCOPES, "c")]), ["b a", "c"]);
    }
}
