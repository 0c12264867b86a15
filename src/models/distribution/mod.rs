//! The distributions that models draw from. Each draw inverts one uniform number, so the page can
//! show it, and common random numbers stay in step.

mod shape;
pub mod special;

use super::format::number;
use special::{gamma_above, gamma_quantile, normal_quantile};

/// The time that a draw takes grows with the square root of a gamma's shape or a Poisson's mean.
const MAX_SHAPE: f64 = 1e9;
/// Lets three thirds be written as 0.333.
const SUM_TOLERANCE: f64 = 0.002;

/// Each name that [`Distribution::new`] knows, with its parameters.
pub const FORMS: [(&str, &[&str]); 11] = [
    ("uniform", &["a", "b"]),
    ("integer", &["a", "b"]),
    ("exponential", &["mean"]),
    ("erlang", &["k", "mean"]),
    ("gamma", &["shape", "scale"]),
    ("weibull", &["shape", "scale"]),
    ("normal", &["mean", "deviation"]),
    ("lognormal", &["mean", "deviation"]),
    ("triangular", &["low", "mode", "high"]),
    ("poisson", &["mean"]),
    ("chance", &["p"]),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Distribution {
    Uniform {
        low: f64,
        high: f64,
    },
    Integer {
        low: f64,
        high: f64,
    },
    Exponential {
        mean: f64,
    },
    Erlang {
        stages: f64,
        mean: f64,
    },
    Gamma {
        shape: f64,
        scale: f64,
    },
    Weibull {
        shape: f64,
        scale: f64,
    },
    Normal {
        mean: f64,
        deviation: f64,
    },
    /// The parameters are those of the value, not of its logarithm.
    Lognormal {
        mean: f64,
        deviation: f64,
    },
    Triangular {
        low: f64,
        mode: f64,
        high: f64,
    },
    Poisson {
        mean: f64,
    },
    /// 1 with this probability, and else 0.
    Chance(f64),
    /// Each value with its probability.
    Table(Vec<(f64, f64)>),
    /// Two or more rising values. Each gap between neighbours is as likely, and is filled evenly.
    Empirical(Vec<f64>),
}

impl Distribution {
    /// The error is a clause that says what is wrong.
    #[inline]
    pub fn new(name: &str, parameters: &[f64]) -> Result<Distribution, String> {
        let distribution = match (name, parameters) {
            ("exponential", &[mean]) => Distribution::Exponential { mean },
            ("uniform", &[low, high]) => Distribution::Uniform { low, high },
            ("integer", &[low, high]) => Distribution::Integer { low, high },
            ("erlang", &[stages, mean]) => Distribution::Erlang { stages, mean },
            ("gamma", &[shape, scale]) => Distribution::Gamma { shape, scale },
            ("weibull", &[shape, scale]) => Distribution::Weibull { shape, scale },
            ("normal", &[mean, deviation]) => Distribution::Normal { mean, deviation },
            ("lognormal", &[mean, deviation]) => Distribution::Lognormal { mean, deviation },
            ("triangular", &[low, mode, high]) => Distribution::Triangular { low, mode, high },
            ("poisson", &[mean]) => Distribution::Poisson { mean },
            ("chance", &[p]) => Distribution::Chance(p),
            _ => {
                return Err(match FORMS.iter().find(|form| form.0 == name) {
                    Some((_, names)) => format!("write it as {name}({})", names.join(", ")),
                    None => format!("there is no distribution called “{name}”"),
                });
            }
        };
        if !parameters.iter().all(|it| it.abs() <= 1e15) {
            return Err("its parameters must be numbers within ±1e15".to_owned());
        }
        distribution.fault().map_or(Ok(distribution), |fault| Err(fault.to_owned()))
    }

    pub fn table(mut rows: Vec<(f64, f64)>) -> Result<Distribution, String> {
        if !rows.iter().all(|row| row.1 >= 0.0) {
            return Err("a probability cannot be negative".to_owned());
        }
        let sum: f64 = rows.iter().map(|row| row.1).sum();
        if (sum - 1.0).abs() > SUM_TOLERANCE {
            return Err(format!("its probabilities add up to {}, and not to 1", number(sum + 0.0)));
        }
        rows.iter_mut().for_each(|row| row.1 /= sum);
        Ok(Distribution::Table(rows))
    }

    pub fn empirical(mut values: Vec<f64>) -> Result<Distribution, String> {
        values.sort_by(f64::total_cmp);
        (values.len() > 1)
            .then_some(Distribution::Empirical(values))
            .ok_or("it needs two values or more".to_owned())
    }

    fn fault(&self) -> Option<&'static str> {
        use Distribution::*;
        Some(match *self {
            Uniform { low, high } | Integer { low, high } if low > high => {
                "the smaller end must come first"
            }
            Integer { low, high } if low.fract() != 0.0 || high.fract() != 0.0 => {
                "both ends must be whole numbers"
            }
            Exponential { mean } | Erlang { mean, .. } | Lognormal { mean, .. } if mean <= 0.0 => {
                "the mean must be more than zero"
            }
            Erlang { stages, .. } if stages < 1.0 || stages.fract() != 0.0 => {
                "k, the number of stages, must be a whole number from 1 up"
            }
            Gamma { shape, scale } | Weibull { shape, scale } if shape <= 0.0 || scale <= 0.0 => {
                "the shape and the scale must be more than zero"
            }
            Erlang { stages: size, .. } | Gamma { shape: size, .. } | Poisson { mean: size }
                if size > MAX_SHAPE =>
            {
                "its first parameter must be at most 1e9"
            }
            Normal { deviation, .. } | Lognormal { deviation, .. } if deviation < 0.0 => {
                "the deviation cannot be negative"
            }
            Triangular { low, mode, high } if !(low..=high).contains(&mode) => {
                "the order is low, mode, high"
            }
            Poisson { mean } if mean < 0.0 => "the mean cannot be negative",
            Chance(p) if !(0.0..=1.0).contains(&p) => "a probability is from 0 to 1",
            _ => return None,
        })
    }

    /// The value that the uniform number `u` becomes. It rises with `u`, except where the
    /// textbooks' formula has ln `u` in the place of ln (1 − `u`), and for a chance.
    #[inline(always)]
    pub fn invert(&self, u: f64) -> f64 {
        if let Distribution::Exponential { mean } = *self {
            mean * -pxfm::f_log(u)
        } else {
            self.invert_any(u)
        }
    }

    fn invert_any(&self, u: f64) -> f64 {
        match *self {
            Distribution::Exponential { mean } => mean * -pxfm::f_log(u),
            Distribution::Uniform { low, high } => low + (high - low) * u,
            Distribution::Integer { low, high } => low + ((high - low + 1.0) * u).floor(),
            Distribution::Erlang { stages, mean } => mean / stages * gamma_quantile(stages, u),
            Distribution::Gamma { shape, scale } => scale * gamma_quantile(shape, u),
            Distribution::Weibull { shape, scale } => {
                scale * libm::pow(-pxfm::f_log(u), 1.0 / shape)
            }
            Distribution::Normal { mean, deviation } => mean + deviation * normal_quantile(u),
            Distribution::Lognormal { mean, deviation } => {
                let (mu, sigma) = logarithm_of(mean, deviation);
                libm::exp(mu + sigma * normal_quantile(u))
            }
            Distribution::Triangular { low, mode, high } if u * (high - low) < mode - low => {
                low + (u * (high - low) * (mode - low)).sqrt()
            }
            Distribution::Triangular { low, mode, high } => {
                high - ((1.0 - u) * (high - low) * (high - mode)).sqrt()
            }
            Distribution::Poisson { mean } => poisson_quantile(mean, u),
            Distribution::Chance(p) => f64::from(u8::from(u < p)),
            Distribution::Table(ref rows) => rows[row_of(rows, u).0].0,
            Distribution::Empirical(ref values) => {
                let place = u * (values.len() - 1) as f64;
                let below = (place as usize).min(values.len() - 2);
                values[below] + (place - below as f64) * (values[below + 1] - values[below])
            }
        }
    }

    pub fn is_discrete(&self) -> bool {
        use Distribution::*;
        matches!(self, Integer { .. } | Poisson { .. } | Chance(_) | Table(_))
    }

    /// How `u` became the value, as a sum where there is one.
    pub fn working(&self, u: f64) -> String {
        let (n, shown) = (number, number(u));
        match *self {
            Distribution::Exponential { mean } => format!("−{} × ln {shown}", n(mean)),
            Distribution::Uniform { low, high } => {
                format!("{} + {} × {shown}", n(low), n(high - low))
            }
            Distribution::Integer { low, high } => {
                format!("{} + floor({} × {shown})", n(low), n(high - low + 1.0))
            }
            Distribution::Weibull { shape, scale } => {
                format!("{} × (−ln {shown})^(1/{})", n(scale), n(shape))
            }
            Distribution::Normal { mean, deviation } => format!(
                "{} + {} × z, where z = {} has a share {shown} of the bell curve below it",
                n(mean),
                n(deviation),
                n(normal_quantile(u))
            ),
            Distribution::Chance(p) => format!("whether {shown} < {}", n(p)),
            Distribution::Table(ref rows) => {
                let (row, below) = row_of(rows, u);
                let above = n(below + rows[row].1);
                format!(
                    "entry {}, as {shown} is in its stretch from {} to {above}",
                    row + 1,
                    n(below)
                )
            }
            Distribution::Poisson { .. } => {
                format!("the first count whose cumulative probability reaches {shown}")
            }
            Distribution::Erlang { .. }
            | Distribution::Gamma { .. }
            | Distribution::Lognormal { .. }
            | Distribution::Empirical(_)
            | Distribution::Triangular { .. } => {
                format!("the value that has a share {shown} of all values below it")
            }
        }
    }
}

