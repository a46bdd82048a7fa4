//! Each requirement of the chosen profile or switches, and whether the client's recent calls met it.

use jargate_oauth::{Requirement, Requirements};
use jargate_service::{CallCount, Checklist};
use leptos::prelude::*;

use super::{
    context::Saved,
    control::{Control, when},
};
use crate::ui::{Glyph, Icon, Notice, Tone};

/// Has a row for every requirement. Those of the current choices are in view.
pub(super) fn checklist(saved: Option<&Saved>) -> AnyView {
    let controls = Control::OF_FAPI_SECTION;
    let all: Requirements = controls.iter().flat_map(|control| control.requirements().iter()).collect();
    let rows = all.iter().map(|requirement| row(requirement, saved)).collect_view();
    let verdicts: Vec<_> = controls.iter().filter_map(|control| verdict(*control, saved?)).collect();
    let heading = match saved {
        Some(_) => html! { <h3>"Readiness checklist " <span class="hint">"Last 7 days, UTC"</span></h3> },
        None => html! { <h3>"Requirements"</h3> },
    };
    html! {
        <div class="checklist framed" data-when=when(controls)>{heading} <ul class="checks">{rows}</ul></div>
        {verdicts}
    }
}

fn row(requirement: Requirement, saved: Option<&Saved>) -> AnyView {
    let shown = when(Control::OF_FAPI_SECTION.iter().filter(|control| control.requirements().contains(requirement)));
    let (title, rule) = wording(requirement);
    let (class, glyph, status, failures) = match saved.map(|saved| Status::of(requirement, saved)) {
        None => ("check", Glyph::SHIELD, None, None),
        Some(Status::Enforced) => ("check passed", Glyph::LOCK, Some("Enforced"), None),
        Some(Status::Met) => ("check passed", Glyph::CHECK_CIRCLE, Some("Met"), None),
        Some(Status::NoTraffic) => ("check", Glyph::MINUS_CIRCLE, Some("No traffic yet"), None),
        Some(Status::NoneSent) => ("check", Glyph::MINUS_CIRCLE, Some("None sent"), None),
        Some(Status::NotMet(failures)) => ("check warned", Glyph::ALERT, Some("Not met"), Some(failures)),
    };
    html! {
        <li class=class id=format!("requirement-{}", <&str>::from(requirement)) data-when=shown>
            <Icon glyph />
            <strong>{title}</strong>
            <span class="check-status">{status}</span>
            <p>{rule}</p>
            {failures.map(|failures| html! { <p class="failures">{format!("Would have refused {failures}.")}</p> })}
        </li>
    }
}

enum Status {
    Enforced,
    Met,
    /// With the calls that failed, in words.
    NotMet(String),
    NoTraffic,
    /// The rule is about a kind of JWT that none of the calls had.
    NoneSent,
}

impl Status {
    fn of(requirement: Requirement, saved: &Saved) -> Self {
        if saved.details.client.requires(requirement) {
            return Self::Enforced;
        }
        match saved.failures([requirement].into()) {
            Some(failures) => Self::NotMet(failures),
            None if !has_traffic(requirement, saved) => Self::NoTraffic,
            None if sent_none(requirement, saved) => Self::NoneSent,
            None => Self::Met,
        }
    }
}

/// Whether there was a call of the kind that shows if the client meets `requirement`.
fn has_traffic(requirement: Requirement, saved: &Saved) -> bool {
    use Requirement::*;
    let CallCount { requests, token_calls } = saved.calls.checklist(Requirements::NONE).total;
    match requirement {
        SignedRequest | PushedRequest | Pkce | Jarm | ObjectAlgorithm | ObjectClaims => requests > 0,
        Dpop | ProofAlgorithm | PrivateKeyJwt | AssertionAlgorithm | AssertionAudience | CodeLifetime => {
            token_calls > 0
        }
    }
}

/// Whether `requirement` is a rule on request objects, proofs or assertions, and the client sent none of those.
fn sent_none(requirement: Requirement, saved: &Saved) -> bool {
    use Requirement::*;
    let all_lack = |jwt: Requirement, count: fn(CallCount) -> u64| {
        let Checklist { failing, total, .. } = saved.calls.checklist([jwt].into());
        count(failing) == count(total)
    };
    match requirement {
        ObjectAlgorithm | ObjectClaims => all_lack(SignedRequest, |calls| calls.requests),
        ProofAlgorithm => all_lack(Dpop, |calls| calls.token_calls),
        AssertionAlgorithm | AssertionAudience => all_lack(PrivateKeyJwt, |calls| calls.token_calls),
        SignedRequest | PushedRequest | Pkce | Jarm | Dpop | PrivateKeyJwt | CodeLifetime => false,
    }
}

/// For a choice that is not saved yet and would have refused nothing. One that would has a confirmation instead.
fn verdict(control: Control, saved: &Saved) -> Option<AnyView> {
    let (added, label) = (saved.added_by(control), control.label());
    if added.is_empty() || saved.failures(added).is_some() {
        return None;
    }
    let (tone, sentence) = if added.iter().all(|requirement| has_traffic(requirement, saved)) {
        (Tone::Success, format!("Ready: {label} would have refused none of this client's calls."))
    } else {
        (Tone::Neutral, format!("There is not enough traffic yet to say whether this client is ready for {label}."))
    };
    Some(html! { <div data-when=control.name()><Notice tone>{sentence}</Notice></div> })
}

/// A requirement's name, and what the client has to do.
fn wording(requirement: Requirement) -> (&'static str, &'static str) {
    match requirement {
        Requirement::SignedRequest => ("Signed requests (JAR)", "Each request is a signed request object."),
        Requirement::PushedRequest => ("Pushed requests (PAR)", "Each request is first posted to the PAR endpoint."),
        Requirement::Pkce => ("PKCE", "Each request has an S256 code_challenge."),
        Requirement::Jarm => ("Signed responses (JARM)", "The response_mode is jwt, query.jwt or form_post.jwt."),
        Requirement::ObjectAlgorithm => ("Request object algorithm", "A request object uses PS256 or ES256."),
        Requirement::ObjectClaims => {
            ("Request object claims", "A request object has aud, and nbf and exp at most 60 minutes apart.")
        }
        Requirement::Dpop => ("Key-bound tokens (DPoP)", "Each token request has a DPoP proof."),
        Requirement::ProofAlgorithm => ("DPoP proof algorithm", "A proof uses PS256 or ES256."),
        Requirement::PrivateKeyJwt => ("Client authentication", "The client authenticates with Private key JWT."),
        Requirement::AssertionAlgorithm => ("Assertion algorithm", "A client assertion uses PS256 or ES256."),
        Requirement::AssertionAudience => ("Assertion audience", "An assertion's aud is the issuer, as one string."),
        Requirement::CodeLifetime => {
            ("Code lifetime", "A code is redeemed within 60 seconds, even if Access grant validity is longer.")
        }
    }
}
