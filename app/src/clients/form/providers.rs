//! The section of the client form that says where users sign in.

use jargate_oauth::IdentityProvider;
use leptos::prelude::*;

use crate::ui::{Choice, Choices, FormSection};

pub(super) const DEFAULT_PROVIDER: &str = "identity_provider_id";
pub(super) const ADDITIONAL_PROVIDERS: &str = "additional_identity_provider_ids";

/// Without any provider there is nothing to choose, and the section is left out.
pub(super) fn section(default: &str, additional: &[String], known: &[IdentityProvider]) -> AnyView {
    if known.is_empty() {
        return ().into_any();
    }
    let label = |provider: &IdentityProvider| match provider.enabled {
        true => provider.name.clone(),
        false => format!("{} (disabled)", provider.name),
    };
    let local = (IdentityProvider::LOCAL_ID.to_owned(), "Jargate username and password".to_owned());
    let mut options: Vec<_> = std::iter::once(local).chain(known.iter().map(|it| (it.id.clone(), label(it)))).collect();
    let radio = |(value, label): (String, String)| {
        let checked = value == default;
        html! { <Choice name=DEFAULT_PROVIDER value label checked radio=true /> }
    };
    let radios = options.iter().cloned().map(radio).collect_view();
    // The chosen ones come first, so that saving keeps their order.
    options.sort_by_key(|(id, _)| additional.iter().position(|chosen| chosen == id).unwrap_or(usize::MAX));
    let check_box = |(value, label): (String, String)| {
        let checked = additional.contains(&value);
        html! { <Choice name=ADDITIONAL_PROVIDERS value label checked /> }
    };
    let check_boxes = options.into_iter().map(check_box).collect_view();
    html! {
        <FormSection title="Identity providers" description="Where this client's users sign in.">
            <div class="field-pair">
                <Choices name=DEFAULT_PROVIDER label="Identity provider"
                    hint="With one outside provider and nothing else, the browser goes straight there.">
                    {radios}
                </Choices>
                <Choices name=ADDITIONAL_PROVIDERS label="Additional identity providers"
                    hint="The sign-in page offers these too.">
                    {check_boxes}
                </Choices>
            </div>
        </FormSection>
    }
}
