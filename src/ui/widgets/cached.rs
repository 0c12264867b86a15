//! Views that are costly to make.

use crate::ui::{state::State, store};
use std::hash::{DefaultHasher, Hash, Hasher};
use yew::prelude::*;

/// A view that is made anew only when `depends_on` changes. That must cover all that the view shows,
/// or else it would show an earlier moment than the rest of the picture. The sizes of panels are covered.
pub fn cached(depends_on: impl Hash, view: fn(&State) -> Html) -> Html {
    cached_at_any_size((depends_on, store::read(|state| state.layout.revision)), view)
}

/// The same for a view that is not made anew when a panel changes its size.
pub fn cached_at_any_size(depends_on: impl Hash, view: fn(&State) -> Html) -> Html {
    let mut hasher = DefaultHasher::new();
    (depends_on, view as usize).hash(&mut hasher);
    html! { <Cached stamp={hasher.finish()} {view} /> }
}

#[derive(Properties)]
struct Props {
    stamp: u64,
    view: fn(&State) -> Html,
}

impl PartialEq for Props {
    fn eq(&self, other: &Props) -> bool {
        self.stamp == other.stamp
    }
}

#[function_component]
fn Cached(props: &Props) -> Html {
    store::read(props.view)
}
