//! Assignments, and marking a class's work.

use crate::cli::tickscope;
use crate::support::{experiment, scenario};
use serde_json::{Map, Value, json};
use std::io::Write;
use tickscope::unstable::player::Player;
use tickscope::unstable::player::marking::{self, Mark, Submission};
use tickscope::unstable::scenario::assignment::examples::ASSIGNMENTS;
use tickscope::unstable::scenario::{Scenario, link};

fn shipped(name: &str) -> Scenario {
    Scenario::from_json(ASSIGNMENTS.iter().find(|it| it.0 == name).unwrap().1).unwrap()
}

fn changed(scenario: &Scenario, settings: &Value) -> Scenario {
    settings
        .as_object()
        .unwrap()
        .iter()
        .fold(scenario.clone(), |it, (path, value)| it.with_setting(path, value).unwrap())
}

fn solved(name: &str) -> Scenario {
    let solutions: Map<String, Value> =
        serde_json::from_str(include_str!("../solutions/assignments.json")).unwrap();
    changed(&shipped(name), &solutions[name])
}

fn mark_text(set: &Scenario, place: &str, text: &str) -> Mark {
    marking::mark(
        set,
        &Submission { name: String::new(), place: place.to_owned(), work: Ok(text.to_owned()) },
    )
}

fn mark(set: &Scenario, work: &Scenario) -> Mark {
    mark_text(set, "work.json", &work.to_json())
}

fn link_to(work: &Scenario) -> String {
    link::share_scenario("https://example.org/", work, Default::default())
}

#[test]
fn each_shipped_assignment_fails_as_it_is_and_passes_when_solved() {
    let marks = ASSIGNMENTS.map(|(name, _)| {
        (
            marking::fault(&shipped(name)),
            mark(&shipped(name), &shipped(name)),
            mark(&shipped(name), &solved(name)),
        )
    });
    let is_sound = |(fault, before, after): &(Option<String>, Mark, Mark)| {
        fault.is_none() && !before.passed && before.problem.is_none() && after.passed
    };
    assert!(marks.iter().all(is_sound), "{marks:?}");
}

#[test]
fn a_goals_value_is_the_mean_of_the_teachers_experiment() {
    let set = Scenario {
        experiment: scenario(
            json!({ "list": {}, "experiment": { "replications": 30, "warmUp": 100 } }),
        )
        .experiment,
        ..shipped("staff-the-clinic")
    };
    let work = Scenario { experiment: set.experiment.clone(), ..solved("staff-the-clinic") };
    let (found, known) = (mark(&set, &work), experiment(&work).dots()[0].mean.unwrap().value);
    assert!(
        (found.goals[0].value.unwrap() - known).abs() < 1e-9 && found.goals[1].value == Some(8.0),
        "{found:?}"
    );
}

#[test]
fn nothing_but_the_model_is_taken_from_a_submission() {
    let set = shipped("staff-the-clinic");
    let cheat = json!({ "seed": 77, "assignment.runs": 1, "assignment.goals.0.atMost": 1e6, "assignment.mayChange.0": "queues", "queues.stations.0.x": 5, "eventSet.kind": "list" });
    assert_eq!(mark(&set, &changed(&set, &cheat)), mark(&set, &set));
    for (path, value) in [
        ("queues.sources.0.gaps", json!(30)),
        ("queues.duration", json!(5)),
        ("queues.stations.2.patience", json!(1)),
        ("queues.stations.1.id", json!("Nurses")),
    ] {
        let problem = mark(&set, &changed(&changed(&set, &cheat), &json!({ path: value }))).problem;
        assert_eq!(
            problem,
            (!path.ends_with("id")).then(|| format!("It changes what it may not: {path}."))
        );
    }
    let unlimited = mark(
        &set,
        &changed(&solved("staff-the-clinic"), &json!({ "queues.stations.2.servers": "unlimited" })),
    );
    assert!(unlimited.goals[0].passed && !unlimited.goals[1].passed);
}

#[test]
fn a_parameter_may_be_changed_in_its_own_line_but_the_code_may_not() {
    let set = shipped("reorder-rule");
    let text = set
        .program()
        .unwrap()
        .text
        .as_str()
        .replace("AT = 5;", "AT = 20; // mine")
        .replace("TO = 20", "TO = 68")
        .replace('\n', "\r\n");
    assert_eq!(mark_text(&set, "a.rhai", &text).goals, mark(&set, &solved("reorder-rule")).goals);
    for cheat in [
        text.replace("cost += 30", "cost += 3"),
        text.replace("TO = 68;", "TO = 68; at(1, close);"),
    ] {
        assert!(mark_text(&set, "a.rhai", &cheat).problem.unwrap().contains("program.lines."));
    }
}

#[test]
fn the_page_keeps_the_original_with_a_students_work() {
    let set = shipped("staff-the-clinic");
    let mut player = Player::new(set.clone()).unwrap();
    for servers in [5, 6] {
        player
            .edit(|it| {
                *it = changed(
                    it,
                    &json!({ "queues.stations.1.servers": servers, "assignment.student": "Ada" }),
                )
            })
            .unwrap();
    }
    assert_eq!(Scenario::open(&player.link("")).unwrap().0.as_set(), set);
    assert_eq!(mark(&set, player.scenario()).name, "Ada");
    player.start_again().unwrap();
    assert_eq!(**player.scenario(), set);
}

