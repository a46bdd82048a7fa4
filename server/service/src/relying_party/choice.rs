//! A provider on a sign-in page.

use jargate_store::StoredProvider;

/// A provider that a visitor can choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProviderChoice {
    pub id: String,
    pub name: String,
}

impl From<&StoredProvider> for ProviderChoice {
    fn from(provider: &StoredProvider) -> Self {
        Self { id: provider.settings.id.clone(), name: provider.settings.name.clone() }
    }
}
