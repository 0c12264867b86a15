//! Every card of the course, with several sets of numbers, answered wrongly and then rightly.

use crate::support::assert_as_expected;
use serde_json::{Value, json};
use std::rc::Rc;
use tickscope::unstable::player::lessons::{Attempt, Board, Lesson, TaskKind, Tone, course};
use tickscope::unstable::player::marking::{self, Submission};
use tickscope::unstable::player::{Budget, Player, experiment::Experiment};

const CASES: u32 = 4;

fn check_goals(attempt: &mut Attempt, player: &mut Player) -> Result<(), String> {
    let work = Submission {
        name: String::new(),
        place: String::new(),
        work: Ok(player.scenario().to_json()),
    };
    attempt.take_mark(marking::mark(attempt.assignment.as_ref().unwrap(), &work), player)
}

/// The right entries, with one of them spoilt in each way that there is.
fn wrong_entries(attempt: &Attempt) -> Vec<Vec<String>> {
    let question = attempt.question.as_ref().unwrap();
    let spoilt = question.blanks.iter().enumerate().flat_map(|(place, blank)| {
        let others =
            if blank.options.is_empty() { vec!["98765".to_owned()] } else { blank.options.clone() };
        others.into_iter().map(move |other| {
            [&question.answers[..place], &[other], &question.answers[place + 1..]].concat()
        })
    });
    spoilt.filter(|it| *it != question.answers).collect()
}

/// Does each task. Returns all that was said, and what was done at each turn.
fn take(lesson: &Rc<Lesson>, card: usize, case: u32) -> Result<(Vec<String>, Vec<Value>), String> {
    let mut attempt = Attempt::new(lesson.clone(), card, case)?;
    let mut player = Player::new(attempt.case.scenario.clone()).unwrap();
    (case > 0 || attempt.case.number == 0)
        .then_some(())
        .ok_or("its claims fail with the lesson's own numbers")?;
    attempt.begin(&mut player);
    let (mut told, mut turns) = (attempt.paragraphs.clone(), Vec::new());
    told.push(format!(
        "  {:x}",
        tickscope::unstable::scenario::link::checksum_of(
            &player.scenario().with_setting("seed", &json!(1)).unwrap().to_json()
        )
    ));
    let offered = player.scenario().views();
    while let Some(task) = attempt.follow(&mut player, 0).map(|()| attempt.task().cloned())? {
        let turn = attempt.turn();
        told.push(format!("> {}", attempt.prompt));
        match task.kind {
            TaskKind::Run(_) => {
                turns.push(json!("run"));
                attempt.reveal(&mut player)?
            }
            TaskKind::Experiment(runs) => {
                let planned =
                    Experiment::new(player.scenario()).map_err(|it| it.to_string())?.run_count();
                // “Run more” doubles them.
                assert!([planned, 4 * planned].contains(&runs), "{planned} runs are planned");
                turns.push(json!("experiment"));
                attempt.follow(&mut player, runs)?;
            }
            TaskKind::Goal { .. } => {
                let set = attempt.assignment.clone().unwrap();
                marking::fault(&set).map_or(Ok(()), Err)?;
                check_goals(&mut attempt, &mut player)?;
                let (_, hint) = attempt
                    .feedback
                    .clone()
                    .filter(|it| !it.1.is_empty())
                    .ok_or("its goals are met already, or give no hint")?;
                attempt.reveal(&mut player)?;
                let work = Submission {
                    name: String::new(),
                    place: String::new(),
                    work: Ok(player.scenario().to_json()),
                };
                let mark = marking::mark(&set, &work);
                told.push(format!("  {hint} {:?}", mark.goals));
                let solved: Value = player.scenario().to_json().parse().unwrap();
                turns.push(json!({ "lines": solved["program"]["lines"] }));
                mark.passed.then_some(()).ok_or(format!("its solution fails: {mark:?}"))?;
            }
            _ => {
                // Where costs tie, another entry may be right too, and that ends the turn.
                let may_tie = matches!(task.kind, TaskKind::Routes(_) | TaskKind::Dijkstra(..));
                let answers = attempt.question.as_ref().ok_or("it asks nothing")?.answers.clone();
                let (mut wrong, mut tried) = (None, Vec::new());
                for (misses, entries) in wrong_entries(&attempt).into_iter().enumerate() {
                    assert_eq!(attempt.may_reveal(), misses >= 2);
                    (attempt.entries, tried) = (entries.clone(), entries.clone());
                    attempt.submit(&mut player)?;
                    match &attempt.feedback {
                        _ if may_tie && attempt.turn() != turn => break,
                        Some((Tone::Hint, hint)) if !hint.is_empty() => {
                            wrong.get_or_insert(entries);
                            told.extend((misses == 0).then(|| format!("  ✗ {hint}")))
                        }
                        other => return Err(format!("{entries:?} got {other:?}")),
                    }
                }
                let right = if attempt.turn() == turn { answers.clone() } else { tried };
                turns.push(json!({ "wrong": wrong, "right": right }));
                if attempt.turn() == turn {
                    attempt.entries.clone_from(&answers);
                    attempt.submit(&mut player)?;
                }
                told.push(format!(
                    "  {answers:?} {}",
                    attempt.feedback.as_ref().map_or("", |it| &it.1)
                ));
            }
        }
        player.settle();
        attempt.follow(&mut player, 0)?;
        (attempt.turn() != turn)
            .then_some(())
            .ok_or(format!("it is stuck at “{}”: {:?}", attempt.prompt, attempt.feedback))?;
        told.extend(
            attempt
                .said
                .last()
                .filter(|_| attempt.turn().0 != turn.0)
                .map(|it| format!("  ✓ {}", it.1)),
        );
    }
    let is_offered = |it: &_| matches!(it, tickscope::unstable::player::lessons::Shown::View(view) if !offered.contains(view));
    assert!(
        !attempt.views.iter().chain(&attempt.card().views).any(is_offered)
            && !attempt.views.is_empty(),
        "{:?}",
        attempt.card().title
    );
    Ok((told, turns))
}

