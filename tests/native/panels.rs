use crate::support::example;
use proptest::prelude::*;
use serde_json::json;
use tickscope::unstable::player::view::labels::{Placer, Rect, around};
use tickscope::unstable::scenario::arrangement::{Arrangement, Panel, View};
use tickscope::unstable::scenario::{Position, Scenario, link};

/// This file must never be changed: users have links like it.
#[test]
fn a_link_keeps_its_panels() {
    let frozen = include_str!("../frozen/v1-link-with-panels.txt");
    let panels = link::arrangement_in(frozen).unwrap();
    assert_eq!(
        Panel::ALL.map(|panel| panels.view_in(panel)),
        [View::Steps, View::Model, View::Trace, View::Events].map(Some)
    );
    assert_eq!(
        (panels.maximised, [Panel::Left, Panel::Side, Panel::Bottom].map(|it| panels.sizes.of(it))),
        (Some(Panel::Side), [25, 50, 40])
    );

    let (scenario, position) = Scenario::open(frozen).unwrap();
    assert_eq!(
        link::arrangement_in(&link::share_arranged("", &scenario, position, panels)),
        Some(panels)
    );
    assert_eq!(link::arrangement_in(include_str!("../frozen/v1-link.txt")), None);
}

#[test]
fn strange_panels_never_keep_a_link_from_opening() {
    let scenario = example("ties");
    let with = |panels| {
        link::seal("", link::Kind::Scenario, &json!({ "scenario": scenario, "panels": panels }))
    };
    let unknown = with(json!({ "main": "hologram" }));
    assert_eq!(
        (Scenario::open(&unknown).unwrap(), link::arrangement_in(&unknown)),
        ((scenario.clone(), Position::default()), None)
    );

    let sizes = json!({ "left": 0, "side": 255, "bottom": 30 });
    let unfit = with(
        json!({ "main": "script", "side": "model", "bottom": "trace", "maximised": "side", "sizes": sizes }),
    );
    let panels = link::arrangement_in(&unfit).unwrap().limited_to(&scenario.views());
    assert_eq!(
        Panel::ALL.map(|panel| panels.view_in(panel)),
        [None, Some(View::Model), None, Some(View::Trace)]
    );
    assert_eq!(
        (panels.maximised, panels.sizes.of(Panel::Left), panels.sizes.of(Panel::Side)),
        (None, 18, 75)
    );
}

proptest! {
    #![proptest_config(crate::support::seeded(200))]

    #[test]
    fn no_view_is_ever_in_two_panels(moves in prop::collection::vec((0..3, 0..12usize, 0..4usize), 0..30)) {
        let (views, mut panels) = (example("ring-dv").views(), Arrangement::pair(View::Model, View::Events, 40));
        for (kind, view, panel) in moves {
            match kind {
                0 => panels.put(views[view], Panel::ALL[panel]),
                1 => panels.close(Panel::ALL[panel]),
                _ => panels.show(views[view]),
            }
            prop_assert!(kind == 1 || panels.shows(views[view]));
            prop_assert_eq!(panels.limited_to(&views), panels);
        }
    }

    #[test]
    fn labels_stay_apart_and_within_the_picture(wishes in prop::collection::vec((0.0..400.0, 0.0..300.0, 20.0..120.0f64), 1..30)) {
        let mut placer = Placer::new(Rect { centre: (200.0, 150.0), size: (400.0, 300.0) });
        let edges = |Rect { centre: (x, y), size: (width, height) }| [x - width / 2.0, x + width / 2.0, y - height / 2.0, y + height / 2.0];
        let placed: Vec<_> = wishes.iter().filter_map(|&(x, y, width)| placer.place(around((x, y), 5.0, (width, 18.0)))).map(edges).collect();
        prop_assert!(!placed.is_empty());
        for (index, a) in placed.iter().enumerate() {
            prop_assert!(a[0] > -1e-9 && a[1] < 400.0 + 1e-9 && a[2] > -1e-9 && a[3] < 300.0 + 1e-9);
            prop_assert!(placed[..index].iter().all(|b| a[1].min(b[1]) - a[0].max(b[0]) < 1e-9 || a[3].min(b[3]) - a[2].max(b[2]) < 1e-9));
        }
    }
}
