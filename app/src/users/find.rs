//! Finding the user that an address names.

use jargate_service::{Error, UserDetails};

use crate::console::{ConsoleSession, Id};

pub(super) async fn find(session: &ConsoleSession, Id { id }: Id) -> Result<UserDetails, Error> {
    session.service.user(&session.actor, id.parse().map_err(|_| Error::NotFound("user"))?).await
}
