//! Keeping a stale form from overwriting someone else's edit.

use jargate_oauth::text::quote;

/// The value to save for a field that held `seen` when its form was opened, or the message that says why there is
/// none. A field that was left alone keeps what is `stored` now.
pub(crate) fn merge<'a>(seen: &str, typed: &'a str, stored: &'a str) -> Result<&'a str, String> {
    if typed == seen {
        Ok(stored)
    } else if stored == seen || stored == typed {
        Ok(typed)
    } else {
        Err(format!("Someone changed this to {} after you opened the page. Save again to replace that", quote(stored)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_without_a_conflict_is_saved() {
        assert_eq!(merge("old", "mine", "old"), Ok("mine"));
        assert_eq!(merge("old", "same", "same"), Ok("same"));
    }

    #[test]
    fn a_field_that_was_left_alone_keeps_the_other_edit() {
        assert_eq!(merge("old", "old", "theirs"), Ok("theirs"));
    }

    #[test]
    fn two_edits_of_one_field_conflict() {
        assert!(merge("old", "mine", "theirs").unwrap_err().contains("'theirs'"));
    }
}
