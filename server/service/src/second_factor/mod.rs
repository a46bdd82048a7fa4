//! The second factor of local administrators, and the sign-in that asks for it.

mod authenticator;
mod codes;
mod context;
mod enrolment;
mod policy;
mod recovery;
mod self_service;
mod sign_in;
mod ticket;

pub use context::SecondFactors;
pub use enrolment::Enrolment;
pub use policy::SecondFactorOverview;
pub use self_service::{Reauthentication, SecondFactorStatus};
pub use sign_in::{AfterPassword, ConsoleSignIn, Enrolled};

use crate::{Service, service::Components};

impl Service {
    /// Local administrators' authenticator apps and recovery codes.
    pub fn second_factors(&self) -> SecondFactors<'_> {
        let Components { store, issuer, clock, vault, passwords, .. } = &*self.0;
        SecondFactors { store, issuer, clock: clock.as_ref(), vault, passwords, changes: self.changes() }
    }

    /// The steps of a local administrator's sign-in.
    pub fn console_sign_in(&self) -> ConsoleSignIn<'_> {
        ConsoleSignIn { factors: self.second_factors(), event_log: self.event_log() }
    }
}
