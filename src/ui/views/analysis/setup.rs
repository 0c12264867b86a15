//! The scenario's own settings, beside its traffic and timeline.

use super::timeline;
use crate::models::format::{count, duration};
use crate::models::network::{Agent, AgentId};
use crate::scenario::units::{Seconds, parse_whole};
use crate::ui::state::{Selection, State};
use crate::ui::widgets::{cached, field, hint, optional, table_head, text_button};
use yew::prelude::*;

const MAX_FLOWS: usize = 100;

pub fn view(state: &State) -> Html {
    html! {
        <div class="columns">
            if state.player.network().is_some() { <section tabindex="0">{ flows(state) }</section> }
            if state.spec().is_some() {
                <section tabindex="0" class="timeline">
                    { cached(state.edition, timeline::view) }
                </section>
            }
            <section
                tabindex="0"
            >
                { cached(state.edition, general) }
            </section>
        </div>
    }
}

fn general(state: &State) -> Html {
    let scenario = state.scenario();
    let title = field("Title", &scenario.title, |state, text| {
        state.edit(&|scenario| scenario.title = text.to_owned())
    });
    let description = field("Description", &scenario.description, |state, text| {
        state.edit(&|scenario| scenario.description = text.to_owned())
    });
    let length = field(
        "Ends at",
        scenario.duration().map(Seconds::to_string).unwrap_or_default(),
        |state, text| {
            let end: Option<Seconds> = optional(text, |text| state.time_in(text))?;
            state.edit(&|scenario| scenario.spec_mut().set_duration(end.clone()))
        },
    );
    let seed = field("Random seed", scenario.seed, |state, text| {
        let seed = parse_whole(text)?;
        state.edit(&|scenario| scenario.seed = seed)
    });
    let length = scenario.script().is_none().then(|| length.placeholder("when no event is left"));
    html! {
        <>
            <h3>{ "Scenario" }</h3>
            { for [title, description].into_iter().chain(length).chain([seed]).map(|field| field.show()) }
        </>
    }
}

fn flows(state: &State) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let row = |(id, agent): (AgentId, &Agent)| {
        let flows = state.spec().map(|spec| &spec.flows);
        let index = flows.map_or(Some(id.index()), |flows| {
            flows.iter().position(|flow| Some(flow.id) == agent.listed)
        });
        let name = crate::player::view::plots::flow_name(network, agent);
        let tally = &agent.tally;
        html! {
            <tr>
                <td>
                    if let Some(index) = index {
                        { text_button(&name, move |state| state.look.selection = Selection::Flow(index)) }
                    } else {
                        { name }
                    }
                </td>
                { for [tally.sent, tally.arrivals.packets, tally.all_dropped()].map(|packets| html! { <td>{ count(packets) }</td> }) }
                <td>{ tally.mean_delay().map_or("–".to_owned(), duration) }</td>
            </tr>
        }
    };
    let (first_heading, advice) = match state.spec() {
        Some(_) => (
            "Click to edit",
            "There is none yet. Choose Edit and + Traffic above the network, then click a sender and a receiver.",
        ),
        None => ("Flow", "Each flow is listed here once it has started."),
    };
    html! {
        <>
            <h3>{ "Traffic" }</h3>
            if network.senders().next().is_none() {
                { hint(advice) }
            } else {
                <table class="facts">
                    { table_head(&[first_heading, "Sent", "Received", "Dropped", "Delay"]) }
                    <tbody>{ for network.senders().take(MAX_FLOWS).map(row) }</tbody>
                </table>
            }
        </>
    }
}
