//! A user as a row.

use super::user::{ExternalId, LOCAL_PROVIDER, Profile, StoredUser, User};
use crate::{
    StoreError, column,
    documents::{Stored, stored_struct},
    entities::users::Model,
    error::Result,
};

stored_struct!(ProfileDocument for Profile {
    name: Option<String>,
    given_name: Option<String>,
    family_name: Option<String>,
    #[serde(default)]
    email_verified: bool,
    #[serde(default)]
    groups: Vec<String>,
});

/// The value of `folded_name`, which is unique in the whole table. A local name has no line break, so it never equals
/// that of a provider's user.
pub(super) fn unique_name(name: &str, provider_id: &str) -> String {
    match provider_id {
        LOCAL_PROVIDER => column::folded(name),
        _ => format!("{}\n{provider_id}", column::folded(name)),
    }
}

/// What a search looks in. It is folded here, because SQLite knows the letter case of ASCII only.
fn search_text(StoredUser { user, profile, .. }: &StoredUser) -> String {
    let optional = [&user.email, &profile.name, &profile.given_name, &profile.family_name];
    let texts = std::iter::once(&user.name).chain(optional.into_iter().flatten());
    texts.map(|text| column::folded(text)).collect::<Vec<_>>().join("\n")
}

impl TryFrom<&StoredUser> for Model {
    type Error = StoreError;

    fn try_from(stored: &StoredUser) -> Result<Self> {
        let StoredUser { user, profile, external } = stored;
        Ok(Self {
            id: user.id,
            name: column::without_nul(&user.name),
            folded_name: unique_name(&user.name, stored.provider_id()),
            password_hash: user.password_hash.clone(),
            created_at: user.created_at.as_millisecond(),
            email: user.email.as_ref().map(column::without_nul),
            enabled: user.enabled,
            profile: column::to_json(&ProfileDocument::store(profile.clone()))?,
            search_text: search_text(stored),
            identity_provider_id: stored.provider_id().to_owned(),
            issuer: external.as_ref().map(|external| external.issuer.clone()),
            subject: external.as_ref().map(|external| external.subject.clone()),
        })
    }
}

impl TryFrom<Model> for StoredUser {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let Model { id, name, email, enabled, password_hash, identity_provider_id: provider_id, .. } = row;
        Ok(Self {
            user: User { id, name, email, enabled, password_hash, created_at: column::time(row.created_at)? },
            profile: column::from_json::<ProfileDocument>(&row.profile)?.load(),
            external: row.issuer.zip(row.subject).map(|(issuer, subject)| ExternalId { provider_id, issuer, subject }),
        })
    }
}
