//! The authorization endpoint and the pages behind it.
//!
//! Nothing is stored for a visitor who has not signed in. The request travels in the page, as a signed ticket that is
//! bound to the browser, and each later step judges it again as of its arrival. So any replica can take the next
//! step, an object survives a slow sign-in, and a client that was changed meanwhile is held to its new settings.

mod arrival;
mod code;
mod flow;
mod inspection;
mod judge;
mod logout;
mod steps;

pub use inspection::Inspection;
use jargate_oauth::{AuthorizationResponse, ErrorCode, Scope};
use jargate_store::{Session, User};
pub use logout::Logout;
use uuid::Uuid;

use crate::{Caller, Result, Service, secret};

/// The visitor's browser.
#[derive(Clone)]
pub struct Browser {
    pub caller: Caller,
    /// The random value of a cookie that tickets are bound to.
    pub id: String,
    /// The value of the session cookie.
    pub session_token: Option<String>,
}

/// What a request or a form leads to.
pub struct Outcome {
    pub step: Step,
    /// The languages that the client asked for.
    pub ui_locales: Option<String>,
    /// The session that a sign-in has just started.
    pub new_session_token: Option<String>,
}

/// What the browser gets next.
pub enum Step {
    SignIn {
        client_name: String,
        ticket: String,
        username: String,
        problem: Option<SignInProblem>,
    },
    Consent {
        client_name: String,
        ticket: String,
        username: String,
        scopes: Vec<Scope>,
    },
    /// Back to the client, with a code or an error.
    Respond(AuthorizationResponse),
    /// An error page: the browser cannot be sent anywhere.
    Reject(Rejection),
}

/// Why the sign-in page is shown again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignInProblem {
    WrongCredentials,
    Throttled { retry_after_seconds: u64 },
    SessionEnded,
}

/// What an error page says.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub error: ErrorCode,
    pub reason: &'static str,
    pub description: String,
    /// The identifier of the event in the activity log.
    pub reference: Option<Uuid>,
}

/// The buttons of the consent page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Decision {
    Allow,
    /// Also Cancel on the sign-in page.
    Deny,
    /// Use another account.
    Switch,
}

/// A user in a browser.
struct SignedIn {
    user: User,
    session: Session,
}

impl From<Step> for Outcome {
    fn from(step: Step) -> Self {
        Self { step, ui_locales: None, new_session_token: None }
    }
}

impl Service {
    async fn signed_in(&self, browser: &Browser) -> Result<Option<SignedIn>> {
        let Some(token) = &browser.session_token else { return Ok(None) };
        let Some(session) = self.read().user_session(&secret::hash(token), self.now()).await? else { return Ok(None) };
        Ok(self
            .read()
            .user(session.account_id)
            .await?
            .filter(|user| user.enabled)
            .map(|user| SignedIn { user, session }))
    }
}
