//! Bytes to text, however an editor saved them.

use super::Problem;

pub const MAX_INPUT_BYTES: usize = 16 << 20;

/// What Windows-1252 has at 0x80 to 0x9f. Elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn too_large() -> Problem {
    Problem::new("", "The input is larger than the limit of 16 MB.")
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
pub fn decode_text(bytes: &[u8]) -> Result<String, Problem> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(too_large());
    }
    decode_unlimited(bytes)
}

pub fn decode_unlimited(bytes: &[u8]) -> Result<String, Problem> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units)
            .map_err(|_| Problem::new("", "The file is not valid UTF-16 text."))
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| mixed(bytes)),
    };
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Windows-1252; or, if it is mostly UTF-8, only its stray bytes are.
fn mixed(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS_1252.chars().nth(usize::from(byte.checked_sub(0x80)?));
    let letter = |&byte: &u8| special(byte).unwrap_or(char::from(byte));
    let wide =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|it| !it.is_ascii());
    if wide.count() <= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum() {
        return bytes.iter().map(letter).collect();
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(letter)))
        .collect()
}
