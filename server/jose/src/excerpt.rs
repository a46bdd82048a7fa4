//! Untrusted text inside error messages.

use std::fmt;

const MAX_CHARS: usize = 64;

/// Untrusted text, truncated. It is displayed in quotes, with control characters escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt(String);

impl From<&str> for Excerpt {
    fn from(text: &str) -> Self {
        Self(truncate(text))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.escape_debug())
    }
}

pub(crate) fn truncate(text: &str) -> String {
    let mut chars = text.chars();
    let mut short: String = chars.by_ref().take(MAX_CHARS).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_text_is_cut_and_control_characters_are_escaped() {
        assert_eq!(truncate(&"é".repeat(64)), "é".repeat(64));
        assert_eq!(truncate(&"é".repeat(65)), "é".repeat(64) + "…");
        assert_eq!(Excerpt::from("a\nb\0").to_string(), r#""a\nb\0""#);
    }
}
