use crate::support::{Travel, player, playing, sentence};
use serde_json::json;
use tickscope::kernel::SetKind;
use tickscope::unstable::models::network::NodeId;
use tickscope::unstable::player::Player;
use tickscope::unstable::player::view::events::Status;
use tickscope::unstable::player::view::routes::{bellman_ford, dijkstra};
use tickscope::unstable::player::view::slow::Phase;
use tickscope::unstable::player::view::structure::{CalendarView, StructureView};
use tickscope::unstable::scenario::examples::EXAMPLES;

fn calendar(player: &Player) -> CalendarView {
    let StructureView::Calendar(calendar) = player.structure(None) else {
        panic!("not a calendar")
    };
    *calendar
}

/// The captions of one whole dispatch in slow motion.
fn captions(player: &mut Player) -> Vec<String> {
    player.set_slow(true);
    let mut captions = Vec::new();
    loop {
        player.step();
        let (frame, number, count) = player.slow_frame().unwrap();
        captions.push(frame.caption.clone());
        if number == count {
            return captions;
        }
    }
}

#[test]
fn figure_1_of_the_paper() {
    let view = calendar(&playing("calendar-figure-1"));
    let times: Vec<Vec<f64>> = view
        .buckets
        .iter()
        .map(|bucket| bucket.chips.iter().map(|chip| chip.time).collect())
        .collect();
    assert_eq!(
        times,
        [
            &[8.18, 16.66][..],
            &[9.37, 9.98],
            &[],
            &[3.52],
            &[4.24, 12.40],
            &[13.16],
            &[6.71],
            &[7.14]
        ]
    );
    let this_year =
        view.buckets.iter().flat_map(|bucket| &bucket.chips).filter(|chip| !chip.is_later_year);
    assert_eq!(this_year.map(|chip| chip.time).collect::<Vec<_>>(), [3.52, 4.24, 6.71, 7.14]);
    let working = view.working.unwrap();
    assert_eq!(
        (working.id, &*working.sentence()),
        (10, "7.14 ÷ 1 is day 7, and 7 mod 8 is bucket 7.")
    );
}

#[test]
fn the_formula_is_given_in_full_where_rounding_would_mislead() {
    let player =
        player(json!({ "eventSet": { "width": 0.1 }, "list": { "events": [{ "at": 0.3 }] } }));
    assert_eq!(
        calendar(&player).working.unwrap().sentence(),
        "0.3 s ÷ 0.1 s is 2.9999999999999996, so day 2, and 2 mod 8 is bucket 2."
    );
}

#[test]
fn browns_rule_doubles_halves_and_takes_three_trimmed_gaps() {
    // The sample is the first six, with gaps of 1, 2, 20, 2 and 3. The 20 is trimmed, leaving 2.
    let times = [0, 1, 3, 23, 25, 28].into_iter().chain(100..111);
    let events: Vec<_> = times.map(|at| json!({ "at": at })).collect();
    let with = |count: usize| {
        player(json!({ "eventSet": { "policy": "brown" }, "list": { "events": events[..count] } }))
    };
    assert_eq!(calendar(&with(16)).bucket_count, 8);
    let mut player = with(17);
    let view = calendar(&player);
    assert_eq!((view.bucket_count, view.width), (16, 6.0));
    assert!(
        view.resize
            .unwrap()
            .contains("The first 6 (0, 1, 3, 23, 25, 28) have a trimmed mean gap of 2 s")
    );
    assert_eq!([9, 10].map(|events| calendar(player.at_event(events)).bucket_count), [16, 8]);
}

#[test]
fn ties_keep_the_width_positive_and_finite() {
    let events: Vec<_> = [vec![json!({ "at": 5 }); 200], vec![json!({ "at": 6 })]].concat();
    for policy in ["brown", "self-tuning"] {
        let mut player =
            player(json!({ "eventSet": { "policy": policy }, "list": { "events": events } }));
        assert_eq!(calendar(&player).bucket_count, 128);
        while !player.is_finished() {
            assert!(calendar(&player).width.is_normal() && calendar(&player).width > 0.0);
            player.step();
        }
    }
}

#[test]
fn each_kind_of_tie_gets_its_reason() {
    let mut player = playing("ties");
    let reasons = |player: &Player| {
        player
            .event_rows(0, 9, "")
            .rows
            .into_iter()
            .filter_map(|row| row.tie)
            .map(|tie| tie.reason)
            .collect::<Vec<_>>()
    };
    let first = reasons(&player);
    assert_eq!(
        first[0],
        "#4 and #2 have the same time, so #4 goes first: its priority, -1, is smaller than 0."
    );
    assert_eq!(
        first[2],
        "#2 and #3 have the same time and priority, so #2 goes first: it was inserted first."
    );
    assert_eq!(
        reasons(player.at_time(0.2))[0],
        "#5 and #10 only look tied: 0.3 s < 0.30000000000000004 s."
    );
}

#[test]
fn any_window_of_a_large_set_is_in_dispatch_order() {
    let mut player = playing("hundred-thousand");
    let whole = player.at_event(10).event_rows(0, 100_001, "");
    assert!(whole.total == 100_001 && whole.rows.is_sorted_by_key(|row| row.event.time));
    assert_eq!(
        (whole.rows[0].status, whole.rows.iter().filter(|row| row.is_new).count()),
        (Status::Next, 1)
    );
    for first in [0, 1, 54_321, 99_990] {
        assert_eq!(
            player.event_rows(first, 20, "").rows,
            whole.rows[first..whole.total.min(first + 20)]
        );
    }
    assert_eq!(player.event_rows(0, 20, "EVENT 9999").total, 11);
}

