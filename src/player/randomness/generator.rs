//! A linear congruential generator with constants of one's own, beside the one that runs use.

use crate::kernel::Stream;

/// Finding the period means factoring it.
const MAX_MODULUS: u64 = 1 << 48;

/// x ← (a x + c) mod m, and u = x / m.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Congruential {
    pub multiplier: u64,
    pub increment: u64,
    pub modulus: u64,
    pub seed: u64,
}

/// `None` is MRG32k3a.
pub const PRESETS: [(&str, Option<Congruential>); 4] = [
    (
        "Small enough to see through",
        Some(Congruential { multiplier: 21, increment: 1, modulus: 256, seed: 1 }),
    ),
    ("RANDU", Some(Congruential { multiplier: 65_539, increment: 0, modulus: 1 << 31, seed: 1 })),
    (
        "Park and Miller's",
        Some(Congruential { multiplier: 48_271, increment: 0, modulus: (1 << 31) - 1, seed: 1 }),
    ),
    ("MRG32k3a, which Tickscope uses", None),
];

pub fn uniforms(generator: Option<Congruential>, count: usize) -> Vec<f64> {
    let mut stream = Stream::new(1, 1);
    match generator {
        Some(it) => it.states().take(count).map(|state| state as f64 / it.modulus as f64).collect(),
        None => (0..count).map(|_| stream.uniform()).collect(),
    }
}

impl Congruential {
    pub fn check(self) -> Result<Congruential, String> {
        (2..=MAX_MODULUS)
            .contains(&self.modulus)
            .then_some(self)
            .ok_or("the modulus must be from 2 to 2^48".to_owned())
    }

    /// After the seed.
    pub fn states(self) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(self.seed), move |&state| Some(self.ahead(state, 1))).skip(1)
    }

    /// The length of the cycle that it falls into. That divides m φ(m), so each prime is taken out
    /// of this for as long as so many steps still lead back to the same state.
    pub fn period(self) -> u64 {
        // No lead-in is longer than the modulus has bits.
        let (state, own) = (self.ahead(self.seed, 64), primes_in(self.modulus));
        let mut steps = u128::from(self.modulus)
            * own.iter().fold(u128::from(self.modulus), |phi, &it| phi / it * (it - 1));
        for prime in own.iter().flat_map(|&it| primes_in(it as u64 - 1)).chain(own.clone()) {
            while steps % prime == 0 && self.ahead(state, steps / prime) == state {
                steps /= prime;
            }
        }
        steps as u64
    }

    /// By squaring the step.
    fn ahead(self, state: u64, mut steps: u128) -> u64 {
        let modulus = u128::from(self.modulus);
        let [mut state, mut times, mut plus] =
            [state, self.multiplier, self.increment].map(|it| u128::from(it) % modulus);
        while steps > 0 {
            if steps % 2 == 1 {
                state = (times * state + plus) % modulus;
            }
            (times, plus, steps) =
                (times * times % modulus, (times * plus + plus) % modulus, steps / 2);
        }
        state as u64
    }
}

fn primes_in(mut number: u64) -> Vec<u128> {
    let (mut primes, mut divisor) = (Vec::new(), 2);
    while divisor * divisor <= number {
        if number.is_multiple_of(divisor) {
            primes.push(divisor.into());
            while number.is_multiple_of(divisor) {
                number /= divisor;
            }
        }
        divisor += if divisor == 2 { 1 } else { 2 };
    }
    primes.extend((number > 1).then_some(u128::from(number)));
    primes
}