#[test]
fn an_assignment_that_names_nothing_says_so() {
    for (path, value, words) in [
        ("assignment.goals.0.measure", "meanTim", "Did you mean “meanTime”?"),
        ("assignment.mayChange.0", "queues.stations.1.severs", "no such setting"),
        ("assignment.goals.1.setting", "queues.stations.9.servers", "no such setting"),
    ] {
        assert!(
            marking::fault(&changed(&shipped("staff-the-clinic"), &json!({ path: value })))
                .unwrap()
                .contains(words),
            "{value}"
        );
    }
}

fn workbook(link: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let row = |cells: [(&str, usize); 2]| {
        cells.map(|(place, text)| format!("<c r='{place}' t='s'><v>{text}</v></c>")).concat()
    };
    let rows = [[("A1", 0), ("C1", 1)], [("A2", 2), ("C2", 4)], [("A3", 3), ("C3", 4)]]
        .map(|it| format!("<row>{}</row>", row(it)))
        .concat();
    let strings = ["Name", "Your link", "Ada Byron", "Zoë Li", link]
        .map(|it| format!("<si><t>{it}</t></si>"))
        .concat();
    for (name, text) in [
        ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
        ("xl/worksheets/sheet1.xml", format!("<worksheet>{rows}</worksheet>")),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn names_and_links_are_found_as_teachers_have_them() {
    let work = solved("staff-the-clinic");
    let link = link_to(&work);
    let wrapped = link
        .as_bytes()
        .chunks(72)
        .map(|it| format!("> {}\n", String::from_utf8_lossy(it)))
        .collect::<String>();
    let texts = [
        format!(
            "Timestamp,Email Address,Your name,Link\r\n2026/03/01 9:00,a@example.org,Ada Byron,{link}\r\n\r\n2026/03/01 9:05,z@example.org,Zoë Li,\"Here it is: {link}\"\r\n"
        ),
        format!(
            "\u{feff}Homework 1;;\nFirst name;Last name;Answer\nAda;Byron;{link}\nZoë;Li;{link}\n;;\n"
        ),
        format!("{link}\tAda Byron\n{link}\tZoë Li"),
        format!("Ada Byron: {link}\nZoë Li - <{link}>\n"),
        format!("Ada Byron\n{wrapped}\nZoë Li:\n{link}\n"),
        format!("| Name | Link |\n|---|---|\n| Ada Byron | {link} |\n| Zoë Li | {link} |"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([workbook(&link)]) {
        let found = marking::read("class", &bytes);
        assert_eq!(
            found.iter().map(|it| &*it.name).collect::<Vec<_>>(),
            ["Ada Byron", "Zoë Li"],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
        assert!(found.iter().all(|it| marking::open(&work, it) == Ok(work.clone())), "{found:?}");
    }
}

#[test]
fn the_command_line_marks_each_row_by_itself_and_in_order() {
    let (folder, set, work) =
        (tempfile::tempdir().unwrap(), shipped("second-pump"), solved("second-pump"));
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (good, link) = (work.program().unwrap().text.as_str(), link_to(&work));
    std::fs::create_dir(path("class")).unwrap();
    for (name, text) in [
        ("class/a.rhai", good.to_owned()),
        ("class/b.rhai", good.replace("at(600, close);", "at(1e15, close);")),
        ("class/c.rhai", good.replace("served += 1", "loop {}")),
        ("class/d.json", set.to_json()[..99].to_owned()),
        ("class/e.json", shipped("failing-link").to_json()),
        ("form.csv", format!("Name,Link\n=1+1,{link}\nCut,{}\nNone,\n", &link[..200])),
    ] {
        std::fs::write(path(name), text).unwrap();
    }
    let (code, out, errors) = tickscope(&[
        "mark",
        "assignments/second-pump.json",
        &path("class"),
        &path("form.csv"),
        &path("gone"),
        &link_to(&set),
        "--json",
        "--csv",
        &path("marks.csv"),
    ]);
    assert_eq!(code, 0, "{errors}");
    let rows: Vec<Mark> =
        serde_json::from_value(out.parse::<Value>().unwrap()["rows"].take()).unwrap();
    let expected = [
        ("a.rhai", true, ""),
        ("b.rhai", false, "too long"),
        ("c.rhai", false, "20 million"),
        ("d.json", false, "cut short"),
        ("e.json", false, "another kind"),
        ("=1+1", true, ""),
        ("Cut", false, "damaged"),
        ("None", false, "no share link"),
        ("gone", false, "cannot be read"),
        ("Link 4", false, ""),
    ];
    assert_eq!(rows.len(), expected.len());
    for (row, (name, passed, problem)) in rows.iter().zip(expected) {
        assert!(
            (&*row.name, row.passed) == (name, passed)
                && row
                    .problem
                    .as_ref()
                    .map_or(problem.is_empty(), |it| !problem.is_empty() && it.contains(problem)),
            "{row:?}"
        );
    }
    assert!(
        std::fs::read_to_string(path("marks.csv"))
            .unwrap()
            .lines()
            .nth(6)
            .unwrap()
            .starts_with("\"'=1+1\",yes,4,1.")
    );
}
