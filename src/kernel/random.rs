//! L'Ecuyer's MRG32k3a, the generator that ns-2 uses.

const M1: u64 = 4_294_967_087;
const M2: u64 = 4_294_944_443;

type Matrix = [[u64; 3]; 3];

/// One draw, as a matrix for each half of the state.
const STEP: [Matrix; 2] = [
    [[0, 1, 0], [0, 0, 1], [M1 - 810_728, 1_403_580, 0]],
    [[0, 1, 0], [0, 0, 1], [M2 - 1_370_589, 0, 527_612]],
];
const NEXT_STREAM: [Matrix; 2] = squared(STEP, 127);
const NEXT_SUBSTREAM: [Matrix; 2] = squared(STEP, 76);

/// A stream of random numbers that gives the same bits on every platform.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream {
    x: [u64; 3],
    y: [u64; 3],
}

impl Stream {
    /// Stream number `index` of the run with this `seed`. Streams lie 2¹²⁷ draws apart and seeds
    /// 2⁷⁶, so no two overlap. Seed 1, index 0 is the stream that ns-2 starts with.
    pub fn new(seed: u32, index: u64) -> Stream {
        Stream::filled_with(1).ahead(index, seed.wrapping_sub(1).into())
    }

    /// Uniform between 0 and 1, never either.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        let x = (1_403_580 * self.x[1] + 810_728 * (M1 - self.x[0])) % M1;
        let y = (527_612 * self.y[2] + 1_370_589 * (M2 - self.y[0])) % M2;
        self.x = [self.x[1], self.x[2], x];
        self.y = [self.y[1], self.y[2], y];
        let z = if x > y { x - y } else { x + M1 - y };
        z as f64 * (1.0 / (M1 + 1) as f64)
    }

    /// Exponential with this mean.
    #[inline]
    pub fn exponential(&mut self, mean: f64) -> f64 {
        mean * -pxfm::f_log(self.uniform())
    }

    /// A whole number from 0 to `count` − 1; 0 if `count` is 0.
    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    /// With every word of its state set to `word`, which is not 0.
    pub(crate) fn filled_with(word: u32) -> Stream {
        Stream { x: [word.into(); 3], y: [word.into(); 3] }
    }

    /// The stream that starts so many streams and substreams further on.
    pub(crate) fn ahead(&self, streams: u64, substreams: u64) -> Stream {
        let mut stream = self.clone();
        stream.jump(NEXT_STREAM, streams);
        stream.jump(NEXT_SUBSTREAM, substreams);
        stream
    }

    fn jump(&mut self, mut leap: [Matrix; 2], mut times: u64) {
        while times > 0 {
            if times & 1 == 1 {
                self.x = leap[0].map(|row| dot(row, self.x, M1));
                self.y = leap[1].map(|row| dot(row, self.y, M2));
            }
            leap = squared(leap, 1);
            times >>= 1;
        }
    }
}

/// Named streams, and the draws that ns-2's sources, scripts and routing timers make.
#[cfg(feature = "scenarios")]
impl Stream {
    /// Its index is the name's FNV-1a hash, cut to fit the generator's period and kept clear of
    /// the small indices.
    pub(crate) fn named(seed: u32, name: &str) -> Stream {
        let add = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Stream::new(seed, name.bytes().fold(0xcbf2_9ce4_8422_2325, add) >> 2 | 1 << 62)
    }
    /// Pareto with this least value and shape.
    pub(crate) fn pareto(&mut self, scale: f64, shape: f64) -> f64 {
        scale * (1.0 / pxfm::f_pow(self.uniform(), 1.0 / shape))
    }

    /// A 31-bit whole number. The coarse draws go by way of these.
    pub(crate) fn integer(&mut self) -> u32 {
        (self.uniform() * 2_147_483_648.0) as u32
    }

    pub(crate) fn coarse_uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (f64::from(self.integer()) / 2_147_483_647.0)
    }

    pub(crate) fn coarse_exponential(&mut self, mean: f64) -> f64 {
        -mean * pxfm::f_log((f64::from(self.integer()) + 1.0) / 2_147_483_648.0)
    }

    pub(crate) fn first_word(&self) -> u64 {
        self.x[0]
    }
}

const fn dot(a: [u64; 3], b: [u64; 3], modulus: u64) -> u64 {
    (a[0] * b[0] % modulus + a[1] * b[1] % modulus + a[2] * b[2] % modulus) % modulus
}

const fn square(m: Matrix, modulus: u64) -> Matrix {
    let mut result = [[0; 3]; 3];
    let mut cell = 0;
    while cell < 9 {
        let (row, column) = (cell / 3, cell % 3);
        result[row][column] = dot(m[row], [m[0][column], m[1][column], m[2][column]], modulus);
        cell += 1;
    }
    result
}

const fn squared(mut pair: [Matrix; 2], mut times: u32) -> [Matrix; 2] {
    while times > 0 {
        pair = [square(pair[0], M1), square(pair[1], M2)];
        times -= 1;
    }
    pair
}

#[cfg(test)]
mod tests {
    use super::*;

    // The expected values are ns-2 2.35's.

    #[test]
    fn first_draws_match_ns2() {
        let mut stream = Stream::new(1, 0);
        let draws = [(); 3].map(|()| (stream.uniform() * 2_147_483_648.0) as u32);
        assert_eq!(draws, [729_236, 1_193_744_747, 30_504_276]);
        assert_eq!(Stream::new(1, 0).coarse_uniform(0.0, 0.5), 0.000_169_788_487_334_637_2);
    }

    #[test]
    fn streams_and_substreams_match_ns2() {
        let (x, y) = ([2662865579, 741857976, 4206142246], [3352832365, 2519202871, 655500294]);
        assert_eq!(Stream::new(1, 1), Stream { x, y });
        let (x, y) = ([1786595909, 1318450546, 2975062582], [2586387715, 1104109601, 3270994274]);
        assert_eq!(Stream::new(2, 0), Stream { x, y });
    }
}
