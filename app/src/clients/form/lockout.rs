//! The confirmation that is asked for before a choice is saved that would have refused recent calls.

use leptos::prelude::*;

use super::{
    context::FormContext,
    control::{Control, when},
    draft::Draft,
};
use crate::ui::{Checkbox, Notice, Tone};

/// A check box that confirms the choices of one section.
pub(super) struct Confirmation {
    pub(super) field: &'static str,
    label: &'static str,
    error: &'static str,
    controls: &'static [Control],
}

impl Confirmation {
    pub(super) const JAR: Self = Self {
        field: "confirm_lockout",
        label: "Refuse plain requests anyway",
        error: "This client still sends plain requests; confirm, or leave JAR optional",
        controls: &[Control::RequireJar],
    };
    pub(super) const FAPI: Self = Self {
        field: "confirm_requirements",
        label: "Refuse such calls anyway",
        error: "Some of this client's recent calls do not meet the new requirements; confirm, or undo the choice",
        controls: Control::OF_FAPI_SECTION,
    };
    pub(super) const ALL: [Self; 2] = [Self::JAR, Self::FAPI];

    /// Adds an error to a draft that needs this confirmation and does not have it.
    pub(super) fn check(&self, draft: &mut Draft, context: &FormContext) {
        let is_needed = self.lockouts(context).iter().any(|(control, _)| control.is_chosen(&draft.client));
        if is_needed && !draft.confirmed.contains(&self.field) {
            draft.errors.add(self.field, self.error);
        }
    }

    /// The warning with the check box, which is in view while one of the choices that need it is made.
    pub(super) fn view(&self, draft: &Draft, context: &FormContext) -> Option<AnyView> {
        let lockouts = self.lockouts(context);
        if lockouts.is_empty() {
            return None;
        }
        let shown = when(lockouts.iter().map(|(control, _)| control));
        let consequence = |(control, failures): (Control, String)| {
            let sentence = format!("{} would have refused {failures}.", control.label());
            html! { <p data-when=control.name()>{sentence}</p> }
        };
        let consequences = lockouts.into_iter().map(consequence).collect_view();
        let (name, label, checked) = (self.field, self.label, draft.confirmed.contains(&self.field));
        let confirmation = html! { <Checkbox name label checked /> };
        Some(html! {
            <div data-when=shown>
                <Notice tone=Tone::Warning title="This may lock the client out">
                    <div class="stack tight">{consequences} {confirmation}</div>
                </Notice>
            </div>
        })
    }

    /// Each choice that adds a requirement which recent calls did not meet, with those calls in words.
    fn lockouts(&self, context: &FormContext) -> Vec<(Control, String)> {
        let Some(saved) = &context.saved else { return Vec::new() };
        self.controls.iter().filter_map(|&control| Some((control, saved.refused_by(control)?))).collect()
    }
}
