//! Group names, which users have and clients allow. They are compared exactly.

use crate::text;

/// The most groups in a list.
pub const MAX_GROUPS: usize = 1000;
/// The most characters in a group's name.
pub const MAX_GROUP_LENGTH: usize = 256;

/// Trims the names and drops repetitions. An empty name is an error: dropping it could leave a client's
/// `allowed_groups` empty, which allows everyone.
pub fn validate(names: &[String]) -> Result<Vec<String>, String> {
    if names.len() > MAX_GROUPS {
        return Err(format!("This has {} groups; at most {MAX_GROUPS} are accepted", names.len()));
    }
    let mut valid: Vec<String> = Vec::new();
    for name in names {
        let name =
            text::name(name, MAX_GROUP_LENGTH).map_err(|cause| format!("Group {}: {cause}", text::quote(name)))?;
        if !valid.iter().any(|earlier| earlier == name) {
            valid.push(name.to_owned());
        }
    }
    Ok(valid)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_keep_their_order_and_letter_case() {
        assert_eq!(validate(&["b", " A ", "a", "b"].map(String::from)).unwrap(), ["b", "A", "a"]);
    }

    #[test]
    fn an_empty_name_is_refused() {
        assert_eq!(validate(&[" ".to_owned()]).unwrap_err(), "Group ' ': This cannot be empty");
    }
}