/// A card's figures are worked out by the simulator, and its claims about them must hold.
/// With `--nocapture`, this prints the whole course. The browser's tests play the answers that it keeps.
#[test]
fn every_card_can_be_done_and_says_only_what_the_simulator_bears_out() {
    let mut faults: Vec<String> = course::PARTS
        .iter()
        .flat_map(|it| it.1)
        .filter_map(|text| Some(Lesson::read(text).err()?.to_string()))
        .collect();
    let mut answers = Vec::new();
    for lesson in course::lessons() {
        assert!(
            (9..=12).contains(&lesson.cards.len()) && lesson.cards.last().unwrap().say.len() == 3,
            "{}",
            lesson.id
        );
        for card in 0..lesson.cards.len() {
            let place = format!("{} card {}", lesson.id, card + 1);
            match (0..CASES)
                .map(|case| {
                    take(&lesson, card, case).map_err(|it| format!("{place}, case {case}: {it}"))
                })
                .collect::<Result<Vec<_>, _>>()
            {
                Err(fault) => faults.push(fault),
                Ok(cases) => {
                    println!("## {place}\n{}", cases[0].0.join("\n"));
                    answers.push(json!([lesson.id, card + 1, cases[0].1]).to_string());
                    let can_vary = Attempt::new(lesson.clone(), card, 0).unwrap().can_vary();
                    faults.extend(
                        (can_vary && cases.iter().all(|it| *it == cases[0]))
                            .then(|| format!("{place} has no other numbers")),
                    );
                }
            }
        }
    }
    assert!(faults.is_empty() && course::lessons().len() == 18, "{}", faults.join("\n"));
    assert_as_expected("lesson-answers.jsonl", &answers);
}

fn attempt_at(lesson: &str, card: usize) -> (Attempt, Player) {
    let lesson = course::lessons().into_iter().find(|it| it.id == lesson).unwrap();
    let mut attempt = Attempt::new(lesson, card - 1, 0).unwrap();
    let mut player = Player::new(attempt.case.scenario.clone()).unwrap();
    attempt.begin(&mut player);
    attempt.follow(&mut player, 0).unwrap();
    (attempt, player)
}

fn reply((attempt, player): &mut (Attempt, Player), entries: &str) -> String {
    attempt.entries = entries.split('|').map(str::to_owned).collect();
    attempt.submit(player).unwrap();
    format!("{:?}", attempt.feedback.as_ref().or(attempt.said.last()).unwrap())
}

