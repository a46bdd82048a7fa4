//! Undoes what editors, mail programs and configuration files do to text.

use crate::encoding::decode_lenient;

/// Removes e-mail quoting, invisible characters and typographic substitutes, and keeps the lines.
pub(super) fn normalize(text: &str) -> String {
    let lines = text.split(['\n', '\r']).map(|line| line.trim_start_matches(|c: char| c == '>' || c.is_whitespace()));
    let unquoted = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
    unquoted.chars().filter_map(normalize_char).collect()
}

fn normalize_char(c: char) -> Option<char> {
    match c {
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{1a}' => None,
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{201c}'..='\u{201e}' | '\u{2018}' | '\u{2019}' | '\'' => Some('"'),
        '\n' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}

/// Normalizes text, resolves its escapes and puts it on one line, with one space between words.
pub(super) fn flatten(text: &str) -> String {
    normalize(&unescape(text)).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Resolves the backslash escapes of JSON and of string literals, however often they were escaped again.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('\\');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let line_break = piece.strip_prefix(['n', 'r', 't']).map(|rest| ('\n', rest));
        let (escaped, rest) = line_break.or_else(|| unicode_escape(piece)).unzip();
        plain.extend(escaped);
        plain.push_str(rest.unwrap_or(piece));
    }
    plain
}

fn unicode_escape(piece: &str) -> Option<(char, &str)> {
    let (digits, rest) = piece.strip_prefix('u')?.split_at_checked(4)?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}

/// Removes the quotes, joins and comment signs between the lines of flattened base64.
pub(super) fn without_punctuation(flat: &str) -> String {
    let joined =
        ["\" + \"", "\"+ \"", "\" +\"", "\"+\""].iter().fold(flat.to_owned(), |text, plus| text.replace(plus, " "));
    joined.replace(['"', '`', ',', ';', '>', '#'], " ")
}

/// Decodes flattened base64. Padding in the middle ends one value, such as a certificate of a chain.
pub(super) fn decode_body(flat: &str) -> Option<Vec<u8>> {
    without_punctuation(flat).split('=').map(decode_lenient).collect::<Option<Vec<_>>>().map(|values| values.concat())
}

#[cfg(test)]
mod tests {
    use crate::fixtures::{RSA, SAMPLES, assert_reads, utf16};

    #[test]
    fn every_format_reads_in_every_encoding() {
        for sample in &*SAMPLES {
            for text in [sample.clone(), format!("\u{feff}{sample}")] {
                assert_reads(&text, &[&RSA]);
                assert_reads(utf16(&text, u16::to_le_bytes), &[&RSA]);
                assert_reads(utf16(&text, u16::to_be_bytes), &[&RSA]);
            }
        }
    }

    #[test]
    fn every_format_reads_with_any_line_break_indent_or_quoting() {
        for sample in &*SAMPLES {
            for line_break in ["\r\n", "\r", " ", "\n\n", "\n\t", "\n\u{a0}\u{a0}", " \n> ", "\n> > ", "\u{200b}\n"] {
                assert_reads(format!("\n{sample}").replace('\n', line_break), &[&RSA]);
            }
            for quote in ["\"", "'", "```\n", "“"] {
                assert_reads(format!("{quote}{sample}{quote}"), &[&RSA]);
            }
        }
    }

    #[test]
    fn escapes_and_string_literals_are_resolved() {
        for sample in &SAMPLES[..5] {
            for line_break in ["\\n", "\\r\\n", "\\\\n", "\\n\" +\n  \"", "\",\n\""] {
                assert_reads(sample.replace('\n', line_break), &[&RSA]);
            }
            assert_reads(sample.replace('/', "\\/").replace('+', "\\u002B"), &[&RSA]);
        }
    }

    #[test]
    fn typographic_and_single_quotes_in_a_jwk_are_read() {
        for quote in ["”", "'"] {
            assert_reads(RSA.jwk().to_string().replace('"', quote), &[&RSA]);
        }
    }
}
