//! Decimal numbers as C's library writes and reads them.

/// As C's `%.{digits}g`.
pub fn general(value: f64, digits: usize) -> String {
    let padded = general_padded(value, digits);
    match padded.split_once('e') {
        Some((mantissa, exponent)) => format!("{}e{exponent}", without_trailing_zeros(mantissa)),
        None => without_trailing_zeros(&padded).to_owned(),
    }
}

/// The same, with its trailing zeros.
pub fn general_padded(value: f64, digits: usize) -> String {
    let digits = digits.max(1);
    let scientific = format!("{value:.*e}", digits - 1);
    match split_exponent(&scientific) {
        Some((_, exponent)) if (-4..digits as i32).contains(&exponent) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent) as usize)
        }
        _ => exponential(value, digits - 1),
    }
}

/// As C's `%.{decimals}e`.
pub fn exponential(value: f64, decimals: usize) -> String {
    let scientific = format!("{value:.decimals$e}");
    split_exponent(&scientific)
        .map(|(mantissa, exponent)| format!("{mantissa}e{exponent:+03}"))
        .unwrap_or(scientific)
}

pub fn split_exponent(scientific: &str) -> Option<(&str, i32)> {
    let (mantissa, exponent) = scientific.split_once('e')?;
    Some((mantissa, exponent.parse().ok()?))
}

pub fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

/// The length of the decimal number at the start of the text, as C's `strtod` would take it.
pub fn decimal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from = |at: usize| bytes.iter().skip(at).take_while(|b| b.is_ascii_digit()).count();
    let sign_at = |at: usize| usize::from(matches!(bytes.get(at), Some(b'-' | b'+')));
    let mut digits = digits_from(sign_at(0));
    let mut end = sign_at(0) + digits;
    if bytes.get(end) == Some(&b'.') {
        digits += digits_from(end + 1);
        end += 1 + digits_from(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + sign_at(end + 1);
        if digits_from(start) > 0 {
            end = start + digits_from(start);
        }
    }
    if digits == 0 { 0 } else { end }
}
