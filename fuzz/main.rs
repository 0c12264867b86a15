//! The program that libFuzzer drives. The variable `FUZZ_TARGET` names the target, and
//! `FUZZ_WORDS` its dictionary.

#![no_main]

mod targets;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use std::sync::LazyLock;

const EXTREMES: &str = "0 -1 1 2 0.5 255 65536 1000000 2147483647 -2147483648 4294967295 \
    9223372036854775807 -9223372036854775808 18446744073709551615 1e-12 1e-300 1e15 1e308 NaN Inf \
    end é 😀 {}";

static TARGET: LazyLock<targets::Target> = LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").unwrap_or_default();
    targets::ALL.iter().find(|target| target.0 == name).expect("FUZZ_TARGET names no target").1
});

static WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let text = std::env::var("FUZZ_WORDS").ok().and_then(|path| std::fs::read_to_string(path).ok());
    text.unwrap_or_default().leak().lines().map(|line| line.trim_matches('"')).collect()
});

fuzz_target!(|bytes: &[u8]| {
    TARGET(bytes);
});

fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
    let text = str::from_utf8(&bytes[..size]).ok().filter(|_| !seed.is_multiple_of(3));
    match text.and_then(|text| reworded(text, seed)).filter(|text| text.len() <= most) {
        Some(text) => {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => fuzzer_mutate(bytes, size, most),
    }
});

/// Changes a whole word or line, which gets past a parser far more often than a changed byte does.
fn reworded(text: &str, seed: u32) -> Option<String> {
    let mut state = u64::from(seed);
    let mut below = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count.max(1)
    };
    let is_gap = |letter: char| !letter.is_alphanumeric() && !"$.-_/".contains(letter);
    let words: Vec<&str> = text.split(is_gap).filter(|word| !word.is_empty()).collect();
    let is_number = |word: &&str| word.starts_with(|letter: char| letter.is_ascii_digit());
    let numbers: Vec<&str> = words.iter().copied().filter(is_number).collect();
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let extremes: Vec<&str> = EXTREMES.split(' ').collect();
    let (olds, news) = match below(11) {
        0..=2 => (&numbers, &extremes),
        3 => (&words, &extremes),
        4 | 5 => (&words, &words),
        6..=8 => (&words, &*WORDS),
        _ => (&lines, &lines),
    };
    let (old, new) = (*olds.get(below(olds.len()))?, *news.get(below(news.len()))?);
    let start = old.as_ptr().addr() - text.as_ptr().addr();
    let kept = if old.ends_with('\n') && below(2) == 0 { old } else { "" };
    Some([&text[..start], new, kept, &text[start + old.len()..]].concat())
}
