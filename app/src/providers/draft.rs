//! A provider as it is in the form, valid or not.

use jargate_oauth::IdentityProvider;
use jargate_service::ProviderDraft;

use crate::console::PostedForm;

pub(super) const REVISION: &str = "revision";

/// Everything that a failed save shows again.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) settings: IdentityProvider,
    /// Empty keeps the stored one.
    pub(super) secret: String,
    /// Of the saved provider that the form was made from.
    pub(super) revision: i64,
}

impl Draft {
    /// Names every field, so that a new one does not compile until it is read here.
    pub(super) fn read(posted: &PostedForm) -> Self {
        let usual_method = IdentityProvider::default().client_authentication_method;
        let settings = IdentityProvider {
            id: posted.text("id"),
            name: posted.text("name"),
            enabled: posted.flag("enabled"),
            issuer_uri: posted.text("issuer_uri"),
            client_id: posted.text("client_id"),
            client_authentication_method: posted.choice("client_authentication_method").unwrap_or(usual_method),
            scopes: posted.text("scopes"),
            username_claim: posted.text("username_claim"),
            groups_claim: posted.text("groups_claim"),
            console_admin_groups: posted.lines("console_admin_groups"),
            console_operator_groups: posted.lines("console_operator_groups"),
        };
        Self { settings, secret: posted.text("client_secret"), revision: posted.choice(REVISION).unwrap_or_default() }
    }

    pub(super) fn to_save(&self) -> ProviderDraft {
        // Under `private_key_jwt` the secret's field is hidden, and so ignored.
        let is_given = self.settings.client_authentication_method.uses_secret() && !self.secret.is_empty();
        ProviderDraft { settings: self.settings.clone(), secret: is_given.then(|| self.secret.clone()) }
    }
}