/// The mean and the deviation of a lognormal value's logarithm.
pub fn logarithm_of(mean: f64, deviation: f64) -> (f64, f64) {
    let variance = libm::log1p((deviation / mean) * (deviation / mean));
    (libm::log(mean) - variance / 2.0, variance.sqrt())
}

/// The row whose stretch holds `u`, and where that stretch begins.
fn row_of(rows: &[(f64, f64)], u: f64) -> (usize, f64) {
    let mut below = 0.0;
    for (row, &(_, probability)) in rows[..rows.len() - 1].iter().enumerate() {
        if u < below + probability {
            return (row, below);
        }
        below += probability;
    }
    (rows.len() - 1, below)
}

/// Walks from zero or, for a large mean, from where the normal curve puts the answer.
fn poisson_quantile(mean: f64, u: f64) -> f64 {
    let (mut count, mut mass) = (0.0, libm::exp(-mean));
    let mut cumulative = mass;
    if mean > 30.0 {
        count = (mean + mean.sqrt() * normal_quantile(u)).floor().max(0.0);
        mass = libm::exp(count * libm::log(mean) - mean - libm::lgamma(count + 1.0));
        cumulative = gamma_above(count + 1.0, mean);
    }
    while count > 0.0 && cumulative - mass >= u {
        (cumulative, mass, count) = (cumulative - mass, mass * count / mean, count - 1.0);
    }
    while cumulative < u && mass > 0.0 {
        count += 1.0;
        mass *= mean / count;
        cumulative += mass;
    }
    count
}