/// These answers were worked out on paper.
#[test]
fn a_hint_is_aimed_at_the_mistake() {
    for (lesson, card, turns) in [
        (
            "clock",
            5,
            &[
                ("Customer 1 is done at Barber", "anything due sooner"),
                ("Customer 2 arrives", "Right"),
                ("7", "You have added the two"),
                ("5 min", "Right"),
                ("9|13|", "is not scheduled yet"),
                ("|8|", "how long it takes"),
                ("||", "Something is missing"),
                ("|13|", "Right"),
            ][..],
        ),
        (
            "by-hand",
            2,
            &[
                ("4|Customer 3 arrives|1|1|0", "changes “Waiting”"),
                ("4|Customer 3 arrives|2|2|0", "Look again at “In service”"),
                ("4|Customer 3 arrives|2|1|0", "Right"),
            ],
        ),
        ("by-hand", 6, &[("3", "count too"), ("soon", "Type a number"), ("9/5", "Right")]),
        ("by-hand", 6, &[("1,8", "Right")]),
        ("packets", 8, &[("1", "too low"), ("1 s", "Right")]),
        (
            "list-and-heap",
            6,
            &[
                ("5", "never get there"),
                ("7", "its parent would be 14"),
                ("0", "too high"),
                ("1", "rose 2 levels"),
            ],
        ),
        (
            "calendar",
            4,
            &[
                ("4.0", "one bucket too far"),
                ("3.0", "Right bucket, wrong place"),
                ("3.1", "11 mod 8 is bucket 3"),
            ],
        ),
        (
            "distance-vector",
            5,
            &[("B|1|C|3|B|4|B|6", "B's own cost"), ("B|1|C|3|B|5|C|7", "Right")],
        ),
        ("distance-vector", 5, &[("B|1|C|3|C|5|B|7", "Right")]),
        (
            "link-state",
            5,
            &[
                ("C", "might still beat that"),
                ("B", "Right"),
                ("1|6", "last link alone"),
                ("3|6", "Right"),
                ("C", "Right"),
                ("6", "Right"),
                ("E", "tie at 6"),
                ("8|8", "Keep the cheaper"),
                ("6|8", "Right"),
                ("D", "Right"),
            ],
        ),
    ] {
        let mut at = attempt_at(lesson, card);
        for (entries, words) in turns {
            let said = reply(&mut at, entries);
            assert!(said.contains(words), "{lesson} {card}: {entries} got {said}");
        }
    }
}

#[test]
fn a_question_holds_the_run_and_never_lists_the_events_in_their_order_of_firing() {
    let (attempt, _) = attempt_at("ties", 9);
    let question = attempt.question.as_ref().unwrap();
    assert!(attempt.holds_the_run() && matches!(question.board, Board::Tables(_)));
    assert_eq!(
        (&*question.blanks[0].options[5], &*question.answers[0]),
        ("The doors open", "The doors open")
    );
}

#[test]
fn a_teachers_copy_travels_in_its_link_and_its_faults_are_placed() {
    let own = course::lessons()[0].text.replace("barber wonders", "hairdresser wonders");
    let (copy, card) = Lesson::from_link(&Lesson::read(&own).unwrap().link("", 3)).unwrap();
    assert!(
        Lesson::is_one(&own)
            && copy.place_in_course().is_none()
            && card == 3
            && copy.cards[0].say[0].contains("hairdresser")
    );
    assert_eq!(course::lessons()[7].link("", 3), "#learn/calendar/4");
    let endless = json!({ "list": { "events": [{ "at": 1, "every": 1 }] } });
    for (card, words) in [
        (json!({ "model": "nothing" }), "Card 1: “nothing” is neither"),
        (json!({ "model": "bank", "views": ["cod"] }), "cards[0].views[0]"),
        (json!({ "model": "bank", "say": ["{{gap}}"] }), "“gap” cannot be worked out"),
        (json!({ "model": "bank", "say": ["{{loop {} }}"] }), "cannot be worked out"),
        (json!({ "model": "bank", "claims": ["1 > 2"] }), "claims are false"),
        (
            json!({ "model": "endless", "figures": { "n": { "of": "events" } } }),
            "figures.n: It runs for too long",
        ),
    ] {
        let text = json!({ "tickscope": 1, "lesson": "own", "title": "Own", "models": { "endless": endless }, "cards": [card] }).to_string();
        let fault = Lesson::read(&text)
            .map_err(|it| it.to_string())
            .and_then(|it| Attempt::new(it.into(), 0, 0))
            .err()
            .unwrap();
        assert!(fault.contains(words), "{fault}");
    }
    assert!(
        Experiment::new(&attempt_at("confidence", 2).0.case.scenario)
            .unwrap()
            .run_all(&mut Budget::new(100, 10))
            .is_err()
    );
}

#[test]
fn the_manuals_lesson_runs() {
    let manual = include_str!("../../docs/lessons.md");
    let text = manual.split("```json").nth(1).unwrap().split("```").next().unwrap();
    let lesson = Rc::new(Lesson::read(text).unwrap());
    let turns = [0, 1].map(|case| take(&lesson, 0, case).unwrap().1[0]["right"].clone());
    assert_eq!(turns, [json!(["7"]), json!(["11"])]);
}

#[test]
fn the_frozen_lesson_opens_from_its_file_and_its_link() {
    let file = Lesson::read(include_str!("../frozen/v1-lesson.json")).unwrap();
    let (linked, card) = Lesson::from_link(include_str!("../frozen/v1-lesson-link.txt")).unwrap();
    for lesson in [file, linked] {
        let attempt = Attempt::new(lesson.into(), card, 0).map(|mut it| {
            let mut player = Player::new(it.case.scenario.clone()).unwrap();
            it.begin(&mut player);
            it.follow(&mut player, 0).unwrap();
            it
        });
        // The first leaves at 1 + 3, and the second 3 later.
        assert_eq!(attempt.unwrap().question.unwrap().answers, ["7"]);
    }
}
