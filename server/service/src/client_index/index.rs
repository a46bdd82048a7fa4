//! The index at one moment, with what has been counted from it.

use std::collections::BTreeMap;

use jargate_store::ConfigurationVersion;
use jiff::Timestamp;

use super::{
    entry::Entry,
    warnings::{Warning, WarningKind},
};
use crate::readiness::{JarReadiness, Readiness};

/// No database index finds the middle of a word, and the two databases fold case and sort differently, while ten
/// thousand short strings are searched in less time than a query takes.
pub(crate) struct ClientIndex {
    pub(super) version: ConfigurationVersion,
    pub(crate) read_at: Timestamp,
    /// By name.
    pub(super) entries: Vec<Entry>,
    /// By kind, and then the most urgent first.
    pub(super) warnings: Vec<Warning>,
    pub(crate) counts: ClientCounts,
    /// Of all clients together.
    pub(crate) traffic: Readiness,
    /// Absent once they have been taken.
    pub(crate) first_steps: Option<FirstSteps>,
}

/// How far the Web Clients have come.
#[derive(Clone, Debug, Default)]
pub struct ClientCounts {
    pub total: usize,
    pub with_profile: usize,
    /// Those without a profile whose recent calls all met FAPI 2.0.
    pub ready_for_profile: usize,
    by_readiness: BTreeMap<JarReadiness, usize>,
}

/// The way of a new server to its first signed sign-in.
#[derive(Clone, Debug)]
pub struct FirstSteps {
    /// The id of an enabled client that can sign users in, with keys if any has them.
    pub client_id: Option<String>,
    pub client_has_keys: bool,
    /// Whether there is a user or an identity provider.
    pub has_users: bool,
}

impl ClientIndex {
    /// The warnings of one kind, or all.
    pub(crate) fn warnings(&self, kind: Option<WarningKind>) -> &[Warning] {
        let Some(kind) = kind else { return &self.warnings };
        let start = self.warnings.partition_point(|warning| warning.kind() < kind);
        &self.warnings[start..self.warnings.partition_point(|warning| warning.kind() <= kind)]
    }
}

impl ClientCounts {
    pub(super) fn of(entries: &[Entry]) -> Self {
        let mut counts = Self { total: entries.len(), ..Self::default() };
        for entry in entries {
            counts.with_profile += usize::from(entry.client.security_profile.is_fapi());
            counts.ready_for_profile += usize::from(entry.is_ready_for_profile);
            *counts.by_readiness.entry(entry.readiness).or_default() += 1;
        }
        counts
    }

    /// How many have this readiness.
    pub fn that_are(&self, readiness: JarReadiness) -> usize {
        self.by_readiness.get(&readiness).copied().unwrap_or(0)
    }
}
