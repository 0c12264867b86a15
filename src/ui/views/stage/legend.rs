//! What the shapes of events stand for.

use crate::player::Category;
use crate::ui::widgets::glyph;
use yew::prelude::*;

pub fn legend(entries: &[(Category, &str)]) -> Html {
    html! {
        <p class="legend">
            { for entries.iter().map(|&(category, name)| html! { <span>{ glyph(category) }{ name }</span> }) }
        </p>
    }
}
