//! A provider's client secret, which is stored encrypted with the master key.

use jargate_store::StoredProvider;
use zeroize::Zeroizing;

use crate::{Error, Result, vault::Vault};

fn label(provider_id: &str) -> String {
    format!("identity provider {provider_id}")
}

pub(crate) fn seal_secret(vault: &Vault, provider_id: &str, secret: &str) -> Result<String> {
    vault.seal(&label(provider_id), secret.as_bytes())
}

pub(crate) fn unseal_secret(vault: &Vault, provider: &StoredProvider) -> Result<Option<Zeroizing<String>>> {
    let Some(sealed) = &provider.sealed_secret else { return Ok(None) };
    let secret = vault.unseal(&label(&provider.settings.id), sealed)?;
    Ok(Some(Zeroizing::new(str::from_utf8(&secret).map_err(Error::internal)?.to_owned())))
}
