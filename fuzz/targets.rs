//! What the fuzzer does with an input; `tests/native/fuzzing.rs` does the same. A target panics on
//! a fault, and returns whether the input was accepted.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use tickscope::kernel::SetKind;
use tickscope::kernel::Time;
use tickscope::unstable::awk::{self, Awk, Pause};
use tickscope::unstable::player::lessons::{Attempt, Lesson};
use tickscope::unstable::player::randomness::fit::Fitting;
use tickscope::unstable::player::{self, Batch, Player, lab::Setup};
use tickscope::unstable::scenario::units::{BitRate, Seconds, parse_number, parse_whole};
use tickscope::unstable::scenario::{Format, Scenario, convert, decode_text, link, topology};

pub type Target = fn(&[u8]) -> bool;

pub const ALL: [(&str, Target); 11] = [
    ("lesson", lesson),
    ("table", table),
    ("program", program),
    ("script", script),
    ("awk", awk),
    ("scenario", scenario),
    ("link", share_link),
    ("gml", |bytes| network("a.gml", bytes) | network("a.graphml", bytes)),
    ("dot", |bytes| network("a.dot", bytes)),
    ("edges", |bytes| network("a.csv", bytes)),
    ("units", units),
];

const EVENTS: u64 = 300;
/// So few slices of Tcl leave a timeout to mean that one command has hung.
const SLICES: usize = 2;

/// `None` if a script is still at work after its slices. Its files are in memory.
fn short_run(scenario: &Scenario) -> Option<Batch> {
    let mut batch = Batch::new(scenario.clone().into()).expect("a checked scenario starts");
    for _ in 0..SLICES {
        let is_going = batch.advance(EVENTS - batch.events(), Time::MAX, Some(&mut String::new()));
        if !is_going || batch.events() == EVENTS {
            return Some(batch);
        }
    }
    None
}

fn script(bytes: &[u8]) -> bool {
    let Ok(text) = decode_text(bytes) else { return false };
    // Half of all inputs run on past their errors, to meet whatever those have left half done.
    let caught = |line: &str| match line.matches('{').count() == line.matches('}').count() {
        true if bytes.len() % 2 == 1 => format!("catch {{{line}}}\n"),
        _ => format!("{line}\n"),
    };
    let scenario = Scenario::of_script("a.tcl", &text.lines().map(caught).collect::<String>());
    let Some(mut batch) = short_run(&scenario) else { return true };
    batch.summary();
    batch.close();
    if batch.events() > 0
        && batch.next_time().is_none()
        && let Ok((network, _)) = convert::from_script(&scenario, None)
    {
        assert_eq!(network.check(), Ok(()));
    }
    batch.failure().is_none()
}

/// A program must run alike whether its input comes whole or a few bytes at a time.
fn awk(bytes: &[u8]) -> bool {
    const INPUT: &[u8] =
        b"+ 0.5 0 2 cbr 500 ------- 1 0.0 3.1 7 12\n\n\nr 1e3 a:b,\xc3\xa9\t-4\r\n\xff x";
    let program = String::from_utf8_lossy(bytes);
    let run = |piece_bytes: usize| {
        let (mut awk, mut pieces) = (Awk::new(&program, &[])?, INPUT.chunks(piece_bytes));
        loop {
            match awk.run(2000)? {
                Pause::NeedsInput => match pieces.next() {
                    Some(piece) => awk.feed(piece),
                    None => awk.finish(),
                },
                Pause::Unfinished => return Ok(None),
                Pause::Exited(status) => {
                    return Ok(Some((status, awk.output().with_text(str::to_owned))));
                }
            }
        }
    };
    let (whole, cut): (Result<_, awk::Error>, _) = (run(INPUT.len()), run(1 + bytes.len() % 5));
    // Where a regular expression ends the records, a longer match may lie in what is yet to come.
    if whole != Ok(None) && cut != Ok(None) && !program.contains("RS") {
        assert_eq!(whole, cut);
    }
    whole.inspect_err(|error| assert!(error.line <= program.split('\n').count())).is_ok()
}

/// The watched version of a program has probes that the plain one lacks, and they must run alike.
fn program(bytes: &[u8]) -> bool {
    let Ok(scenario) = decode_text(bytes).and_then(|text| Scenario::of_program("", &text)) else {
        return false;
    };
    let mut plain = Batch::new(scenario.clone().into()).expect("a program starts");
    let mut player = Player::new(scenario).expect("a program starts");
    player.set_slow(bytes.len() % 2 == 1);
    player.go_by_line(true);
    for _ in 0..40 {
        // A heavy program is slow by right, so it would look like a hang.
        if player.program().is_some_and(|program| program.operations > 20_000) {
            return true;
        }
        player.step();
        player.moment(0);
    }
    player.set_slow(false);
    while plain.events() < player.position().events && plain.advance(1, Time::MAX, None) {}
    // As text, since a mean may be NaN.
    assert_eq!(format!("{:?}", plain.summary()), format!("{:?}", player.summary()));
    assert_eq!(plain.failure(), player.failure());
    let program = player.program().expect("it is one");
    player::view::event_graph::draw(program.outline(), (500.0, 200.0));
    program.world.series.iter().for_each(|series| drop(series.histogram.bars(20)));
    plain.failure().is_none()
}

