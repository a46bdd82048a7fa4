//! The small islands of the client form.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use leptos::{ev, prelude::*};
use web_sys::{Element, HtmlInputElement};

use crate::{
    clients::intent::{Credential, Intent, IntentButton},
    ui::{Glyph, Icon, Notice, announce_form_change, element_by_id, random_bytes},
};

/// Fills in a random value, without the page load that its plain button takes.
#[island]
pub fn GenerateButton(credential: Credential) -> impl IntoView {
    let generate = move |event: ev::MouseEvent| {
        let value = match credential {
            Credential::ClientId => random_bytes::<12>().map(|id| id.map(|byte| format!("{byte:02x}")).concat()),
            Credential::ClientSecret => random_bytes::<32>().map(|secret| BASE64_URL_SAFE_NO_PAD.encode(secret)),
        };
        if let (Ok(value), Some(input)) = (value, element_by_id::<HtmlInputElement>(credential.field())) {
            event.prevent_default();
            input.set_value(&value);
            announce_form_change();
        }
    };
    let what = match credential {
        Credential::ClientId => " client ID",
        Credential::ClientSecret => " client secret",
    };
    view! {
        <IntentButton intent=Intent::Generate(credential) on:click=generate>
            "Generate" <span class="visually-hidden">{what}</span>
        </IntentButton>
    }
}

/// Says why Require JAR is unavailable while there is no authorization code grant, and disables it. A ticked box
/// stays enabled: the browser would leave it out of the form, and JAR would be turned off unasked.
#[island]
pub fn RequireJarAvailability() -> impl IntoView {
    let update = || {
        let boxes = ["grant_types-AUTHORIZATION_CODE", "require_jar"].map(element_by_id::<HtmlInputElement>);
        if let [Some(grant), Some(require_jar)] = boxes {
            require_jar.set_disabled(!grant.checked() && !require_jar.checked());
        }
    };
    Effect::new(move || {
        update();
        window_event_listener(ev::change, move |_| update());
    });
    view! {
        <Notice attr:id="require_jar-unavailable">
            "Unavailable without the Authorization code grant type: JAR protects the requests of that grant."
        </Notice>
    }
}

/// Hides the rows of the scope list that do not contain what is typed. They are still posted.
#[island]
pub fn ScopeFilter(count: usize) -> impl IntoView {
    let (shown, set_shown) = signal(count);
    let filter = move |event: ev::Event| {
        let wanted = event_target_value(&event).trim().to_lowercase();
        let first = element_by_id::<Element>("scope-list").and_then(|list| list.first_element_child());
        let mut matches = 0;
        for row in std::iter::successors(first, Element::next_element_sibling) {
            let text = row.first_element_child().and_then(|name| name.text_content()).unwrap_or_default();
            let is_match = text.to_lowercase().contains(&wanted);
            _ = row.toggle_attribute_with_force("hidden", !is_match);
            matches += usize::from(is_match);
        }
        set_shown.set(matches);
    };
    // Enter would save the form.
    let ignore_enter = |event: ev::KeyboardEvent| {
        if event.key() == "Enter" {
            event.prevent_default();
        }
    };
    let summary = move || match shown.get() {
        all if all == count => format!("{count} scopes"),
        some => format!("{some} of {count} scopes"),
    };
    view! {
        <div class="scope-filter needs-islands">
            <div class="search">
                <Icon glyph=Glyph::SEARCH />
                <input type="search" aria-label="Filter scopes" placeholder="Filter scopes" autocomplete="off"
                    on:input=filter on:keydown=ignore_enter />
            </div>
            <span class="hint" aria-live="polite">{summary}</span>
        </div>
    }
}
