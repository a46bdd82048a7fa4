//! The checks on an assertion or a proof, and the record of how each went.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use strum::{Display, IntoStaticStr};
use utoipa::ToSchema;

/// A step of the pipeline for assertions or for proofs. The first one that fails gives the reason for a refusal.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema, Display, IntoStaticStr,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum CredentialCheck {
    Format,
    Client,
    Algorithm,
    Key,
    Signature,
    Audience,
    Method,
    Url,
    Expiry,
    AccessToken,
    Jti,
}

#[derive(Debug)]
pub(super) enum Finding<F> {
    /// With what was found, in words.
    Passed(String),
    /// With the reason why the check does not apply.
    Skipped(&'static str),
    Failed(F),
}

/// What each check that ran has found. A check keeps its first failure.
#[derive(Debug)]
pub(super) struct Findings<F>(BTreeMap<CredentialCheck, Finding<F>>);

impl<F> Findings<F> {
    pub(super) fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Records the outcome of a rule that belongs to `check`, and returns its value.
    pub(super) fn record<T>(
        &mut self,
        check: CredentialCheck,
        outcome: Result<T, impl Into<F>>,
        describe: impl FnOnce(&T) -> String,
    ) -> Option<T> {
        let value = outcome.map_err(|fault| self.fail(check, fault.into())).ok()?;
        self.set(check, Finding::Passed(describe(&value)));
        Some(value)
    }

    pub(super) fn fail(&mut self, check: CredentialCheck, fault: F) {
        self.set(check, Finding::Failed(fault));
    }

    pub(super) fn skip(&mut self, check: CredentialCheck, reason: &'static str) {
        self.set(check, Finding::Skipped(reason));
    }

    fn set(&mut self, check: CredentialCheck, finding: Finding<F>) {
        if !matches!(self.get(check), Some(Finding::Failed(_))) {
            self.0.insert(check, finding);
        }
    }

    pub(super) fn get(&self, check: CredentialCheck) -> Option<&Finding<F>> {
        self.0.get(&check)
    }

    /// In the order of the checks.
    pub(super) fn faults(&self) -> impl Iterator<Item = &F> {
        self.0.values().filter_map(|finding| match finding {
            Finding::Failed(fault) => Some(fault),
            Finding::Passed(_) | Finding::Skipped(_) => None,
        })
    }
}
