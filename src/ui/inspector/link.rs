use super::{Panel, failure};
use crate::models::format::count;
use crate::models::network::LinkId;
use crate::scenario::units::{BitRate, Seconds, parse_number, parse_whole};
use crate::scenario::{Deed, LinkSpec};
use crate::ui::stage;
use crate::ui::state::State;
use crate::ui::widgets::{button, field, hint, table};
use yew::prelude::*;

pub fn view(state: &State, index: usize) -> Option<Panel> {
    let (spec, network) = (state.spec()?, state.player.network()?);
    let link = spec.links.get(index)?;
    let edit = move |state: &mut State, change: &dyn Fn(&mut LinkSpec)| {
        state.edit_network(&|spec| change(&mut spec.links[index]))
    };
    let bandwidth = field("Bandwidth", &link.bandwidth, move |state, text| {
        let bandwidth: BitRate = text.parse()?;
        edit(state, &|link| link.bandwidth = bandwidth.clone())
    });
    let delay = field("Delay", &link.delay, move |state, text| {
        let delay: Seconds = text.parse()?;
        edit(state, &|link| link.delay = delay.clone())
    });
    let queue = field("Queue limit", link.queue, move |state, text| {
        let limit = parse_whole(text)?;
        edit(state, &|link| (link.queue, link.queue_back) = (limit, None))
    });
    let directions = [2 * index as LinkId, 2 * index as LinkId + 1];
    let cost = |id: LinkId| {
        let (is_back, [from, to]) = (id % 2 == 1, link.ends());
        let ends = if is_back { [to, from] } else { [from, to] };
        let commit = move |state: &mut State, text: &str| {
            let cost = parse_number(text)?;
            if state.player.position().events > 0 && !state.player.is_finished() {
                return state.act(Deed::Cost { link: ends.clone(), cost });
            }
            edit(state, &|link| {
                let back = link.cost_back.unwrap_or(link.cost);
                let (there, back) = if is_back { (link.cost, cost) } else { (cost, back) };
                (link.cost, link.cost_back) = (there, Some(back).filter(|&back| back != there));
            })
        };
        field(&format!("Cost {}", network.arrow(id)), network.link(id).settings.cost, commit).show()
    };
    let traffic = |id: LinkId| {
        let link = network.link(id);
        vec![
            network.arrow(id),
            count(link.transmitted),
            count(link.queue.len() as u64),
            count(link.dropped),
        ]
    };
    let body = html! {
        <>
            { bandwidth.show() }
            { delay.show() }
            { queue.show() }
            { for directions.map(cost) }
            <div class="actions">
                { button(if network.links[2 * index].is_cut { "Mend now" } else { "Fail now" }, "", move |state| {
                    let outcome = state.act(state.toggle_link(index));
                    state.report(outcome);
                }) }
                { button("Delete", "danger", stage::delete_selection) }
            </div>
            { hint("As in ns-2, one less than the limit may wait. A cost changed in mid-run takes effect at that moment.") }
            { table(&["Packets", "Sent", "Waiting", "Dropped"], directions.map(traffic).into(), None) }
            { failure::form(spec, Some(link.ends()), None) }
        </>
    };
    Some((format!("Link {} – {}", spec.name_of(&link.from), spec.name_of(&link.to)), body))
}
