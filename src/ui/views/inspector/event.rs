//! One event: what can be done with it, and the chain of its causes.

use super::panel::Panel;
use crate::player::{EventFacts, Target, Until};
use crate::scenario::units::parse_whole;
use crate::scenario::{ActionKind, Position};
use crate::ui::actions::tools;
use crate::ui::state::{Selection, State};
use crate::ui::store::on;
use crate::ui::widgets::{button, field, glyph, hint};
use yew::prelude::*;

pub fn view(state: &State, id: u64) -> Panel {
    let title = format!("Event #{id}");
    let Some(chain) = state.player.causes(id).map(|causes| causes.chain) else {
        return (
            title,
            hint(
                "This event is not pending, and is not among the latest steps. Click another in the event set.",
            ),
        );
    };
    let (event, fired) = &chain[0];
    let format = state.player.time_format();
    let (short, exact) = (format.time(event.time.seconds()), format.exact(event.time.seconds()));
    let time = if short == exact { short } else { format!("{short} (exactly {exact})") };
    let status = match fired {
        Some(position) => format!("Fired at {time}, as number {} of the run.", position.events),
        None if event.is_stale => format!(
            "Due at {time}, but stale: what it was meant for is gone, so it will be discarded."
        ),
        None => format!("Due at {time}, with priority {}.", event.priority),
    };
    let last = &chain[chain.len() - 1].0;
    let further = last.cause.map(|cause| {
        let effect = last.id;
        button(&format!("Go back to #{cause}"), "", move |state| {
            state.player.run_until(Until::OriginOf(effect));
            state.look.selection = Selection::Event(cause);
        })
    });
    let body = html! {
        <>
            <p><b>{ glyph(event.category) }{ &event.text }</b></p>
            { hint(&status) }
            <div class="actions">
                if fired.is_none() {
                    { button("Run until it", "", move |state| state.player.run_until(Until::Event(id))) }
                }
                if let Some(place) = event.place.filter(|place| place.source == 0) {
                    { button(&format!("Show line {}", place.line), "", move |state| state.reveal(place.line)) }
                }
                if let Some(uid) = event.packet {
                    { button("Follow the packet", "", move |state| tools::follow_packet(state, uid)) }
                }
            </div>
            if event.is_own && fired.is_none() { { own_controls(event) } }
            <h3>{ "Why it was scheduled" }</h3>
            <ol class="chain">
                { for chain[1..].iter().map(|(event, fired)| cause(state, event, *fired)) }
            </ol>
            { further.unwrap_or_else(|| hint(&format!("#{} came from the set-up, or from your own hand.", last.id))) }
        </>
    };
    (title, body)
}

fn cause(state: &State, event: &EventFacts, fired: Option<Position>) -> Html {
    let id = event.id;
    let onclick = on(move |state, _| {
        state.player.go_to(Target::event(fired.unwrap_or_default().events));
        state.look.selection = Selection::Event(id);
    });
    html! {
        <li>
            <button type="button" class="item" title="Go back to this moment" {onclick}>
                <span>{ glyph(event.category) }{ &event.text }</span>
                <small>
                    { format!("#{id} at {}", state.player.time_format().time(event.time.seconds())) }
                </small>
            </button>
        </li>
    }
}

fn own_controls(event: &EventFacts) -> Html {
    let id = event.id;
    let priority = field("Priority", event.priority, move |state, text| {
        state.act(ActionKind::Reprioritise { event: id, priority: parse_whole(text)? })?;
        let anew = state.player.moment(0).and_then(|moment| Some(moment.scheduled.first()?.id));
        state.look.selection = Selection::Event(anew.unwrap_or(id));
        Ok(())
    });
    let cancel = button("Cancel this event", "danger", move |state| {
        let outcome = state.act(ActionKind::Cancel(id));
        state.report(outcome);
        state.look.selection = Selection::Nothing;
    });
    html! { <>{ priority.show() }<div class="actions">{ cancel }</div></> }
}
