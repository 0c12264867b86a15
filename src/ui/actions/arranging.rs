//! Moves views among the panels, and sizes those.

use crate::scenario::arrangement::Sizes;
use crate::ui::state::{Arrangement, Panel, State, View, saved_work};

/// As a scenario opens: as its link has it, or else as suits it, in the sizes that the user likes.
pub fn begin(state: &mut State, linked: Option<Arrangement>) {
    let (usual, views) = (state.scenario().usual_arrangement(), state.scenario().views());
    state.layout.own = match linked {
        Some(linked) => linked.limited_to(&views),
        None if state.classroom.is_embedded => for_two(usual),
        None => Arrangement { sizes: saved_work::sizes_for(usual), ..usual },
    };
    state.layout.presented = state.layout.presented.map(|_| for_two(state.layout.own));
    (state.layout.slow, state.layout.has_tools) = (None, false);
}

/// Its chief view, and the one that best goes beside that. A program also keeps its events in sight.
pub fn for_two(whole: Arrangement) -> Arrangement {
    if whole.left == Some(View::Code) && whole.main != View::Events && whole.maximised.is_none() {
        return Arrangement {
            side: None,
            bottom: Some(View::Events),
            sizes: Sizes::new(52, 40, 32),
            ..whole
        };
    }
    let main = whole.maximised.and_then(|panel| whole.view_in(panel)).unwrap_or(whole.main);
    let side = [whole.side, Some(View::Events), Some(View::Model)]
        .into_iter()
        .flatten()
        .find(|&it| it != main);
    Arrangement::pair(main, side.unwrap_or(View::Events), 40)
}

pub fn choose(state: &mut State, view: View, panel: Panel) {
    let usual = saved_work::sizes_for(state.scenario().usual_arrangement());
    let arrangement = state.layout.current_mut();
    // The room that the last view was given goes back.
    if panel == Panel::Bottom && arrangement.sizes.of(panel) == Sizes::ROOMY {
        arrangement.sizes.set(panel, usual.of(panel).into());
    }
    arrangement.choose(view, panel);
    state.menu = None;
}

pub fn toggle_maximised(state: &mut State, panel: Panel) {
    let maximised = &mut state.layout.current_mut().maximised;
    *maximised = maximised.xor(Some(panel));
}

/// A panel that opens gets the first view that is not in sight.
pub fn toggle_panel(state: &mut State, panel: Panel) {
    let (views, arrangement) = (state.scenario().views(), state.layout.current_mut());
    arrangement.maximised = None;
    if arrangement.view_in(panel).is_some() {
        return arrangement.close(panel);
    }
    if let Some(view) = views.into_iter().find(|&view| arrangement.panel_of(view).is_none()) {
        arrangement.put(view, panel);
    }
}

pub fn resize(state: &mut State, panel: Panel, percent: f64) {
    state.layout.current_mut().sizes.set(panel, percent);
    if state.layout.current() == state.layout.own && !state.classroom.is_embedded {
        saved_work::keep_sizes(state.scenario().usual_arrangement(), state.layout.own.sizes);
    }
}

pub fn reset(state: &mut State) {
    let usual = state.scenario().usual_arrangement();
    if !state.classroom.is_embedded {
        saved_work::keep_sizes(usual, usual.sizes);
    }
    state.player.set_slow(false);
    state.menu = None;
    begin(state, None);
}

/// Slow motion takes the large panel, and gives it back afterwards.
pub fn toggle_slow_motion(state: &mut State) {
    state.player.set_slow(!state.player.is_slow());
    // On a phone, only the reader's layout has a large panel.
    state.layout.is_unfolded &= !state.player.is_slow();
    state.layout.slow =
        state.player.is_slow().then_some(Arrangement::pair(View::Structure, View::Events, 28));
}
