//! How a configuration file is applied.

/// How to apply a configuration. The default applies it and deletes nothing.
#[derive(Clone, Copy)]
pub struct ApplyOptions<'a> {
    /// Only compares.
    pub dry_run: bool,
    /// Deletes what the file leaves out, of the kinds whose key it has.
    pub prune: bool,
    /// The revision of a dry run that someone has approved. At any other, nothing is applied.
    pub approved_revision: Option<i64>,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

/// How many of the clients are done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Validating { done: usize, total: usize },
    Saving { done: usize, total: usize },
}

impl Default for ApplyOptions<'_> {
    fn default() -> Self {
        Self { dry_run: false, prune: false, approved_revision: None, progress: &|_| {} }
    }
}
