//! The administrator that a page is about.

use jargate_service::{Administrator, Error};

use crate::console::{ConsoleSession, Id, paths};

/// An administrator, as seen by the one who is signed in.
pub(super) struct Account {
    pub(super) stored: Administrator,
    pub(super) is_own: bool,
}

impl Account {
    pub(super) fn new(session: &ConsoleSession, stored: Administrator) -> Self {
        Self { is_own: session.actor.administrator_id() == Some(stored.id), stored }
    }

    pub(super) async fn find(session: &ConsoleSession, Id { id }: Id) -> Result<Self, Error> {
        let id = id.parse().map_err(|_| Error::NotFound("administrator"))?;
        Ok(Self::new(session, session.service.administrator(&session.actor, id).await?))
    }

    pub(super) fn url(&self, path: &str) -> String {
        paths::with_id(path, &self.stored.id)
    }
}
