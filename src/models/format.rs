//! Numbers as text: for people, and as C's `printf` writes them.

pub use crate::runtime::decimal::general;

/// About four significant digits, with whole numbers in full.
pub fn number(value: f64) -> String {
    match value.abs() {
        f64::INFINITY => "∞".to_owned(),
        1e4..1e15 => format!("{value:.0}"),
        _ => general(value, 4),
    }
}

/// `1234567` as `1,234,567`.
pub fn count(value: u64) -> String {
    let digits = value.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 packet`, `2 packets`.
pub fn plural(amount: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(amount), if amount == 1 { "" } else { "s" })
}

/// `A`, `A and B`, `A, B and C`; past five, the rest are counted.
pub fn listing(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > 5 => format!("{} and {} more", items[..4].join(", "), items.len() - 4),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

/// `0.008` as `8 ms`.
pub fn duration(seconds: f64) -> String {
    scaled(seconds, &[(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")], "s")
}

/// `1.5e6` as `1.5 Mb/s`.
pub fn bit_rate(bits_per_second: f64) -> String {
    scaled(bits_per_second, &[(1e9, "Gb/s"), (1e6, "Mb/s"), (1e3, "kb/s")], "b/s")
}

fn scaled(value: f64, units: &[(f64, &str)], plain: &str) -> String {
    let fitting = units.iter().find(|(size, _)| value.abs() >= size * 0.99995);
    let (size, unit) = fitting.copied().unwrap_or((1.0, plain));
    format!("{} {unit}", number(value / size))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn general_is_printf_g() {
        for (value, digits, text) in [
            (0.0, 15, "0"),
            (1.0, 15, "1"),
            (100.0, 15, "100"),
            (0.00017, 15, "0.00017"),
            (0.00001, 15, "1e-05"),
            (1.205, 17, "1.2050000000000001"),
            (1e15, 15, "1e+15"),
            (9.99996, 4, "10"),
        ] {
            assert_eq!(general(value, digits), text);
        }
    }

    #[test]
    fn quantities_take_a_fitting_unit() {
        assert_eq!(duration(0.008), "8 ms");
        assert_eq!(duration(0.0), "0 s");
        assert_eq!(duration(0.999999), "1 s");
        assert_eq!(bit_rate(1.5e6), "1.5 Mb/s");
        assert_eq!(count(1_234_567), "1,234,567");
    }
}
