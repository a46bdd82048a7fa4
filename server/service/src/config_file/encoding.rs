//! The encodings that editors save text in.

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark (YAML 1.2 section 5.2). Nothing is replaced: the error
/// is the line of the first byte that is neither.
pub(super) fn decode(bytes: &[u8]) -> Result<String, u64> {
    let mut text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => str::from_utf8(bytes).map_err(|error| last_line(&bytes[..error.valid_up_to()]))?.to_owned(),
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.find('\0').map(|position| last_line(&text.as_bytes()[..position])).map_or(Ok(text), Err)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, u64> {
    let (units, rest) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(character.map_err(|_| last_line(text.as_bytes()))?);
    }
    if rest.is_empty() { Ok(text) } else { Err(last_line(text.as_bytes())) }
}

fn last_line(text: &[u8]) -> u64 {
    text.split(|byte| *byte == b'\n').count() as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_reads_the_same() {
        for text in ["name: Café", "\u{feff}name: Café"] {
            let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
            for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(decode(&bytes).unwrap(), "name: Café");
            }
        }
    }

    #[test]
    fn a_code_page_is_refused_at_its_line() {
        assert_eq!(decode(b"a: b\nname: Caf\xe9\n"), Err(2));
    }
}
