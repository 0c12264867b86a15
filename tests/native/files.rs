use crate::support::{Travel, example, network};
use serde_json::{Value, json};
use tickscope::unstable::player::{Player, lab::Setup};
use tickscope::unstable::scenario::units::{BitRate, Seconds};
use tickscope::unstable::scenario::{Scenario, TimesSpec, decode_text, examples::EXAMPLES};

fn problem(mut fields: Value) -> String {
    fields["tickscope"] = 1.into();
    Scenario::from_json(&serde_json::to_string_pretty(&fields).unwrap()).unwrap_err().to_string()
}

#[test]
fn the_examples_are_as_the_page_would_save_them() {
    for file in EXAMPLES {
        let scenario = example(file.name);
        let saved =
            scenario.program().map_or(scenario.to_json(), |spec| spec.text.as_str().to_owned());
        assert_eq!(saved, file.text, "{}", file.name);
    }
}

/// These files must never be changed: users have ones like them.
#[test]
fn format_1_opens_whole() {
    let files = [
        (include_str!("../frozen/v1-network.json"), 1307, 0xd532_29b6_a8d3_1385),
        (include_str!("../frozen/v1-queue.json"), 520, 0x8340_6a54_73b3_94ff),
        (include_str!("../frozen/v1-queues.json"), 165, 0x454f_062a_4f93_970b),
        (include_str!("../frozen/v1-tcp.json"), 978, 0x8884_b7c9_79b7_1997),
        (include_str!("../frozen/v1-script.json"), 8, 0x9e97_70a2_54b8_6642),
        (include_str!("../frozen/v1-cellular.json"), 9971, 0xb3e5_acfb_a12f_26ab),
        (include_str!("../frozen/v1-model.json"), 653, 0x7ac0_8774_7def_fdeb),
        (include_str!("../frozen/v1-list.json"), 93, 0x420c_a95d_c674_963b),
        (include_str!("../frozen/v1-assignment.json"), 355, 0x06b3_afef_0084_fddc),
        (include_str!("../frozen/v1-wired.json"), 4801, 0xe011_398e_8f38_2b42),
    ];
    for (text, events, fingerprint) in files {
        let scenario = Scenario::from_json(text).unwrap();
        let (saved, original): (Value, Value) =
            (scenario.to_json().parse().unwrap(), text.parse().unwrap());
        assert_eq!(saved, original);
        let mut player = Player::new(scenario).unwrap();
        assert_eq!(
            (player.at_end().position().events, player.fingerprint()),
            (events, fingerprint)
        );
    }
    let (scenario, position) = Scenario::open(include_str!("../frozen/v1-link.txt")).unwrap();
    assert_eq!((scenario, position.events), (Scenario::from_json(files[0].0).unwrap(), 300));
    let setup = Setup::from_link(include_str!("../frozen/v1-lab-link.txt")).unwrap();
    assert_eq!((setup.increment.name(), setup.largest, setup.buckets), ("two-humped", 10_000, 64));
}

