//! What a request or a form leads to.

use jargate_oauth::{AuthorizationResponse, ErrorCode, Scope};
use uuid::Uuid;

use crate::{ProviderChoice, SignInFailure};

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
    /// The sign-in page of a client that lists an identity provider.
    SignInWithProviders {
        client_name: String,
        ticket: String,
        username: String,
        problem: Option<SignInProblem>,
        methods: SignInMethods,
    },
    /// To this URL at an identity provider. The way back is bound to the browser's id.
    ToProvider(String),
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

/// The ways of signing in that a page offers.
#[derive(Clone, Debug)]
pub struct SignInMethods {
    pub providers: Vec<ProviderChoice>,
    pub password: PasswordForm,
    /// A sign-in through a provider that has just failed.
    pub failure: Option<SignInFailure>,
}

/// Where the form for local users stands among the providers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PasswordForm {
    First,
    Last,
    Absent,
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

impl From<Step> for Outcome {
    fn from(step: Step) -> Self {
        Self { step, ui_locales: None, new_session_token: None }
    }
}
