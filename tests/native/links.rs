use crate::support::{Travel, example, network, playing, scenario, trace};
use serde_json::{Value, json};
use tickscope::kernel::Stream;
use tickscope::unstable::player::Player;
use tickscope::unstable::player::view::{plots, svg};
use tickscope::unstable::scenario::{Position, Scenario, link};

const PAGE: &str = "https://example.org/tickscope/";

fn sample() -> String {
    playing("ring-dv").at_time(1.3).link(PAGE)
}

fn assert_damaged(link: &str) {
    let problem = Scenario::open(link).expect_err(link).to_string();
    assert!(problem.starts_with("The link is damaged"), "{link}: {problem}");
}

#[test]
fn a_link_cut_at_any_length_is_damaged() {
    let link = sample();
    (PAGE.len()..link.len()).for_each(|length| assert_damaged(&link[..length]));
}

#[test]
fn a_link_with_any_character_changed_is_damaged() {
    let link = sample();
    for (place, old) in link.char_indices().skip(PAGE.len() + 1) {
        for new in "Aa0f-_.%# é".chars().filter(|&new| new != old) {
            assert_damaged(&format!("{}{new}{}", &link[..place], &link[place + 1..]));
        }
    }
}

#[test]
fn a_link_survives_mail_and_chat() {
    let link = sample();
    let lines: Vec<&str> =
        link.as_bytes().chunks(72).map(|line| std::str::from_utf8(line).unwrap()).collect();
    let encoded: String = link
        .chars()
        .map(|c| if "#.-_".contains(c) { format!("%{:02X}", c as u8) } else { c.into() })
        .collect();
    let expected = Scenario::open(&link).unwrap();
    assert_eq!((&expected.0, expected.1.time.seconds()), (&example("ring-dv"), 1.3));
    for mangled in [
        format!("{link}."),
        format!("({link})."),
        format!(" <{link}>\n"),
        lines.join("\r\n"),
        lines.join("\n> "),
        lines.join("%0A"),
        encoded,
    ] {
        assert_eq!(Scenario::open(&mangled).as_ref(), Ok(&expected), "{mangled}");
    }
}

#[test]
fn awkward_names_survive_and_stay_text_in_every_export() {
    let names = ["=A&B", "50%", "x#y", "Zürich", "<b>", "$n", "[exit]", "\"}"];
    let nodes: Value = names.iter().map(|name| json!({ "id": name })).collect();
    let links: Value = names
        .windows(2)
        .map(|ends| json!({ "from": ends[0], "to": ends[1], "bandwidth": "100kb" }))
        .collect();
    let flows = json!([{ "id": 1, "from": names[0], "to": names[4], "interval": "10ms" }]);
    let timeline =
        json!([{ "at": 0, "do": { "start": 1 } }, { "at": 0, "do": { "note": "}} [exit]\n\\" } }]);
    let original = scenario(
        json!({ "title": "<script>", "network": { "nodes": nodes, "links": links, "flows": flows, "timeline": timeline } }),
    );
    assert_eq!(
        Scenario::open(&link::share_scenario(PAGE, &original, Position::default())).unwrap().0,
        original
    );
    assert_eq!(Scenario::from_json(&original.to_json()).unwrap(), original);

    let mut player = Player::new(original).unwrap();
    assert!(trace(&player).contains("v 0 eval {set sim_annotation {\\}\\} [exit] \\\\}}\n"));
    let now = player.at_end().position().time;
    let plots = [plots::Measure::Throughput, plots::Measure::Queue]
        .map(|measure| plots::over_time(player.network().unwrap(), now, measure));
    let picture = svg::draw(&plots, 400.0, 200.0);
    assert!(picture.contains("=A&amp;B → &lt;b&gt;") && !picture.contains("<b>"));
    assert!(plots::csv(&plots).contains("\"Longest queue, in packets\",\"'=A&B → 50%\",0.1,"));
}

#[test]
fn twenty_nodes_and_thirty_links_fit_in_a_chat_message() {
    let mut random = Stream::new(1, 1);
    let name = |node: usize| format!("Router {}", node % 20);
    let nodes: Value = (0..20)
        .map(|node| json!({ "id": name(node), "x": random.below(900), "y": random.below(600) }))
        .collect();
    let mut link = |index: usize| {
        let (bandwidth, delay) =
            (format!("{}kb", 64 + random.below(9000)), format!("{}ms", 1 + random.below(80)));
        json!({ "from": name(index), "to": name(index + 1 + index / 20 * 6), "bandwidth": bandwidth, "delay": delay, "cost": 1 + random.below(9) })
    };
    let links: Value = (0..30).map(&mut link).collect();
    let link = link::share_scenario(
        PAGE,
        &scenario(json!({ "network": { "nodes": nodes, "links": links } })),
        Position::default(),
    );
    assert!(link.len() < 2000 && link::caveat(&link).is_none(), "{}", link.len());
}

#[test]
fn a_link_from_a_local_file_comes_with_a_warning() {
    let link = link::share_scenario(
        "file:///home/me/index.html#old",
        &scenario(network("AB", json!({}))),
        Position::default(),
    );
    assert!(link.starts_with("file:///home/me/index.html#s1."));
    assert!(
        link::caveat(&link)
            .unwrap()
            .contains("others cannot open the link. Send them the scenario file")
    );
}

#[test]
fn sparse_throughput_is_drawn_within_the_links_rate() {
    let mut player = crate::support::playing("first-steps");
    let now = player.at_time(0.6).position().time;
    let peak = |plot: plots::Plot| {
        plot.lines.iter().flat_map(|line| &line.points).filter_map(|it| it.1).fold(0.0, f64::max)
    };
    let network = player.network().unwrap();
    assert!(peak(plots::over_time(network, now, plots::Measure::Throughput)) > 600e3);
    assert!((300e3..=600e3).contains(&peak(plots::steady_throughput(network, now))));
}
