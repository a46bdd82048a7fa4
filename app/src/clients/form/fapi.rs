//! The section of the client form with the security profile, and the single switches that a profile combines.

use jargate_oauth::{Requirement, SecurityProfile, SigningAlgorithm};
use leptos::prelude::*;

use super::{
    checklist::checklist,
    context::FormContext,
    control::{Control, when},
    draft::Draft,
    lockout::Confirmation,
};
use crate::{
    clients::labels,
    ui::{Checkbox, Collapsible, FormSection, Glyph, Icon, Notice, Select, Tone},
};

const ALREADY_REQUIRED: &str = "The security profile requires this, whether or not it is ticked.";

pub(super) fn section(profile: SecurityProfile, switches: AnyView, draft: &Draft, context: &FormContext) -> AnyView {
    let (value, options): (&str, _) =
        (profile.into(), labels::options(labels::SECURITY_PROFILES, labels::security_profile));
    let fields = html! {
        <Select name="security_profile" label="Security profile" value options />
        <p class="hint" data-when=when(Control::PROFILES)>
            "A profile enforces every requirement below, whatever the other fields say, and changes none of them. "
            "Under a profile, refresh tokens do not rotate and nothing is signed with RS256."
        </p>
        <div class="for-other-methods" data-when=when(Control::PROFILES)>
            <Notice tone=Tone::Warning>
                "A profile needs Private key JWT. "
                <a href="#client_authentication_method">"Change the authentication method"</a> " before you save."
            </Notice>
        </div>
        {switches}
        {checklist(context.saved.as_ref())}
        {Confirmation::FAPI.view(draft, context)}
    };
    html! {
        <FormSection title="FAPI 2.0" description="Stricter rules, as banking, health and government often ask for.">
            {fields}
        </FormSection>
    }
}

pub(super) fn switches(par: bool, dpop: bool, jarm: bool, algorithm: Option<SigningAlgorithm>) -> AnyView {
    let algorithms = labels::options(labels::SIGNING_ALGORITHMS, <&str>::from);
    let options = [("", "The server's algorithm")].into_iter().chain(algorithms).collect();
    let value = algorithm.map_or("", <&str>::from);
    let fields = html! {
        {switch(Control::RequirePar, par, "Refuses every authorization request that was not pushed first (RFC 9126).")}
        {switch(Control::RequireDpop, dpop, "Issues only tokens that are bound to a key of the client (RFC 9449).")}
        {switch(Control::RequireJarm, jarm, "Refuses every request that does not ask for a signed response.")}
        <div>
            <Select name="signing_algorithm" label="Signing algorithm" value options
                hint="Signs this client's ID tokens, JWT access tokens and JARM responses." />
            {note(when(Control::PROFILES), "The security profile replaces RS256 with PS256.")}
        </div>
    };
    let open = par || dpop || jarm || algorithm.is_some();
    html! { <Collapsible summary="PAR, DPoP, JARM and signing algorithm" open>{fields}</Collapsible> }
}

/// The check box of a switch, which says so while a profile makes it redundant.
pub(super) fn switch(control: Control, checked: bool, hint: &'static str) -> AnyView {
    let includes_it = |profile: &&Control| (control.requirements() - profile.requirements()).is_empty();
    let note = note(when(Control::PROFILES.iter().filter(includes_it)), ALREADY_REQUIRED);
    html! { <div><Checkbox name=control.name() label=control.label() checked hint /> {note}</div> }
}

/// A `field`, and what applies instead while the chosen profile has `requirement`.
pub(super) fn overridden(field: AnyView, requirement: Requirement, instead: &'static str) -> AnyView {
    let profiles = Control::PROFILES.iter().filter(|profile| profile.requirements().contains(requirement));
    html! { <div>{field} {note(when(profiles), instead)}</div> }
}

fn note(shown: String, text: &'static str) -> AnyView {
    html! { <p class="profile-note" data-when=shown><Icon glyph=Glyph::LOCK /> <span>{text}</span></p> }
}
