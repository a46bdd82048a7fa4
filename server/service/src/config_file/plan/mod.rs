//! Comparing a configuration file with the server. Nothing is written here, so that no lock is held for it.

mod clients;
mod planner;
mod providers;
mod scopes;
mod settings;

use jargate_oauth::{Client, EncryptionSettings};
pub(super) use planner::Plan;
use planner::Planner;

use super::{
    document::ConfigDocument,
    options::ApplyOptions,
    section::{ConfigKind, check_keys},
    snapshot::Snapshot,
};
use crate::{Admin, Result, Service, clients::ClientValidator, server_keys::check_encryption};

/// Each kind is validated against the others as they will be, so the order in the file does not matter.
pub(super) async fn plan(
    service: &Service,
    admin: Admin<'_>,
    document: &ConfigDocument,
    snapshot: &Snapshot,
    options: ApplyOptions<'_>,
) -> Result<Plan> {
    let errors = document.errors.clone();
    let mut planner = Planner { service, admin, document, snapshot, options, errors, plan: Plan::default() };
    check_keys(&document.root, &mut planner.errors);
    let encryption = planner.plan_encryption();
    planner.plan_signing_keys();
    let (scopes, provider_ids) = (&planner.plan_scopes(), &planner.plan_providers()?);
    let untouched = planner.plan_clients(&ClientValidator { service, scopes, provider_ids, encryption }).await;
    check_untouched(&mut planner, &untouched, encryption);
    planner.plan.diff.revision = snapshot.settings.revision;
    Ok(planner.errors.or(planner.plan)?)
}

/// Nothing may be taken away that a client outside the file needs.
fn check_untouched(
    Planner { plan, errors, .. }: &mut Planner<'_>,
    clients: &[&Client],
    encryption: EncryptionSettings,
) {
    let ids = |needs: &dyn Fn(&Client) -> bool| -> Vec<&str> {
        clients.iter().filter(|client| needs(client)).map(|client| client.client_id.as_str()).collect()
    };
    let path = |kind: ConfigKind, member: &str| format!("{}.{member}", kind.key());
    if let Err(found) = check_encryption(encryption, &ids(&|client| client.jar_require_encryption)) {
        found.iter().for_each(|(field, message)| errors.add(&path(ConfigKind::TokenEncryption, field), message));
    }
    for id in &plan.deleted_scopes {
        let using = ids(&|client| client.scopes().any(|own| own == id));
        errors.check(&path(ConfigKind::Scope, id), crate::scopes::check_unused(&using));
    }
    for id in &plan.deleted_providers {
        let using = ids(&|client| client.identity_provider_ids().any(|own| own == id));
        errors.check(&path(ConfigKind::Idp, id), crate::providers::check_unused(&using));
    }
}
