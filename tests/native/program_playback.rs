//! A program in the player: what ran, slow motion, edits and breakpoints.

use crate::support::{FakeClock, Travel, coded, example, playing, results, sentence};
use tickscope::unstable::player::jobs::{HandTable, Job};
use tickscope::unstable::player::view::event_graph;
use tickscope::unstable::player::{Player, Slice, margin_notes};
use tickscope::unstable::scenario::{Pace, Scenario, examples::EXAMPLES};

const SHOP: &str = "unit(\"min\");
const GAP = 2;
let line = [0.5];
let busy = false;
let timer = at(9, close);
after(GAP, arrive);
fn arrive() {
  line.push(now());
  if !busy { serve(); }
  if now() < 7 { after(GAP, arrive); }
}
fn serve() {
  busy = true;
  observe(\"wait\", now() - line.shift());
  cancel(timer);
}
fn close() {}";

fn variable(player: &Player, name: &str) -> String {
    player.program().unwrap().variables().find(|it| it.0.name == name).unwrap().1.to_string()
}

#[test]
fn a_step_tells_what_its_routine_did_line_by_line() {
    let mut player = coded(SHOP);
    player.step();
    assert_eq!(
        sentence(&player),
        "arrive added 2 to line, set busy to true, took 0.5 out of line, observed 1.5 as wait, cancelled close (#1), and scheduled arrive for 4 min."
    );
    let notes = margin_notes(player.program().unwrap().latest.as_ref().unwrap());
    let notes: Vec<(u32, &str)> = notes.iter().map(|(line, note)| (*line, &**note)).collect();
    assert_eq!(
        notes,
        [
            (7, ""),
            (8, "2"),
            (9, "true"),
            (10, "true → #3"),
            (12, ""),
            (13, "true"),
            (14, "0.5, 1.5"),
            (15, "✕ #1")
        ]
    );
    let mut table = HandTable::new(&player, 0..=1, 3);
    table.work_for(&Slice::endless());
    assert_eq!(table.headings[3..7], ["line", "busy", "timer", "Observed"]);
    assert_eq!(
        table.rows[1],
        ["1", "2", "arrive", "[2]", "true", "event #1", "wait 1.5", "(4, arrive)"]
    );
}

#[test]
fn slow_motion_shows_the_state_and_the_set_as_each_line_leaves_them() {
    let mut player = coded(SHOP);
    player.set_slow(true);
    player.go_by_line(true);
    let mut seen = Vec::new();
    while player.slow_frame().is_none_or(|(_, number, count)| number < count) {
        player.step();
        let line = player.slow_frame().unwrap().0.line.unwrap_or(0);
        seen.push(format!(
            "{line} {} {} {}",
            variable(&player, "line"),
            variable(&player, "busy"),
            player.event_rows(0, 9, "").total
        ));
    }
    assert_eq!(
        seen,
        [
            "0 [0.5] false 2",
            "0 [0.5] false 1",
            "7 [0.5] false 1",
            "8 [0.5, 2] false 1",
            "9 [0.5, 2] false 1",
            "12 [0.5, 2] false 1",
            "13 [0.5, 2] true 1",
            "14 [2] true 1",
            "15 [2] true 1",
            "10 [2] true 2",
        ]
    );
}

#[test]
fn watching_changes_no_run() {
    for name in EXAMPLES.iter().map(|it| it.name).filter(|name| example(name).program().is_some()) {
        let (mut stepped, mut run) = (
            playing(name),
            tickscope::Scenario::open(&example(name).to_json()).unwrap().start().unwrap(),
        );
        (0..600).for_each(|_| stepped.step());
        run.step(600).unwrap();
        assert_eq!(stepped.summary(), run.summary(), "{name}");
    }
}

#[test]
fn an_edit_reruns_to_the_same_moment_and_a_mistake_keeps_the_old_run() {
    let mut player = coded(SHOP);
    let (moment, before) = (player.at_event(3).position(), results(&player));
    let mut edit = |text: &str| {
        player.edit_program(text).unwrap();
        player.settle();
        let shared = Scenario::open(&player.link("")).unwrap().0;
        assert_eq!(shared.program().unwrap().text.as_str(), text);
        (player.position(), player.mistake().map(|it| it.line), results(&player))
    };
    assert_eq!(
        edit(&SHOP.replace("busy = true;", "busy = tru")),
        (moment, Some(13), before.clone())
    );
    assert_eq!(edit(&SHOP.replace("[0.5]", "[][0]")), (moment, Some(3), before.clone()));
    assert_eq!(edit(&SHOP.replace("now() < 7", "now() < 1")).0.events, 1);
    let (position, mistake, after) = edit(&SHOP.replace("[0.5]", "[1]"));
    assert_eq!(
        (position, mistake, &after["observed"]["wait"]["mean"]),
        (moment, None, &1.0.into())
    );
    (0..4).for_each(|_| player.undo());
    player.settle();
    assert_eq!((player.position(), player.mistake(), results(&player)), (moment, None, before));
}

#[test]
fn a_set_parameter_holds_until_its_own_line_is_changed() {
    let mut player = coded(SHOP);
    player
        .edit(|scenario| _ = scenario.program_mut().unwrap().set.insert("GAP".into(), 3.0))
        .unwrap();
    for (text, gap) in [
        (format!("// {SHOP}"), "3"),
        ("const GAP = ".into(), "3"),
        (SHOP.into(), "3"),
        (SHOP.replace("GAP = 2", "GAP = 5"), "5"),
    ] {
        player.edit_program(&text).unwrap();
        assert_eq!(variable(&player, "GAP"), gap);
    }
}

#[test]
fn play_pauses_at_a_breakpoint_at_every_pace() {
    for pace in [Pace::EventByEvent, Pace::RealTime, Pace::FullSpeed] {
        let mut player = coded("at(1, a); fn a() { after(1, a); if now() % 5 == 0 {\nprint(1) } }");
        player
            .choose_playback(|it| (it.pace, it.speed, it.events_per_second) = (pace, 1000.0, 500.0))
            .unwrap();
        player.set_breakpoints([2].into());
        for events in [5, 10] {
            player.play();
            FakeClock::default().play(&mut player, 0.2);
            assert_eq!(
                (player.is_playing(), player.position().events),
                (false, events),
                "{pace:?}"
            );
        }
    }
}

#[test]
fn the_unit_scales_real_time() {
    let mut player = coded("unit(\"min\"); at(100, a); fn a() {}");
    player.choose_playback(|it| (it.pace, it.speed) = (Pace::RealTime, 30.0)).unwrap();
    player.play();
    FakeClock::default().play(&mut player, 4.0);
    assert!((player.position().time.seconds() - 2.0).abs() < 0.02);
}

#[test]
fn a_program_of_heavy_events_gives_the_page_its_turns() {
    let mut player = coded(
        "at(1, a); fn a() { if now() > 5000 { for i in 0..100000 { i + 1; } } after(1, a); }",
    );
    player.go_to(tickscope::unstable::player::Target::event(1_000_000));
    // This clock stands still through the cheap events, so the batches grow to their largest.
    let readings = std::cell::Cell::new(0);
    player.tick(&Slice::new(&|| f64::from(readings.replace(readings.get() + 1) / 20), 0.5));
    assert!((5000..5020).contains(&player.position().events), "{:?}", player.position());
}

#[test]
fn the_graph_has_an_arrow_for_each_way() {
    let player = playing("impatient");
    let outline = player.program().unwrap().outline();
    let name = |routine: Option<usize>| routine.map_or("start", |it| &outline.routines[it].name);
    let drawing = event_graph::draw(outline, (600.0, 200.0));
    let mut arrows: Vec<String> = (drawing.edges.iter().map(|edge| edge.arrow))
        .map(|it| {
            format!(
                "{} {} {} {}",
                name(it.from),
                if it.timing.is_some() { "→" } else { "✕" },
                name(Some(it.to)),
                it.conditions.join("; ")
            )
        })
        .collect();
    arrows.sort();
    assert_eq!(
        arrows,
        [
            "arrive → arrive ",
            "arrive → depart unless busy",
            "arrive → give_up if busy",
            "depart → depart if line.len() > 0",
            "depart ✕ give_up if line.len() > 0",
            "start → arrive ",
            "start → close ",
        ]
    );
}
