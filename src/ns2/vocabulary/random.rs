//! Random number generators and random variables.

use super::{Call, Entry, unsupported};
use crate::kernel::Stream;
use crate::models::format::general;
use crate::models::network::{Network, StreamId};
use crate::ns2::world::{DEFAULT_STREAM, NativeObject};
use crate::ns2::{classes, units};
use crate::runtime::printf::sprintf;
use crate::tcl::{Outcome, Value, fail};

/// What ns-2's generators remember beside their streams.
#[derive(Clone)]
pub(in crate::ns2) struct Generators {
    seed: u32,
    /// Where each generator's present substream began.
    origins: Vec<Stream>,
    /// The next new generator starts one stream after this.
    latest_origin: Stream,
    /// The second of a pair of normal variates.
    spare_normal: Option<f64>,
    pub has_reseeded: bool,
}

impl Generators {
    /// Gives the network the two streams that every script has, which start alike.
    pub fn new(seed: u32, network: &mut Network) -> Generators {
        let stream = Stream::new(seed, 0);
        let origins = vec![stream.clone(); 2];
        origins.iter().for_each(|origin| _ = network.add_stream(origin.clone()));
        Generators { seed, origins, latest_origin: stream, spare_normal: None, has_reseeded: false }
    }

    pub fn count(&self) -> usize {
        self.origins.len()
    }
}

pub const METHODS: &[Entry] = &[
    ("RNG", "init", "?arg ...?", |call, _| {
        let stream = call.world.generators.latest_origin.ahead(1, 0);
        let id = call.world.network.add_stream(stream.clone());
        call.world.generators.origins.push(stream.clone());
        call.world.generators.latest_origin = stream;
        call.world.bind(call.interp, call.object, NativeObject::Generator(id));
        call.interp.spend(1 << 12);
        Ok(Value::default())
    }),
    ("RNG", "seed", "?kind? ?seed?", |call, a| {
        let id = call.own_stream()?;
        match a {
            [] => Ok(call.stream(id).first_word().into()),
            [kind, _] if kind.text() == "predef" => {
                Err(unsupported("seed predef", "ns-2's table of seeds"))
            }
            [kind, ..] if kind.text() == "heuristic" => {
                call.seed(id, &"0".into()).map(|_| Value::default())
            }
            [.., seed] => call.seed(id, seed).map(|_| Value::default()),
        }
    }),
    ("RNG", "next-substream reset-start-substream", "", |call, _| {
        let id = call.own_stream()?;
        let origin = &mut call.world.generators.origins[id];
        *origin = origin.ahead(0, (call.name == "next-substream").into());
        *call.world.network.stream_mut(id) = origin.clone();
        call.interp.spend(1 << 10);
        Ok(Value::default())
    }),
    ("RNG", "next-random", "", |call, _| Ok(call.stream(call.own_stream()?).integer().into())),
    ("RNG", "uniform", "low high", |call, a| {
        Ok(call.stream(call.own_stream()?).coarse_uniform(a[0].double()?, a[1].double()?).into())
    }),
    ("RNG", "exponential", "?mean?", |call, a| {
        Ok(call
            .stream(call.own_stream()?)
            .coarse_exponential(a.first().map_or(Ok(1.0), Value::double)?)
            .into())
    }),
    ("RNG", "integer testint", "count", |call, a| match a[0].integer()? {
        ..=0 => fail("the count must be above zero"),
        count => Ok((i64::from(call.stream(call.own_stream()?).integer()) % count).into()),
    }),
    ("RNG", "testdouble", "limit", |call, a| {
        seven_digits(a[0].double()? * call.stream(call.own_stream()?).uniform())
    }),
    ("RNG", "normal lognormal", "mean deviation", |call, a| {
        let normal = call.normal(call.own_stream()?, a[0].double()?, a[1].double()?);
        Ok(general(if call.name == "normal" { normal } else { pxfm::f_exp(normal) }, 6).into())
    }),
    ("", "ns-random", "?seed?", |call, a| match a {
        [seed] => call.seed(DEFAULT_STREAM, seed),
        _ => Ok(call.stream(DEFAULT_STREAM).integer().into()),
    }),
    ("RandomVariable", "init", "?arg ...?", |call, _| {
        call.world.bind(call.interp, call.object, NativeObject::Variate(DEFAULT_STREAM));
        call.apply_defaults().map(Value::from)
    }),
    ("RandomVariable", "use-rng", "generator", |call, a| {
        let stream = call.generator(&a[0])?;
        call.world.bind(call.interp, call.object, NativeObject::Variate(stream));
        call.update_losses().map(Value::from)
    }),
    ("RandomVariable", "value", "", value),
];