/// Saves it, runs it on two event sets, narrates it and exports it.
fn exercise(scenario: &Scenario) {
    assert_eq!(Scenario::from_json(&scenario.to_json()).as_ref(), Ok(scenario));
    let crowd = scenario.list().and_then(|list| list.random.as_ref());
    if crowd.is_some_and(|crowd| crowd.count > 2000) {
        return;
    }
    let Some(batch) = short_run(scenario) else { return };
    let mut other = scenario.clone();
    other.event_set.kind =
        if scenario.event_set.kind == SetKind::Heap { SetKind::default() } else { SetKind::Heap };
    if let Some(other) = short_run(&other) {
        assert_eq!(other.summary().fingerprint, batch.summary().fingerprint);
    }
    if scenario.script().is_none() {
        let mut player = Player::new(scenario.clone()).expect("a checked scenario starts");
        player.go_to(player::Target::event(20));
        player.settle();
        (0..20).map_while(|back| player.moment(back)).for_each(drop);
        drop(convert::to_script(scenario));
    }
}

fn scenario(bytes: &[u8]) -> bool {
    let opened = decode_text(bytes).and_then(|text| Scenario::open(&text));
    opened.inspect(|(scenario, _)| exercise(scenario)).is_ok()
}

/// Each task of the first cards gets its own answers.
fn lesson(bytes: &[u8]) -> bool {
    let Ok(lesson) = decode_text(bytes).and_then(|text| Lesson::read(&text)) else { return false };
    let lesson = std::rc::Rc::new(lesson);
    let take = |card: usize| {
        let mut attempt = Attempt::new(lesson.clone(), card, 0)?;
        let mut player =
            Player::new(attempt.case.scenario.clone()).expect("a checked scenario starts");
        attempt.begin(&mut player);
        (0..6).try_for_each(|_| {
            attempt.follow(&mut player, 0).and_then(|()| attempt.reveal(&mut player))
        })
    };
    (0..2).all(|card| take(card).is_ok())
}

/// As a class's links, and as a column of measurements.
fn table(bytes: &[u8]) -> bool {
    let is_fitted =
        decode_text(bytes).is_ok_and(|text| Fitting::of(&text, Default::default()).is_ok());
    is_fitted | player::marking::read("class.csv", bytes).iter().any(|it| it.work.is_ok())
}

/// The input is tried as a link, and under a true checksum as a link's payload and as its JSON.
fn share_link(bytes: &[u8]) -> bool {
    let open = |text: &str| match link::kind_of(text) {
        link::Kind::Lab => Setup::from_link(text).map(|setup| setup.trials()).is_ok(),
        link::Kind::Lesson => Lesson::from_link(text).is_ok(),
        link::Kind::Scenario => link::open_scenario(text)
            .inspect(|(scenario, at)| {
                let again = link::open_scenario(&link::share_scenario("", scenario, *at));
                assert_eq!(again, Ok((scenario.clone(), *at)));
                short_run(scenario);
            })
            .is_ok(),
    };
    let text = String::from_utf8_lossy(bytes);
    let payload = text.split('.').rev().nth(1).unwrap_or_default();
    let links = ["s1", "lab1"].map(|tag| [with_checksum(tag, payload), sealed(tag, bytes)]);
    links.iter().flatten().fold(open(&text), |is_accepted, link| is_accepted | open(link))
}

fn with_checksum(tag: &str, payload: &str) -> String {
    let body = format!("{tag}.{payload}");
    format!("#{body}.{:08x}", crc32fast::hash(body.as_bytes()))
}

pub fn sealed(tag: &str, json: &[u8]) -> String {
    with_checksum(tag, &URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(json, 0)))
}

fn network(name: &str, bytes: &[u8]) -> bool {
    let Ok(text) = decode_text(bytes) else { return false };
    let (Format::Topology(Ok(mut import)), _) = Format::of(name, &text) else { return false };
    let as_read = import.network();
    // As a user might correct it.
    import.choose(bytes.len() % 4, import.meanings()[bytes.len() / 4 % 4]);
    drop(import.network());
    let Ok(topology::Network { scenario, .. }) = as_read else { return false };
    assert_eq!(Scenario::from_json(&scenario.to_json()).as_ref(), Ok(&scenario));
    assert_eq!(short_run(&scenario).map(|batch| batch.failure()), Some(None));
    true
}

/// As a scenario reads a quantity, and as a script does.
fn units(bytes: &[u8]) -> bool {
    const USES: &str = "set ns [new Simulator]; set it [lindex $argv 0]
        set a [$ns node]; set b [$ns node]; set udp [new Agent/UDP]; set null [new Agent/Null]
        set cbr [new Application/Traffic/CBR]
        if {[catch {$ns duplex-link $a $b $it $it DropTail}]} {$ns duplex-link $a $b 1Mb 1ms DropTail}
        $ns attach-agent $a $udp; $ns attach-agent $b $null; $ns connect $udp $null
        foreach name {rate_ packetSize_ random_} {catch {$cbr set $name $it}}
        $cbr attach-agent $udp; catch {$ns at $it {$cbr start}}; $ns run";
    let text = String::from_utf8_lossy(bytes);
    let (time, rate) = (text.parse::<Seconds>(), text.parse::<BitRate>());
    if let Ok(time) = &time {
        assert!((0.0..=1e15).contains(&time.value()));
        assert_eq!(time.to_string().parse().as_ref(), Ok(time));
    }
    if let Ok(rate) = &rate {
        assert!((0.0..=1e15).contains(&rate.value()));
        assert_eq!(rate.to_string().parse().as_ref(), Ok(rate));
    }
    if let Ok(whole) = parse_whole::<u32>(&text) {
        assert_eq!(parse_number(&text), Ok(f64::from(whole)));
    }
    let mut scenario = Scenario::of_script("a.tcl", USES);
    scenario.script_mut().into_iter().for_each(|script| script.arguments = vec![text.to_string()]);
    short_run(&scenario);
    time.is_ok() || rate.is_ok()
}
