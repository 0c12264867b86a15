use super::panel::Panel;
use crate::scenario::units::{Seconds, parse_whole};
use crate::scenario::{QueueSpec, TimesSpec};
use crate::ui::state::State;
use crate::ui::widgets::{button, choice, field, hint, optional};
use yew::prelude::*;

/// Stands for "no limit" in a run that its duration ends.
const MAX_KEPT: u64 = 1 << 53;

fn edit(state: &mut State, change: &dyn Fn(&mut QueueSpec)) -> Result<(), String> {
    state.edit(&|scenario| scenario.queue_mut().into_iter().for_each(change))
}

pub fn view(state: &State) -> Option<Panel> {
    let queue = state.scenario().queue()?;
    let servers = field("Servers (c)", queue.servers, |state, text| {
        let servers = parse_whole(text)?;
        edit(state, &|queue| queue.servers = servers)
    });
    let capacity = field(
        "Capacity (K)",
        queue.capacity.map(|most| most.to_string()).unwrap_or_default(),
        |state, text| {
            let capacity = optional(text, parse_whole)?;
            edit(state, &|queue| queue.capacity = capacity)
        },
    );
    let count = Some(queue.customer_count()).filter(|&count| count < MAX_KEPT);
    let customers = field(
        "Customers",
        count.map(|count| count.to_string()).unwrap_or_default(),
        |state, text| {
            let customers = optional(text, parse_whole)?;
            edit(state, &|queue| queue.customers = customers)
        },
    );
    let body = html! {
        <>
            { times("Arrival gaps", "gap", &queue.arrivals, |queue| &mut queue.arrivals) }
            { times("Service times", "service", &queue.service, |queue| &mut queue.service) }
            { hint("A time may have any unit, as in 90s, 5min or 2h. The page then counts in it.") }
            { servers.show() }
            { capacity.placeholder("no limit").show() }
            { customers.placeholder("no limit").show() }
            <div class="actions">{ button("Build a network of queues from it", "", build_on) }</div>
            if [&queue.arrivals, &queue.service].iter().any(|it| matches!(it, TimesSpec::Listed(times) if (times.len() as u64) < queue.customer_count())) {
                { hint("A list with fewer times than there are customers starts again from its first.") }
            }
        </>
    };
    Some(("The station".to_owned(), body))
}

/// There, any distribution can be used.
fn build_on(state: &mut State) {
    let Some(spec) = state.scenario().queue().map(crate::scenario::QueuesSpec::of_lone_station)
    else {
        return;
    };
    let mut scenario = crate::scenario::Scenario::empty_queues();
    (scenario.playback.speed, scenario.model) =
        (spec.clock_unit().seconds, crate::scenario::ModelSpec::Queues(spec));
    let opened = scenario
        .check()
        .and_then(|()| crate::ui::actions::documents::open(state, scenario, Default::default()));
    state.layout.has_tools = opened.is_ok();
    crate::ui::actions::documents::tell(state, "it", opened);
}

fn times(
    label: &str,
    noun: &str,
    spec: &TimesSpec,
    part: fn(&mut QueueSpec) -> &mut TimesSpec,
) -> Html {
    let (current, name) = match spec {
        TimesSpec::Exponential(_) => (0, format!("Mean {noun}")),
        TimesSpec::Fixed(_) => (1, format!("Every {noun}")),
        TimesSpec::Listed(_) => (2, format!("Each {noun}")),
    };
    let kinds = ["exponential", "fixed", "listed"].map(str::to_owned).into();
    let kind = choice(label, "", kinds, current, move |state, kind| {
        edit(state, &|queue| {
            let (first, customers) = (part(queue).times()[0].clone(), queue.customer_count());
            *part(queue) = match kind {
                0 => TimesSpec::Exponential(first),
                1 => TimesSpec::Fixed(first),
                _ => TimesSpec::Listed(vec![first; 5]),
            };
            // Left to itself, their number would follow the kind of gap.
            if queue.customer_count() != customers {
                queue.customers = Some(customers.min(MAX_KEPT));
            }
        })
    });
    let text: Vec<String> = spec.times().iter().map(Seconds::to_string).collect();
    let values = field(&name, text.join(" "), move |state, text| {
        let new = match current {
            0 => TimesSpec::Exponential(state.time_in(text)?),
            1 => TimesSpec::Fixed(state.time_in(text)?),
            _ => TimesSpec::listed(text, state.player.time_format().unit)?,
        };
        edit(state, &|queue| *part(queue) = new.clone())
    });
    html! { <>{ kind }{ values.show() }</> }
}