fn seven_digits(value: f64) -> Outcome {
    sprintf("%e", &[Value::from(value)]).map(Value::from)
}

fn value(call: &mut Call, _: &[Value]) -> Outcome {
    let id = call.own_stream()?;
    let [min, max, mean, deviation, shape, constant] =
        ["min_", "max_", "avg_", "std_", "shape_", "val_"].map(|name| {
            call.interp
                .variable_of(call.object, name)
                .cloned()
                .map_or(0.0, |text| units::real(call.interp, &text))
        });
    seven_digits(match classes::native_class(call.interp, call.object) {
        "RandomVariable/Uniform" => min + (max - min) * call.stream(id).uniform(),
        "RandomVariable/Exponential" => call.stream(id).exponential(mean),
        "RandomVariable/Pareto" => call.stream(id).pareto(mean * (shape - 1.0) / shape, shape),
        "RandomVariable/Normal" => call.normal(id, mean, deviation),
        "RandomVariable/LogNormal" => pxfm::f_exp(call.normal(id, mean, deviation)),
        _ => constant,
    })
}

impl Call<'_> {
    pub(super) fn generator(&self, handle: &str) -> Outcome<StreamId> {
        self.expect(handle, "an RNG", |native| {
            if let NativeObject::Generator(stream) = native { Some(stream) } else { None }
        })
    }

    fn own_stream(&self) -> Outcome<StreamId> {
        self.own(|native| {
            if let NativeObject::Generator(stream) | NativeObject::Variate(stream) = native {
                Some(stream)
            } else {
                None
            }
        })
    }

    fn stream(&mut self, id: StreamId) -> &mut Stream {
        self.world.network.stream_mut(id)
    }

    /// Returns the seed that was used.
    fn seed(&mut self, id: StreamId, seed: &Value) -> Outcome {
        let seed = match units::integer(self.interp, seed) {
            0 => {
                self.interp.warn("In ns-2, seed 0 makes each run different. Here it follows from the scenario's seed, so that a run can be repeated.");
                Stream::new(self.world.generators.seed, u64::from(id.0) + 1).integer().max(1)
            }
            seed @ 1..0x7fff_ffff => seed as u32,
            _ => return fail(format!("a seed must be from 0 to 2147483646, not \"{seed}\"")),
        };
        self.world.generators.has_reseeded = true;
        let stream = Stream::filled_with(seed);
        self.world.generators.origins[id] = stream.clone();
        (*self.stream(id), self.world.generators.latest_origin) = (stream.clone(), stream);
        Ok(seed.into())
    }

    /// Marsaglia's polar method, which gives two at a time.
    fn normal(&mut self, id: StreamId, mean: f64, deviation: f64) -> f64 {
        if deviation == 0.0 {
            return mean;
        }
        let standard = self.world.generators.spare_normal.take().unwrap_or_else(|| {
            loop {
                let [x, y] = [(); 2].map(|()| 2.0 * self.stream(id).uniform() - 1.0);
                let square = x * x + y * y;
                if square < 1.0 && square > 0.0 {
                    let scale = (-2.0 * pxfm::f_log(square) / square).sqrt();
                    self.world.generators.spare_normal = Some(y * scale);
                    break x * scale;
                }
            }
        });
        standard * deviation + mean
    }
}
