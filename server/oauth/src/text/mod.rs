//! Putting other people's text and times into sentences.

pub mod unicode;

use std::fmt::Display;

use jiff::Timestamp;

const QUOTED_BYTES: usize = 120;

/// The longest start of `text` that has at most `bytes` bytes.
pub fn clip(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// Untrusted text for use in a sentence: short, on one line and between quotes.
pub fn quote(text: &str) -> String {
    let start = clip(text, QUOTED_BYTES);
    let ellipsis = if start.len() < text.len() { "…" } else { "" };
    format!("'{}{ellipsis}'", start.replace(char::is_control, "\u{fffd}"))
}

/// `items` separated by commas, or "none".
pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "none".to_owned() } else { items.join(", ") }
}

/// A length of time in its largest fitting unit, such as "5 minutes".
pub fn duration(seconds: u64) -> String {
    const UNITS: [(&str, u64); 4] = [("year", 31_557_600), ("day", 86_400), ("hour", 3_600), ("minute", 60)];
    let (unit, size) = UNITS.into_iter().find(|(_, size)| seconds >= 2 * size).unwrap_or(("second", 1));
    let count = seconds / size;
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}

/// A JWT's numeric date in words, such as "2026-01-01 12:00:00 UTC (5 minutes ago)".
pub fn moment(seconds: f64, now: Timestamp) -> String {
    let distance = (seconds as i64).saturating_sub(now.as_second());
    let relative = match distance {
        0 => "now".to_owned(),
        1.. => format!("in {}", duration(distance.unsigned_abs())),
        _ => format!("{} ago", duration(distance.unsigned_abs())),
    };
    match Timestamp::from_second(seconds as i64) {
        Ok(time) => format!("{} ({relative})", time.strftime("%Y-%m-%d %H:%M:%S UTC")),
        Err(_) => format!("{} ({relative})", seconds as i64),
    }
}

/// Trims a name that someone typed, or says why it cannot be one.
pub fn name(text: &str, max_characters: usize) -> Result<&str, String> {
    match text.trim() {
        "" => Err("This cannot be empty".to_owned()),
        text if text.contains(char::is_control) => Err("Control characters and line breaks are not allowed".to_owned()),
        text => match text.chars().count() {
            length if length > max_characters => {
                Err(format!("This has {length} characters; at most {max_characters} are accepted"))
            }
            _ => Ok(text),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_keeps_characters_whole() {
        assert_eq!(clip("aé", 2), "a");
        assert_eq!(clip("aé", 3), "aé");
    }

    #[test]
    fn quoted_text_is_short_and_on_one_line() {
        assert_eq!(quote("a\nb"), "'a\u{fffd}b'");
        assert_eq!(quote(&"x".repeat(500)), format!("'{}…'", "x".repeat(120)));
    }

    #[test]
    fn a_date_is_shown_with_its_distance_from_now() {
        let now = Timestamp::from_second(1_767_268_800).unwrap();
        assert_eq!(moment(1_767_268_500.0, now), "2026-01-01 11:55:00 UTC (5 minutes ago)");
        assert_eq!(moment(1_767_268_801.5, now), "2026-01-01 12:00:01 UTC (in 1 second)");
        assert_eq!(moment(1_767_268_800_000.0, now), "1767268800000 (in 55945 years)");
    }
}
