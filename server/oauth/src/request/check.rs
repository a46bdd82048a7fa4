//! The checks of the pipeline, and the record of how each went.

use serde::{Deserialize, Serialize};
use strum::{Display, IntoStaticStr, VariantArray};
use utoipa::ToSchema;

use crate::{Fault, Requirement, Requirements};

/// A step of the pipeline. The first one that fails gives the reason for a refusal.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    ToSchema,
    Display,
    IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Check {
    Client,
    Format,
    Decryption,
    Algorithm,
    Key,
    Signature,
    Expiry,
    Issuer,
    Audience,
    Parameters,
    RedirectUri,
    Scope,
    Pkce,
}

/// A rule of `check` that was broken.
#[derive(Debug)]
pub(super) struct FailedCheck {
    pub(super) check: Check,
    pub(super) fault: Fault,
    /// Replaces the fault's own advice, where the fault must not tell one cause from another.
    advice: Option<String>,
}

impl FailedCheck {
    pub(super) fn advice(&self) -> Option<String> {
        self.advice.clone().or_else(|| self.fault.advice())
    }
}

/// Which checks have run, and every failure, in the order of the checks.
#[derive(Debug, Default)]
pub(super) struct Findings {
    run: u32,
    failures: Vec<FailedCheck>,
    /// What the client has to meet.
    required: Requirements,
    /// What the request does not meet, required or not.
    pub(super) unmet: Requirements,
}

impl Findings {
    pub(super) fn new(required: Requirements) -> Self {
        Self { required, ..Self::default() }
    }

    /// Notes a requirement that is not met. Only for a client that has it does this fail `check`.
    pub(super) fn require(
        &mut self,
        requirement: Requirement,
        is_met: bool,
        check: Check,
        fault: impl FnOnce() -> Fault,
    ) {
        self.unmet = self.unmet.with_if(requirement, !is_met);
        if !is_met && self.required.contains(requirement) {
            self.fail(check, fault(), None);
        }
    }

    /// Records the outcome of a rule that belongs to `check`, and returns its value.
    pub(super) fn record<T>(&mut self, check: Check, outcome: Result<T, Fault>) -> Option<T> {
        self.run |= 1 << check as u16;
        outcome.map_err(|fault| self.fail(check, fault, None)).ok()
    }

    pub(super) fn fail(&mut self, check: Check, fault: Fault, advice: Option<String>) {
        let position = self.failures.partition_point(|earlier| earlier.check <= check);
        self.failures.insert(position, FailedCheck { check, fault, advice });
    }

    pub(super) fn has_passed(&self, check: Check) -> bool {
        self.run & (1 << check as u16) != 0 && self.failure_of(check).is_none()
    }

    pub(super) fn failure_of(&self, check: Check) -> Option<&FailedCheck> {
        self.failures.iter().find(|failure| failure.check == check)
    }

    pub(super) fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.failures.iter().map(|failure| &failure.fault)
    }

    pub(super) fn first(&self) -> Option<&FailedCheck> {
        self.failures.first()
    }
}