#[test]
fn slow_motion_shows_the_calendars_scan_and_direct_search() {
    assert_eq!(
        captions(&mut playing("calendar-figure-1")),
        [
            "The first event in bucket 0, at 8.18 s, belongs to a later year, so it is skipped.",
            "The first event in bucket 1, at 9.37 s, belongs to a later year, so it is skipped.",
            "Bucket 2 is empty. On to the next day.",
            "The event at 3.52 s falls on this very day, so it is the first.",
            "The clock jumps to 3.52 s, and stands still while the event is carried out.",
        ]
    );
    assert!(
        captions(&mut player(json!({ "list": { "events": [{ "at": 99 }] } })))[8]
            .starts_with("A whole year held nothing")
    );
    assert!(
        captions(playing("calendar-resizing").at_event(24))
            .iter()
            .any(|caption| caption.contains("halved to 16. The first"))
    );
}

#[test]
fn slow_motion_shows_the_heaps_sifts_and_the_lists_walk() {
    let events = json!([{ "at": 1, "every": 1.5 }, { "at": 2 }, { "at": 3 }, { "at": 4 }]);
    let on = |kind| {
        captions(&mut player(json!({ "eventSet": { "kind": kind }, "list": { "events": events } })))
    };
    assert_eq!(
        on("heap")[1..],
        [
            "The event at 1 s is out, and the last entry, 4 s, fills the hole.",
            "Against its earlier child: 4 is later than 2, so it sinks.",
            "The clock jumps to 1 s, and stands still while the event is carried out.",
            "A new event is due at 2.5 s.",
            "The event at 2.5 s goes to the end of the array.",
            "Against its parent: 2.5 is earlier than 4, so it rises.",
            "Against its parent: 2.5 is later than 2, so it stays.",
        ]
    );
    assert_eq!(
        on("list")[2..],
        [
            "A new event is due at 2.5 s. The search for its place starts at the tail.",
            "Comparison 1: 2.5 is earlier than 4, so the search moves on toward the front.",
            "Comparison 2: 2.5 is earlier than 3, so the search moves on toward the front.",
            "Comparison 3: 2.5 is later than 2, so the search stops.",
            "The event at 2.5 s is in its place, after 3 comparisons.",
        ]
    );
}

#[test]
fn in_slow_motion_the_list_and_the_heap_hold_the_same_events() {
    let mut player = playing("first-steps");
    player.choose_set(|set| set.kind = SetKind::Heap).unwrap();
    player.set_slow(true);
    for _ in 0..200 {
        player.step();
        let StructureView::Heap { len, .. } = player.structure(None) else { panic!("not a heap") };
        assert_eq!((player.pending_shown(), player.event_rows(0, 99, "").total), (len, len));
    }
}

#[test]
fn slow_motion_ends_each_dispatch_on_the_real_structure() {
    for (name, kind) in ["ring-ls", "stale-events"].into_iter().flat_map(|name| {
        [SetKind::List, SetKind::Heap, SetKind::default()].map(|kind| (name, kind))
    }) {
        let mut player = playing(name);
        player.choose_set(|set| set.kind = kind).unwrap();
        for events in 1..=13 {
            captions(&mut player);
            let last = player.slow_frame().unwrap().0.clone();
            player.set_slow(false);
            assert_eq!(
                (player.position().events, last.structure),
                (events, player.structure(last.bucket))
            );
            assert_ne!(last.phase, Phase::Dequeue);
        }
    }
}

#[test]
fn the_sums_and_the_search_behind_a_route_are_the_nodes_own() {
    let mut player = playing("count-to-infinity");
    let terms = bellman_ford(player.at_time(1.0).network().unwrap(), NodeId(1), NodeId(2));
    assert_eq!(
        terms.iter().map(|term| (term.link_cost, term.advertised, term.sum)).collect::<Vec<_>>(),
        [(Some(1.0), Some(2.0), 3.0), (None, None, f64::INFINITY)]
    );
    assert_eq!(
        sentence(&player),
        "Link B – C fails. B's cost to C went from 1 to 3, via A, going by its last vector. C's routes to A and B changed. B sends its vector to A."
    );
    let row = &player.route_table(NodeId(1)).rows[1];
    assert_eq!((row.old_cost.as_deref(), &*row.cost, row.is_wrong), (Some("1"), "3", true));

    // A has not yet heard that B – D is down.
    let mut player = playing("transient-loop");
    let [a, b] = [0, 1].map(NodeId);
    let step = dijkstra(player.at_time(1.01).network().unwrap(), NodeId(0), 2).unwrap();
    assert_eq!(
        (step.settled, step.labels, step.total),
        (vec![a, b], vec![None, Some((1.0, a)), Some((2.0, a)), Some((2.0, b))], 4)
    );
}

#[test]
fn every_step_of_every_example_gets_a_sentence() {
    for example in EXAMPLES {
        let mut player = playing(example.name);
        for _ in 0..1000 {
            player.step();
            let text = sentence(&player);
            assert!(
                text.ends_with(['.', '”']) && !text.contains("  ") && text.len() < 330,
                "{}: {text}",
                example.name
            );
        }
    }
}
