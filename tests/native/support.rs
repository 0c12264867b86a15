use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use std::cell::Cell;
use tickscope::kernel::Time;
use tickscope::unstable::player::experiment::Experiment;
use tickscope::unstable::player::jobs::{Job, TraceExport};
use tickscope::unstable::player::{Budget, Player, Slice, Target};
use tickscope::unstable::scenario::{Scenario, examples::EXAMPLES};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn time(seconds: f64) -> Time {
    Time::new(seconds).unwrap()
}

pub fn example(name: &str) -> Scenario {
    EXAMPLES.iter().find(|example| example.name == name).unwrap().open().unwrap()
}

pub fn scenario(mut fields: Value) -> Scenario {
    fields["tickscope"] = 1.into();
    Scenario::from_json(&fields.to_string()).unwrap()
}

pub fn player(fields: Value) -> Player {
    Player::new(scenario(fields)).unwrap()
}

pub fn playing(name: &str) -> Player {
    Player::new(example(name)).unwrap()
}

/// A network with one-letter nodes, from links such as `"AB BC"`. `rest` adds or replaces fields.
pub fn network(links: &str, rest: Value) -> Value {
    let mut names: Vec<char> = links.chars().filter(|c| c.is_alphabetic()).collect();
    names.sort_unstable();
    names.dedup();
    let mut network = json!({
        "nodes": names.iter().map(|name| json!({ "id": name })).collect::<Value>(),
        "links": links.split(' ').map(|ends| json!({ "from": ends[..1], "to": ends[1..] })).collect::<Value>(),
    });
    network.as_object_mut().unwrap().extend(rest.as_object().unwrap().clone());
    json!({ "network": network })
}

/// Goes somewhere and waits until it is there.
pub trait Travel {
    fn travel(&mut self, target: Target) -> &mut Self;

    fn at_time(&mut self, seconds: f64) -> &mut Self {
        self.travel(Target::time(time(seconds)))
    }

    fn at_event(&mut self, events: u64) -> &mut Self {
        self.travel(Target::event(events))
    }

    fn at_end(&mut self) -> &mut Self {
        self.travel(Target::END)
    }
}

impl Travel for Player {
    fn travel(&mut self, target: Target) -> &mut Self {
        self.go_to(target);
        self.settle();
        self
    }
}

/// The results as the command line's JSON has them.
pub fn results(player: &Player) -> Value {
    json!(player.summary().results)
}

pub fn sentence(player: &Player) -> String {
    player.moment(0).unwrap().sentence.plain()
}

pub fn trace(player: &Player) -> String {
    let mut export = TraceExport::new(player, Target::END).unwrap();
    assert!(export.work_for(&Slice::endless()));
    export.text
}

/// A wall clock that moves when told to, and by 10 µs at each reading.
#[derive(Default)]
pub struct FakeClock(Cell<f64>);

impl FakeClock {
    pub fn now(&self) -> f64 {
        self.0.get()
    }

    pub fn wait(&self, seconds: f64) {
        self.0.set(self.0.get() + seconds);
    }

    pub fn frame(&self, player: &mut Player) {
        let read = || self.0.replace(self.0.get() + 1e-5);
        player.tick(&Slice::new(&read, 0.01));
    }

    /// Frames at 60 a second, for this long.
    pub fn play(&self, player: &mut Player, seconds: f64) {
        let end = self.now() + seconds;
        while self.now() < end {
            let next = self.now() + 1.0 / 60.0;
            self.frame(player);
            self.0.set(next.max(self.now()));
        }
    }
}

pub fn digest(text: &str) -> String {
    format!("{} bytes, CRC {:08x}", text.len(), crc32fast::hash(text.as_bytes()))
}

/// Holds each line against a file in `tests/expected/`. `BLESS=1` writes that file instead.
pub fn assert_as_expected(file: &str, lines: &[String]) {
    let path = format!("{}/tests/expected/{file}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&path, lines.join("\n") + "\n").unwrap();
    }
    let expected = std::fs::read_to_string(path).unwrap();
    let expected: Vec<&str> = expected.lines().collect();
    let new: Vec<_> = lines.iter().filter(|line| !expected.contains(&line.as_str())).collect();
    let gone: Vec<_> = expected.iter().filter(|line| !lines.iter().any(|it| it == *line)).collect();
    assert!(new.is_empty() && gone.is_empty(), "{file} expects {gone:#?}\nbut got {new:#?}");
}

pub fn experiment(scenario: &Scenario) -> Experiment {
    let mut experiment = Experiment::new(scenario).unwrap();
    experiment.run_all(&mut Budget::endless()).unwrap();
    experiment
}

/// The lines of a file that `scripts/oracles` has written.
pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| line.parse().unwrap()).collect()
}

pub fn coded(text: &str) -> Player {
    Player::new(Scenario::of_program("", text).unwrap()).unwrap()
}

/// What a program has printed so far.
pub fn output(player: &Player) -> String {
    player.program().unwrap().world.output.with_text(str::to_owned)
}
