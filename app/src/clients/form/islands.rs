//! The small islands of the client form.

use leptos::{ev, prelude::*, server_fn::codec::Json, task::spawn_local};
use web_sys::HtmlInputElement;

use crate::{
    clients::intent::{Credential, Intent, IntentButton},
    ui::{Answer, Notice, answer, element_by_id},
};

/// Fills in a random value, without the page load that its plain button takes.
#[island]
pub fn GenerateButton(credential: Credential) -> impl IntoView {
    let generate = move |event: ev::MouseEvent| {
        event.prevent_default();
        let Some(input) = element_by_id::<HtmlInputElement>(credential.field()) else { return };
        spawn_local(async move {
            match answer(generate_credential(credential).await) {
                Ok(value) => input.set_value(&value),
                Err(message) => {
                    input.set_custom_validity(&message);
                    input.report_validity();
                }
            }
        });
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

#[server(prefix = "/admin/fn", endpoint = "generate-credential", input = Json)]
pub async fn generate_credential(credential: Credential) -> Result<Answer<String>, ServerFnError> {
    Ok(credential.generate().map_err(crate::console::explain))
}

/// Says why Require JAR is unavailable while there is no authorization code grant, and disables it. A ticked box
/// stays enabled: the browser would leave it out of the form, and JAR would be turned off unasked.
#[island]
pub fn RequireJarGate() -> impl IntoView {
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
