//! Requiring JAR for many clients at once, as it was previewed.

use jargate_oauth::{Client, EncryptionSettings, FieldErrors, text};
use jargate_store::{Event, EventRow, Queries, Traffic};
use tracing::instrument;

use super::{
    save::{ClientDraft, ClientValidator, PreparedClient, store_clients},
    state::{ClientState, client_states},
};
use crate::{Actor, Admin, ClientQuery, Error, JarReadiness, KeyHealth, Result, Service};

/// The most clients that are previewed, and then changed in one transaction.
pub const CLIENTS_PER_ROLL_OUT: usize = 250;

/// The use cases of a roll-out.
pub struct RollOut<'a>(&'a Service);

/// The clients that an administrator has picked.
#[derive(Clone, Debug)]
pub enum Selection {
    Ids(Vec<String>),
    /// All that match and do not require JAR yet.
    Matching(ClientQuery),
}

/// What Require JAR would do to a page of the selected clients.
#[derive(Clone, Debug)]
pub struct RollOutPreview {
    pub clients: Vec<PreviewedClient>,
    /// How many are selected on all pages.
    pub total: usize,
}

/// What Require JAR would do to one client.
#[derive(Clone, Debug)]
pub struct PreviewedClient {
    pub name: String,
    /// What [`RollOut::apply`] wants back, if the client is to be changed.
    pub approval: Approval,
    /// Its authorization requests over the last seven UTC days.
    pub traffic: Traffic,
    pub key_health: Option<KeyHealth>,
    /// The rules that it would break. With any, it cannot require JAR.
    pub errors: FieldErrors,
}

/// A client as the administrator saw it in the preview.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Approval {
    pub client_id: String,
    pub revision: i64,
    pub readiness: JarReadiness,
}

impl Approval {
    /// Whether it also covers the client as it is now: unchanged, and at no other risk.
    pub fn covers(&self, current: &Self) -> bool {
        (&self.client_id, self.revision) == (&current.client_id, current.revision)
            && (current.readiness == self.readiness || current.readiness == JarReadiness::Ready)
    }

    fn of(ClientState { stored, readiness, .. }: &ClientState) -> Self {
        Self { client_id: stored.client.client_id.clone(), revision: stored.revision, readiness: *readiness }
    }
}

impl Service {
    /// Requiring JAR for many clients.
    pub fn roll_out(&self) -> RollOut<'_> {
        RollOut(self)
    }
}

impl RollOut<'_> {
    /// Changes nothing. The first page is 0.
    #[instrument(level = "debug", skip_all)]
    pub async fn preview(&self, _: &Actor, selection: &Selection, page: u32) -> Result<RollOutPreview> {
        let Self(service) = self;
        let (ids, total) = self.page_of(selection, page).await?;
        let ids: Vec<&str> = ids.iter().map(String::as_str).collect();
        service.flush_events().await;
        let states = client_states(service.read(), &ids, service.now()).await?;
        let prepared = self.prepare(service.read(), service.settings().await?.encryption, &states).await?;
        let preview = |(state, prepared): (ClientState, Result<PreparedClient, FieldErrors>)| PreviewedClient {
            approval: Approval::of(&state),
            name: state.stored.client.name,
            traffic: state.traffic.total,
            key_health: state.key_health,
            errors: prepared.err().unwrap_or_default(),
        };
        Ok(RollOutPreview { clients: states.into_iter().zip(prepared).map(preview).collect(), total })
    }

    /// Turns Require JAR on for all of them or none, with an event for each, and returns for how many. It is a
    /// conflict if an approval no longer [covers](Approval::covers) its client. Faults are reported under `clients`.
    #[instrument(level = "debug", skip_all)]
    pub async fn apply(&self, admin: Admin<'_>, approvals: &[Approval]) -> Result<usize> {
        let Self(service) = self;
        if !(1..=CLIENTS_PER_ROLL_OUT).contains(&approvals.len()) {
            return Err(Error::invalid("clients", format!("Choose from 1 to {CLIENTS_PER_ROLL_OUT} clients")));
        }
        let ids: Vec<&str> = approvals.iter().map(|approval| approval.client_id.as_str()).collect();
        // Before the transaction, which on SQLite would keep the queued events from being written.
        service.flush_events().await;
        let change = service.begin_change(admin).await?;
        let states = client_states(change.read(), &ids, service.now()).await?;
        check_approvals(approvals, &states)?;

        let prepared = self.prepare(change.read(), change.settings.encryption, &states).await?;
        let (mut clients, mut events) = (Vec::new(), Vec::new());
        for (ClientState { stored, .. }, prepared) in states.iter().zip(prepared) {
            let client = prepared.map_err(|errors| cannot_require(&stored.client, &errors))?;
            let (kind, details) = client.event(Some(stored));
            let client_id = Some(stored.client.client_id.clone());
            events.push(EventRow::from(Event { client_id, ..change.event(kind, details) }));
            clients.push(client);
        }
        store_clients(&change, &clients, service.now()).await?;
        change.commit_events(&events).await?;
        Ok(clients.len())
    }

    /// The ids on a page of the selection, and how many there are on all.
    async fn page_of(&self, selection: &Selection, page: u32) -> Result<(Vec<String>, usize)> {
        let nth = page as usize;
        Ok(match selection {
            Selection::Ids(ids) => (ids.chunks(CLIENTS_PER_ROLL_OUT).nth(nth).unwrap_or_default().to_vec(), ids.len()),
            Selection::Matching(query) => {
                let index = self.0.client_index().await?;
                let found: Vec<_> = index.find(query).filter(|found| !found.requires_jar()).collect();
                let shown = found.chunks(CLIENTS_PER_ROLL_OUT).nth(nth).unwrap_or_default();
                (shown.iter().map(|found| found.client_id().to_owned()).collect(), found.len())
            }
        })
    }

    /// Each client with Require JAR on, validated as on any other save.
    async fn prepare(
        &self,
        queries: Queries<'_>,
        encryption: EncryptionSettings,
        states: &[ClientState],
    ) -> Result<Vec<Result<PreparedClient, FieldErrors>>> {
        let (scopes, provider_ids) = (&queries.scopes().await?, &queries.identity_provider_ids().await?);
        let validator = ClientValidator { service: self.0, scopes, provider_ids, encryption };
        let prepare = |ClientState { stored, .. }: &ClientState| {
            let draft = ClientDraft { client: Client { require_jar: true, ..stored.client.clone() }, secret: None };
            validator.prepare(&draft, Some(stored))
        };
        Ok(states.iter().map(prepare).collect())
    }
}

fn check_approvals(approvals: &[Approval], states: &[ClientState]) -> Result<()> {
    let current: Vec<Approval> = states.iter().map(Approval::of).collect();
    let outdated = approvals.iter().filter(|approval| !current.iter().any(|current| approval.covers(current)));
    let ids: Vec<String> = outdated.map(|approval| text::quote(&approval.client_id)).collect();
    if ids.is_empty() {
        return Ok(());
    }
    let message = format!("Since the preview, the settings or the readiness of {} changed", text::list(ids));
    Err(Error::conflict("clients", message))
}

fn cannot_require(client: &Client, errors: &FieldErrors) -> Error {
    let causes = errors.iter().map(|(_, message)| message).collect::<Vec<_>>().join(". ");
    Error::invalid("clients", format!("The client {} cannot require JAR. {causes}", text::quote(&client.client_id)))
}
