//! Text that looks the same and has different bytes: keyboards send `é` as one character, or as `e` and an accent.

use unicode_normalization::UnicodeNormalization;

/// Normalization Form C, which RFC 8265 prescribes for names and passwords.
pub fn composed(text: &str) -> String {
    text.nfc().collect()
}

/// The forms in which `text` may have been stored: as it is, composed and decomposed. No form comes twice.
pub fn forms(text: &str) -> Vec<String> {
    let mut forms = vec![text.to_owned()];
    if !text.is_ascii() {
        for form in [composed(text), text.nfd().collect()] {
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
    }
    forms
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_comes_once_and_the_given_one_first() {
        assert_eq!(forms("plain"), ["plain"]);
        assert_eq!(forms("\u{e9}"), ["\u{e9}", "e\u{301}"]);
        assert_eq!(forms("e\u{301}"), ["e\u{301}", "\u{e9}"]);
        assert_eq!(forms("\u{e9}e\u{301}"), ["\u{e9}e\u{301}", "\u{e9}\u{e9}", "e\u{301}e\u{301}"]);
    }
}
