//! Predictions, the glossary, and the table of a simulation by hand.

use crate::support::{Travel, player, playing};
use serde_json::json;
use tickscope::unstable::player::glossary;
use tickscope::unstable::player::jobs::{HandTable, Job};
use tickscope::unstable::player::tours::{Ask, Quiz};
use tickscope::unstable::scenario::examples::EXAMPLES;

#[test]
fn the_predicted_event_is_the_one_that_fires_and_is_in_no_fixed_place() {
    let mut places = [0; 4];
    for example in EXAMPLES.iter().filter(|example| example.name != "hundred-thousand") {
        let mut player = playing(example.name);
        for _ in 0..60 {
            let Some(quiz) = Quiz::new(&player, &Ask::NextEvent) else { break };
            quiz.show(&mut player);
            player.settle();
            let fired = player.moment(0).unwrap().event.unwrap();
            assert!(
                quiz.options[quiz.right].0.starts_with(&format!("#{} ", fired.id)),
                "{}",
                example.name
            );
            places[quiz.right] += u32::from(quiz.options.len() == 4);
        }
    }
    assert!(places.iter().all(|&count| 6 * count > places.iter().sum()), "{places:?}");
}

#[test]
fn a_wrong_prediction_gets_the_rule_that_decides() {
    for (name, events, words) in [
        ("ties", 1, "smaller priority"),
        ("ties", 3, "inserted first"),
        ("ties", 5, "0.30000000000000004"),
        ("stale-events", 8, "is stale"),
    ] {
        let quiz = Quiz::new(playing(name).at_event(events), &Ask::NextEvent).unwrap();
        assert!(
            quiz.options.iter().enumerate().any(|(index, _)| quiz.verdict(index).contains(words)),
            "{quiz:?}"
        );
    }
}

#[test]
fn terms_are_found_as_whole_words_and_the_text_is_kept() {
    let text = "Lag, a flag, lag and ünë Calendar queue.";
    let pieces = glossary::pieces(text);
    assert_eq!(pieces.iter().map(|piece| piece.0).collect::<String>(), text);
    assert!(
        pieces
            .iter()
            .filter(|piece| piece.1.is_some())
            .map(|piece| piece.0)
            .eq(["Lag", "Calendar queue"])
    );
}

fn hand_table(
    player: &tickscope::unstable::player::Player,
    steps: std::ops::RangeInclusive<u64>,
) -> HandTable {
    let mut table = HandTable::new(player, steps, 8);
    while !table.work(500) {}
    table
}

#[test]
fn any_part_of_the_hand_table_is_the_same_wherever_the_run_stands() {
    for name in ["two-flows", "script-lab"] {
        let whole = hand_table(&playing(name), 0..=2200).rows;
        let part = hand_table(playing(name).at_end(), 2049..=2200).rows;
        assert_eq!((&*whole[0][2], &whole[2049..]), ("(start)", &part[..]));
    }
}

#[test]
fn the_hand_table_is_the_textbooks_and_keeps_text_as_text() {
    let csv = hand_table(playing("queue-by-hand").at_end(), 0..=100).csv();
    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!(
        (lines.len(), lines[0]),
        (14, "Step,Clock (s),Event,Waiting,In service,Served,Event list")
    );
    assert_eq!(
        lines[3],
        r#"2,2,"Customer 2 arrives",1,1,0,"(4, Customer 1 leaves server 1) (4, Customer 3 arrives)""#
    );
    let csv = hand_table(
        &player(json!({ "list": { "events": [{ "at": 1, "label": "=SUM(\"A\")" }] } })),
        0..=100,
    )
    .csv();
    assert!(csv.ends_with("1,1,\"'=SUM(\"\"A\"\")\",\"\"\n"), "{csv}");
}
