//! The reports on a request, an assertion and a proof, in the one form that the page shows.

use std::collections::BTreeMap;

use jargate_jose::JsonObject;
use jargate_oauth::{CredentialCheck, CredentialCheckReport, CredentialReport, Report};

use super::kind::Kind;
use crate::ui::CheckLine;

pub(super) struct Explanation {
    pub(super) kind: Kind,
    /// The OAuth error, if it is refused.
    pub(super) error: Option<String>,
    pub(super) checks: Vec<CheckLine>,
    pub(super) client_id: Option<String>,
    pub(super) content: Content,
}

/// What was sent, whether or not it verified.
pub(super) struct Content {
    pub(super) encryption_header: Option<JsonObject>,
    pub(super) header: Option<JsonObject>,
    pub(super) claims: Option<JsonObject>,
    pub(super) times: BTreeMap<String, String>,
    pub(super) ignored_parameters: BTreeMap<String, String>,
}

impl Explanation {
    pub(super) fn of_request(kind: Kind, report: Report) -> Self {
        let Report { error, checks, client_id, encryption_header, header, claims, times, ignored_parameters, .. } =
            report;
        let times = times.into_iter().map(|(claim, words)| (claim.to_owned(), words)).collect();
        Self {
            kind,
            error: error.map(str::to_owned),
            checks: checks.into_iter().map(CheckLine::from).collect(),
            client_id,
            content: Content { encryption_header, header, claims, times, ignored_parameters },
        }
    }
}

impl From<CredentialReport> for Explanation {
    fn from(report: CredentialReport) -> Self {
        let CredentialReport { kind, error, checks, client_id, header, claims, times, .. } = report;
        let kind = Kind::from(kind);
        let line = |CredentialCheckReport { id, status, detail, reason }| CheckLine {
            id: format!("{}-{id}", kind.name()),
            label: label(id),
            status,
            warning: false,
            detail,
            reason,
        };
        let content = Content { encryption_header: None, header, claims, times, ignored_parameters: BTreeMap::new() };
        Self { kind, error, checks: checks.into_iter().map(line).collect(), client_id, content }
    }
}

fn label(check: CredentialCheck) -> &'static str {
    match check {
        CredentialCheck::Format => "Format",
        CredentialCheck::Client => "Client",
        CredentialCheck::Algorithm => "Algorithm",
        CredentialCheck::Key => "Key",
        CredentialCheck::Signature => "Signature",
        CredentialCheck::Audience => "Audience",
        CredentialCheck::Method => "Method (htm)",
        CredentialCheck::Url => "URL (htu)",
        CredentialCheck::Expiry => "Expiry",
        CredentialCheck::AccessToken => "Access token (ath)",
        CredentialCheck::Jti => "Single use (jti)",
    }
}
