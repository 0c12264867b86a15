//! The moments that the run can be sent to.

use crate::kernel::Time;
use crate::player::{Target, Until};
use crate::scenario::units::parse_whole;
use crate::ui::state::State;
use crate::ui::widgets::{button, field, hint};
use yew::prelude::*;

pub fn panel(state: &State) -> Html {
    let go = |state: &mut State, target| {
        state.player.go_to(target);
        state.menu = None;
    };
    let by_time =
        field(&format!("A time ({})", state.player.time_format().unit), "", move |state, text| {
            go(state, Target::time(Time::new(state.time_in(text)?.value()).unwrap_or_default()));
            Ok(())
        });
    let by_count = field("Events dispatched", "", move |state, text| {
        parse_whole(text).map(|events| go(state, Target::event(events)))
    });
    let search = |label, until| {
        button(label, "item", move |state| {
            state.player.run_until(until);
            state.menu = None;
        })
    };
    html! {
        <>
            { by_time.placeholder("1.5").command().show() }
            { by_count.placeholder("400").command().show() }
            <h3>{ "Run until" }</h3>
            if state.player.network().is_some_and(|network| network.has_tcp()) {
                { search("A TCP window is cut", Until::WindowCut) }
            }
            if state.player.network().is_some() {
                { search("A packet is dropped", Until::Drop) }
                { search("A link fails or is mended", Until::LinkChange) }
                { search("A route changes", Until::RouteChange) }
            }
            if state.player.queues().is_some() {
                { search("Someone is turned away, is blocked or gives up", Until::Drop) }
            }
            if state.player.cellular().is_some() {
                { search("A call is blocked or dropped", Until::Drop) }
            }
            if !state.scenario().is_endless() {
                { button("The end", "item", move |state| go(state, Target::END)) }
            }
            { hint("Or click a pending event or a node, and run until that.") }
        </>
    }
}
