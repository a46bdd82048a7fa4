//! Making the server match a configuration file, in one transaction.
//!
//! Validating, hashing and generating keys come before the transaction, which only writes. On SQLite, sign-ins wait
//! for no more than that. If the revision has moved in between, the plan is made again.

use jargate_oauth::text;

use super::{
    diff::ConfigDiff,
    document::ConfigDocument,
    options::{ApplyOptions, Progress},
    plan::{Plan, plan},
    snapshot::{ATTEMPTS, Snapshot, changed_meanwhile},
};
use crate::{
    Admin, Result, Service,
    clients::{refused_traffic, store_clients},
    server_keys::PreparedEncryption,
};

const CLIENTS_PER_STEP: usize = 250;

pub(super) async fn apply(
    service: &Service,
    admin: Admin<'_>,
    document: &ConfigDocument,
    options: ApplyOptions<'_>,
) -> Result<ConfigDiff> {
    for _ in 0..ATTEMPTS {
        let snapshot = &Snapshot::read(service.store()).await?;
        if options.approved_revision.is_some_and(|approved| approved != snapshot.settings.revision) {
            break;
        }
        let mut plan = plan(service, admin, document, snapshot, options).await?;
        plan.diff.warnings = warnings(service, snapshot, &plan).await?;
        if options.dry_run || plan.diff.changes.is_empty() || write(service, admin, &plan, options).await? {
            return Ok(plan.diff);
        }
    }
    Err(changed_meanwhile())
}

async fn warnings(service: &Service, snapshot: &Snapshot, plan: &Plan) -> Result<Vec<String>> {
    let updated = plan.clients.iter().map(|prepared| (&prepared.client.client_id, Some(&*prepared.client)));
    let changes = updated.chain(plan.deleted_clients.iter().map(|id| (id, None)));
    let changes: Vec<_> = changes.filter_map(|(id, after)| Some((&snapshot.clients.get(id)?.client, after))).collect();
    let refused = refused_traffic(service, &changes).await?;
    Ok(refused.into_iter().map(|(id, sentence)| format!("Client {}: {sentence}", text::quote(id))).collect())
}

/// Returns whether the plan was still current, and so was written.
async fn write(service: &Service, admin: Admin<'_>, plan: &Plan, options: ApplyOptions<'_>) -> Result<bool> {
    let encryption = match plan.encryption {
        Some(settings) => Some(PreparedEncryption::new(service, settings.enabled).await?),
        None => None,
    };

    let mut change = service.begin_change(admin).await?;
    if change.settings.revision != plan.diff.revision + 1 {
        return Ok(false);
    }
    if let Some((prepared, settings)) = encryption.zip(plan.encryption) {
        prepared.store(&mut change, settings).await?;
    }
    if let Some(settings) = plan.signing {
        settings.store(&mut change).await?;
    }
    for scope in &plan.scopes {
        change.put_scope(scope).await?;
    }
    for provider in &plan.providers {
        provider.store(&change).await?;
    }
    let (mut done, total) = (0, plan.clients.len());
    for clients in plan.clients.chunks(CLIENTS_PER_STEP) {
        store_clients(&change, clients, service.now()).await?;
        done += clients.len();
        (options.progress)(Progress::Saving { done, total });
    }
    for ids in plan.deleted_clients.chunks(CLIENTS_PER_STEP) {
        change.delete_clients(ids).await?;
    }
    for id in &plan.deleted_providers {
        change.delete_identity_provider(id).await?;
    }
    for id in &plan.deleted_scopes {
        change.delete_scope(id).await?;
    }
    change.commit_events(&plan.events).await?;
    Ok(true)
}
