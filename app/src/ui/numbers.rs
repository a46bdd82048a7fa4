//! Numbers as text.

/// A number with thousands separators: "1,000,000".
pub fn format_number(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", format_number(number / 1000), number % 1000),
    }
}

/// A number with its noun: "1 key", "2 keys".
pub fn pluralize(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", format_number(number), if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_by_thousands() {
        assert_eq!([999, 1000, 1_002_030].map(format_number), ["999", "1,000", "1,002,030"]);
    }
}
