//! Keeping a stale form from overwriting someone else's change.

use std::fmt::Display;

use jargate_oauth::text::quote;

/// A new value for one field. A use case compares it with what is stored inside its transaction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit<T> {
    /// What the field held when the form was opened. Without it, whatever is stored is replaced.
    pub seen: Option<T>,
    pub new: T,
}

impl<T: Clone + Display + PartialEq> Edit<T> {
    /// An edit that replaces whatever is stored.
    pub fn overwrite(new: T) -> Self {
        Self { seen: None, new }
    }

    /// For the only field of a form: the new value, or the message that reports the conflict.
    pub(crate) fn apply(&self, stored: &T) -> Result<T, String> {
        if self.seen.as_ref().is_none_or(|seen| seen == stored) || self.new == *stored {
            return Ok(self.new.clone());
        }
        let stored = quote(&stored.to_string());
        Err(format!("Someone changed this to {stored} after you opened the page. Save again to replace that"))
    }

    /// For one of several fields: like [`Edit::apply`], but a field that was left alone keeps what is stored.
    pub(crate) fn merge(&self, stored: &T) -> Result<T, String> {
        if self.seen.as_ref() == Some(&self.new) { Ok(stored.clone()) } else { self.apply(stored) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINE: Edit<&str> = Edit { seen: Some("old"), new: "mine" };
    const LEFT_ALONE: Edit<&str> = Edit { seen: Some("old"), new: "old" };

    #[test]
    fn an_edit_without_a_conflict_is_saved() {
        assert_eq!(MINE.merge(&"old"), Ok("mine"));
        assert_eq!(MINE.merge(&"mine"), Ok("mine"));
    }

    #[test]
    fn a_field_that_was_left_alone_keeps_the_other_change() {
        assert_eq!(LEFT_ALONE.merge(&"theirs"), Ok("theirs"));
    }

    #[test]
    fn the_only_field_of_a_form_does_not_undo_the_other_change() {
        assert!(LEFT_ALONE.apply(&"theirs").is_err());
    }

    #[test]
    fn two_changes_of_one_field_conflict() {
        assert!(MINE.merge(&"theirs").unwrap_err().contains("'theirs'"));
    }
}
