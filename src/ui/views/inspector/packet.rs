//! One packet: what it says, and its whole way from end to end.

use super::panel::Panel;
use crate::models::format::plural;
use crate::player::jobs::Leg;
use crate::player::view::canvas::contents;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::{hint, table};
use yew::prelude::*;

pub fn view(state: &State) -> Option<Panel> {
    let (journey, network) = (state.look.journey.as_ref()?, state.player.network()?);
    let packet = &journey.packet;
    let (from, to) = (network.name(packet.source.node), network.name(packet.destination.node));
    let message = contents(network, packet).map(|(heading, rows)| {
        let rows: Vec<_> =
            rows.into_iter().take(200).map(|(node, says)| vec![node, says]).collect();
        html! {
            <><p>{ heading }</p>if !rows.is_empty() { { table(&["Node", "Says"], rows, None) } }</>
        }
    });
    let now = state.player.position().events;
    let leg = |Leg { position, text }: &Leg| {
        let position = *position;
        html! {
            <li class={classes!((position.events > now).then_some("future"))}>
                <button
                    type="button"
                    class="item"
                    title="Go to this moment"
                    onclick={on(move |state, _| state.player.go_to(position.into()))}
                >
                    <span>{ text }</span>
                    <small>{ state.player.time_format().time(position.time.seconds()) }</small>
                </button>
            </li>
        }
    };
    let body = html! {
        <>
            { hint(&format!("From {from} to {to}, {}.", plural(packet.size.into(), "byte"))) }
            { message.unwrap_or_default() }
            <h3>{ "Its way, past and future" }</h3>
            <ol class="chain">{ for journey.legs.iter().map(leg) }</ol>
        </>
    };
    Some((packet.name(), body))
}
