//! Who is calling, and the proofs of what they may do.

use std::net::IpAddr;

use jargate_store::{Role, Session};

use crate::{Error, Result};

/// Where a request came from.
#[derive(Clone, Debug, Default)]
pub struct Caller {
    pub address: Option<IpAddr>,
    pub user_agent: Option<String>,
}

/// The two halves of an `Authorization: Basic` header, as they were sent.
#[derive(Clone)]
pub struct BasicCredentials {
    pub id: String,
    pub secret: String,
}

/// Proof that the caller is an administrator or an API client, and so may read.
#[derive(Clone, Debug)]
pub struct Actor {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) caller: Caller,
    /// Present in the console.
    pub(crate) session: Option<ActorSession>,
}

/// How someone is signed in to the console.
#[derive(Clone, Debug)]
pub(crate) enum ActorSession {
    Account(Session),
    /// Through an identity provider, without an account.
    Provider {
        token_hash: String,
    },
}

/// Proof that the caller has the Admin role, and so may write.
#[derive(Clone, Copy, Debug)]
pub struct Admin<'a>(pub(crate) &'a Actor);

impl Actor {
    /// Whoever runs the binary. They can read the database and the master key, so they need no other proof.
    pub fn command_line() -> Self {
        Self::local("command line")
    }

    pub(crate) fn local(name: &str) -> Self {
        Self { name: name.to_owned(), role: Role::Admin, caller: Caller::default(), session: None }
    }

    /// The name that the activity log gives them.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What they may do.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Their console account, unless they are an API client, the command line or an identity provider's user.
    pub fn administrator_id(&self) -> Option<uuid::Uuid> {
        match self.session.as_ref()? {
            ActorSession::Account(session) => Some(session.account_id),
            ActorSession::Provider { .. } => None,
        }
    }

    pub(crate) fn session_hash(&self) -> Option<&str> {
        match self.session.as_ref()? {
            ActorSession::Account(Session { token_hash, .. }) | ActorSession::Provider { token_hash } => {
                Some(token_hash)
            }
        }
    }

    /// The proof that writing takes.
    pub fn as_admin(&self) -> Result<Admin<'_>> {
        match self.role {
            Role::Admin => Ok(Admin(self)),
            Role::Operator => Err(Error::Forbidden),
        }
    }
}
