//! The checks of the pipeline, and the record of how each went.

use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};
use utoipa::ToSchema;

use super::Fault;

/// A step of the pipeline. The first one that fails gives the reason for a refusal.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema, Display, IntoStaticStr, VariantArray,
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

/// Which checks were judged, and every fault, in the order of the checks.
#[derive(Debug, Default)]
pub(super) struct Findings {
    judged: u16,
    faults: Vec<(Check, Fault)>,
}

impl Findings {
    /// Records the outcome of a rule that belongs to `check`, and hands back its value.
    pub(super) fn judge<T>(&mut self, check: Check, outcome: Result<T, Fault>) -> Option<T> {
        self.judged |= 1 << check as u16;
        let record = |fault| {
            let position = self.faults.partition_point(|(earlier, _)| *earlier <= check);
            self.faults.insert(position, (check, fault));
        };
        outcome.map_err(record).ok()
    }

    pub(super) fn was_judged(&self, check: Check) -> bool {
        self.judged & (1 << check as u16) != 0
    }

    pub(super) fn fault_of(&self, check: Check) -> Option<&Fault> {
        self.faults.iter().find(|(own, _)| *own == check).map(|(_, fault)| fault)
    }

    pub(super) fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.faults.iter().map(|(_, fault)| fault)
    }

    pub(super) fn first(&self) -> Option<&(Check, Fault)> {
        self.faults.first()
    }
}