#[test]
fn units_are_read_as_ns2_reads_them_or_refused() {
    assert_eq!(
        ["9ms", "1.5 s", "2min", "3µs", "1e-3"]
            .map(|text| text.parse::<Seconds>().unwrap().value()),
        [9.0 * 1e-3, 1.5, 120.0, 3.0 * 1e-6, 0.001]
    );
    assert_eq!(
        ["1.2mb", "2Mbps", "64 kb/s", "1MB", "300"]
            .map(|text| text.parse::<BitRate>().unwrap().value()),
        [1.2e6, 2e6, 64e3, 8e6, 300.0]
    );
    for (text, complaint) in [
        ("1,5ms", "comma"),
        ("10Ms", "“Ms” is not a unit"),
        ("", "missing"),
        ("-1s", "negative"),
        ("1e99s", "too large"),
        ("inf", "missing"),
        ("1..2", "not a number"),
    ] {
        assert!(text.parse::<Seconds>().unwrap_err().contains(complaint), "{text}");
    }
    assert_eq!(
        TimesSpec::listed("1, 2 min; 3ms", "s")
            .unwrap()
            .times()
            .iter()
            .map(Seconds::value)
            .collect::<Vec<_>>(),
        [1.0, 120.0, 0.003]
    );
    assert!(TimesSpec::listed("1,5 2", "s").unwrap_err().contains("comma"));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let link = |fields: Value| problem(network("AB", json!({ "links": [fields] })));
    assert_eq!(link(json!({ "from": "A", "to": "Z" })), "network.links[0]: there is no node “Z”");
    assert!(
        link(json!({ "from": "A", "to": "B", "delay": "5 parsecs" }))
            .starts_with("network.links[0].delay (line 5, column 28): “parsecs” is not a unit")
    );
    assert!(
        link(json!({ "from": "A", "to": "B", "bandwith": 1 }))
            .contains("unknown field `bandwith`, expected one of")
    );
    assert_eq!(
        link(json!({ "from": "A", "to": "B", "bandwidth": 0 })),
        "network.links[0]: the bandwidth must be more than zero"
    );
    assert_eq!(
        problem(network("AB BA", json!({}))),
        "network.links[1]: these two nodes are linked already"
    );
    assert_eq!(
        problem(network("AB", json!({ "timeline": [{ "at": 1, "do": { "start": 4 } }] }))),
        "network.timeline[0]: there is no flow 4"
    );
    assert!(problem(json!({})).contains("exactly one of"));
    for (text, complaint) in [
        ("", "it is empty"),
        ("Dear class,", "nor a program, an ns-2 script"),
        ("{}", "lacks the line"),
        ("{\"tickscope\": 2, \"new\": 1}", "newer Tickscope"),
        ("{\"tickscope\": 1,}", "not valid JSON"),
    ] {
        assert!(Scenario::open(text).unwrap_err().to_string().contains(complaint), "{text}");
    }
}

#[test]
fn a_file_cut_at_any_length_is_refused() {
    let text = example("preferences").to_json();
    for length in (1..text.len() - 2).filter(|&length| text.is_char_boundary(length)) {
        assert!(
            Scenario::open(&text[..length]).unwrap_err().to_string().contains("cut short"),
            "{length}"
        );
    }
}

#[test]
fn errors_speak_of_no_types_of_rust() {
    let count = "a whole number from 0 to 4,294,967,295";
    let choice = "one choice: a word in quotes, or an object with one field";
    let action = |action: Value| network("AB", json!({ "timeline": [{ "at": 1, "do": action }] }));
    for (fields, wanted, found) in [
        (json!({ "seed": -1 }), count, ", not -1"),
        (json!({ "seed": 1.5 }), count, ", not 1.5"),
        (json!({ "seed": "7" }), count, ", not the text \"7\""),
        (json!({ "title": true }), "text in quotes", ", not true"),
        (json!({ "playback": { "speed": [] } }), "a number", ", not a list"),
        (json!({ "playback": { "hardLimit": null } }), "true or false", ", not null"),
        (json!({ "playback": { "pace": 5 } }), choice, ""),
        (json!({ "network": 5 }), "an object", ", not 5"),
        (json!({ "network": { "nodes": {} } }), "a list", ", not an object"),
        (json!({ "network": { "nodes": [[]] } }), "an object", ", not a list of 0"),
        (action(json!({ "failLink": ["A"] })), "a list of two", ", not a list of 1"),
        (action(json!("start")), "an object", ", not a bare word"),
    ] {
        let problem = problem(fields);
        assert!(problem.ends_with(&format!("): expected {wanted}{found}")), "{problem}");
    }
}

#[test]
fn any_usual_encoding_gives_the_same_text() {
    let text = "{\"title\": \"Zürich – €\"}";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let windows = b"{\"title\": \"Z\xfcrich \x96 \x80\"}".to_vec();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        windows,
    ] {
        assert_eq!(decode_text(&bytes).unwrap(), text);
    }
}

/// `BLESS=1` writes it anew.
#[test]
fn the_published_schema_is_that_of_the_types() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/scenario.schema.json");
    let derived = serde_json::to_string_pretty(&schemars::schema_for!(
        tickscope::unstable::scenario::ScenarioFile
    ))
    .unwrap()
        + "\n";
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(path, &derived).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == derived, "run this test with BLESS=1");
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_utf8() {
    assert_eq!(decode_text(b"K\xc3\xb6ln \x96 Z\xc3\xbcrich").unwrap(), "Köln – Zürich");
}
