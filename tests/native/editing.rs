use crate::support::{Travel, playing, results, sentence};
use tickscope::unstable::models::network::routing::Protocol;
use tickscope::unstable::player::Player;
use tickscope::unstable::scenario::generate::{self, Shape};
use tickscope::unstable::scenario::{ActionKind, LinkSpec, NetworkSpec, Problem, Scenario};

fn edit(player: &mut Player, change: impl FnOnce(&mut NetworkSpec)) -> Result<(), Problem> {
    player.edit(|scenario| change(scenario.network_mut().unwrap()))?;
    player.settle();
    Ok(())
}

fn cut(player: &mut Player) {
    player.act(ActionKind::FailLink(["B".into(), "C".into()])).unwrap();
}

#[test]
fn moving_and_renaming_keep_the_run_where_it_is() {
    let mut player = playing("ring-dv");
    cut(player.at_time(0.95));
    let before = (player.position(), player.fingerprint(), player.scenario().actions.clone());
    edit(&mut player, |network| network.nodes[1].x = Some(-50.0)).unwrap();
    edit(&mut player, |network| network.rename_node(1, "Zürich")).unwrap();
    assert_eq!(
        (player.position(), player.fingerprint(), player.scenario().actions.clone()),
        before
    );
    assert!(sentence(&player).starts_with("By your hand: Link Zürich – C fails."));
    assert_eq!(player.scenario().network().unwrap().timeline.len(), 4);
}

#[test]
fn a_change_to_the_run_starts_over_keeps_the_cut_and_can_be_undone() {
    let mut player = playing("ring-dv");
    cut(player.at_time(0.95));
    let before = (player.at_time(2.0).summary(), player.scenario().clone());
    edit(&mut player, |network| network.use_only(Protocol::LinkState)).unwrap();
    assert_eq!(player.position().events, 0);
    assert_eq!(
        player.at_time(1.0).network().unwrap().links()[2].down_since.unwrap().seconds(),
        0.95
    );
    player.undo();
    player.settle();
    assert_eq!((player.summary(), player.scenario().clone()), before);
}

#[test]
fn an_examples_description_is_marked_once_the_run_is_another() {
    let mut player = playing("ring-dv");
    let original = player.scenario().description.clone();
    edit(&mut player, |network| network.nodes[1].x = Some(-50.0)).unwrap();
    assert_eq!(player.scenario().description, original);
    for protocol in [Protocol::LinkState, Protocol::Session] {
        edit(&mut player, |network| network.use_only(protocol)).unwrap();
        let marked = format!("Before you changed this example: {original}");
        assert_eq!(player.scenario().description, marked);
    }
    player.edit(|scenario| scenario.description = "Mine".to_owned()).unwrap();
    edit(&mut player, |network| network.use_only(Protocol::Static)).unwrap();
    assert_eq!(player.scenario().description, "Mine");
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut player = playing("ring-dv");
    let before = player.at_time(1.0).summary();
    assert!(
        edit(&mut player, |network| network.rename_node(0, "B"))
            .unwrap_err()
            .cause
            .contains("another node is called “B”")
    );
    assert!(edit(&mut player, |network| network.links.push(LinkSpec::new("B", "A"))).is_err());
    assert_eq!((player.summary(), player.can_undo()), (before, false));
}

#[test]
fn any_node_or_link_can_be_deleted_with_all_that_refers_to_it() {
    let scenario = Scenario::from_json(include_str!("../frozen/v1-network.json")).unwrap();
    let network = scenario.network().cloned().unwrap();
    let fresh = || Player::new(scenario.clone()).unwrap();
    for node in &network.nodes {
        let mut player = fresh();
        edit(&mut player, |network| network.remove_node(&node.id)).unwrap();
        assert_eq!(player.at_end().summary().nodes, Some(network.nodes.len() - 1));
    }
    for link in &network.links {
        let mut player = fresh();
        edit(&mut player, |network| network.remove_link(&link.to, &link.from)).unwrap();
        assert_eq!(player.at_end().summary().links, Some(network.links.len() - 1));
    }
}

#[test]
fn every_generator_makes_a_connected_network_of_the_size_asked_for() {
    for (shape, count) in
        Shape::ALL.into_iter().flat_map(|shape| [4, 7, 30].map(|count| (shape, count)))
    {
        let mut player = Player::new(Scenario::empty_network()).unwrap();
        edit(&mut player, |network| {
            *network = generate::network(shape, count, 7, network).unwrap()
        })
        .unwrap();
        assert_eq!(
            results(&player)["routing"]["tables"]["A"].as_object().unwrap().len(),
            count - 1,
            "{shape:?}"
        );
        let network = player.scenario().network().unwrap();
        let gap = |a: usize, b: usize| {
            (network.position(a).0 - network.position(b).0)
                .abs()
                .max((network.position(a).1 - network.position(b).1).abs())
        };
        assert!((0..count).all(|a| (0..a).all(|b| gap(a, b) > 50.0)), "{shape:?} overlaps");
    }
    assert!(
        generate::network(Shape::Ring, 2001, 1, &NetworkSpec::default())
            .unwrap_err()
            .contains("2,000")
    );
}

#[test]
fn a_flow_with_no_way_through_gets_a_warning() {
    let mut player = playing("first-steps");
    assert!(player.warnings().is_empty());
    edit(&mut player, |network| network.remove_link("B", "C")).unwrap();
    assert_eq!(player.warnings(), ["No links lead from B to D, so flow 2 will be dropped."]);
}
