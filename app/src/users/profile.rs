//! A user's names, address and groups: a form for a local user, and text for a provider's.

use jargate_oauth::FieldErrors;
use jargate_service::UserFields;
use leptos::prelude::*;
use serde::{Deserialize, Deserializer, de::Error};
use serde_json::json;

use super::{
    display::{GroupLinks, OrNone},
    draft::{Draft, DraftFields},
};
use crate::ui::{Badge, Form, FormActions, FormErrors, Hidden, Panel, Properties, Property, Tone};

#[derive(Deserialize)]
pub(super) struct ProfileForm {
    /// The user when the page was opened.
    #[serde(deserialize_with = "from_json")]
    pub(super) seen: UserFields,
    #[serde(flatten)]
    pub(super) draft: Draft,
}

fn from_json<'de, D: Deserializer<'de>>(deserializer: D) -> Result<UserFields, D::Error> {
    serde_json::from_str(&String::deserialize(deserializer)?).map_err(D::Error::custom)
}

impl ProfileForm {
    pub(super) fn of(user: UserFields) -> Self {
        Self { draft: Draft::of(&user), seen: user }
    }

    /// Once a conflict has been shown, saving again replaces what is `stored` in that field.
    pub(super) fn after(self, errors: &FieldErrors, stored: &UserFields) -> Self {
        let mut seen = json!(self.seen);
        for (field, value) in self.seen.changes_to(stored).into_iter().filter(|(field, _)| errors.get(field).is_some())
        {
            seen[field] = value;
        }
        Self { seen: UserFields::deserialize(seen).unwrap_or(self.seen), draft: self.draft }
    }
}

#[component]
pub(super) fn LocalProfile(#[prop(into)] action: String, form: ProfileForm, errors: FormErrors) -> impl IntoView {
    let ProfileForm { seen, draft } = form;
    html! {
        <Panel title="Profile">
            <div class="narrow">
                <Form action errors>
                    <Hidden name="seen" value=json!(seen).to_string() />
                    <DraftFields draft />
                    <FormActions submit="Save" />
                </Form>
            </div>
        </Panel>
    }
}

#[component]
pub(super) fn ProviderProfile(user: UserFields) -> impl IntoView {
    let UserFields { name, given_name, family_name, email, email_verified, groups, .. } = user;
    let verified = email_verified.then(|| html! { <Badge tone=Tone::Success>"Verified"</Badge> });
    html! {
        <Panel title="Profile" description="The identity provider sends these at each sign-in. Change them there.">
            <Properties>
                <Property term="Full name"><OrNone text=name /></Property>
                <Property term="Given name"><OrNone text=given_name /></Property>
                <Property term="Family name"><OrNone text=family_name /></Property>
                <Property term="Email address"><div class="cluster"><OrNone text=email /> {verified}</div></Property>
                <Property term="Groups"><GroupLinks groups limit=usize::MAX /></Property>
            </Properties>
        </Panel>
    }
}
