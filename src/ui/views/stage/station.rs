//! The queueing station: its queue and servers, and its measurements beside the formulas.

use super::{footer::legend, packets::short};
use crate::models::format::{count, number};
use crate::models::queueing::{Customer, Queues, theory::kendall};
use crate::results::QueueMeasures;
use crate::ui::state::{LEAST_SCALE, Point, State, View};
use crate::ui::widgets::{drawing, hint, table};
use yew::prelude::*;

const SERVERS_DRAWN: usize = 8;
/// From one customer's place to the next, in the queue and among the servers.
const PITCH: f64 = 36.0;
const SERVER_PITCH: f64 = 46.0;

pub fn view(state: &State, station: &Queues) -> Html {
    let (results, plan) =
        (station.lone_results(state.player.position().time.seconds()), &station.plan);
    let (measured, formula) = (results.measured, results.formula.unwrap_or_default());
    let row =
        |name: &str, pick: fn(&QueueMeasures) -> Option<f64>, show: &dyn Fn(f64) -> String| {
            let cell = |measures| pick(measures).map_or("–".to_owned(), show);
            vec![name.to_owned(), cell(&measured), cell(&formula)]
        };
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    let mut rows = vec![
        row("Mean wait in the queue", |it| it.mean_wait, &|wait| {
            state.player.time_format().span(wait)
        }),
        row("Utilisation", |it| it.utilisation, &percent),
        row("Mean queue length", |it| it.mean_queue, &number),
    ];
    rows.extend(
        (plan.stations[0].capacity != usize::MAX)
            .then(|| row("Turned away", |it| it.blocking, &percent)),
    );
    html! {
        <div class="station" tabindex="0">
            <div class="floor">
                { drawing(View::Model, "", picture(station, state.room(View::Model))) }
                { tallies(station) }
            </div>
            <div class="figures">
                { table(&[&*kendall(&plan.sources[0].gaps, &plan.stations[0]), "Measured", "Formula"], rows, None) }
                if let Err(why) = station.formula(0) {
                    { hint(&format!("No formula applies: {why}.")) }
                }
                { for state.player.warnings().iter().map(|it| html! { <p class="warn" role="status">{ it }</p> }) }
                { legend(state, None) }
            </div>
        </div>
    }
}

fn tallies(model: &Queues) -> Html {
    let (station, servers) = (&model.stations[0], model.plan.stations[0].servers);
    let tally =
        |amount: u64, words: &str| html! { <span><b>{ count(amount) }</b>{ " " }{ words }</span> };
    html! {
        <p class="tallies">
            { tally(station.arrived, "arrived") }
            if station.turned_away > 0 { { tally(station.turned_away, "turned away") } }
            { tally(station.waiting as u64, "waiting") }
            { tally(station.busy as u64, &format!("of {servers} busy")) }
            { tally(station.served, "served") }
        </p>
    }
}

/// As large as there is room for, with as many places in the queue as then fit.
fn picture(model: &Queues, room: Point) -> Html {
    let (station, plan) = (&model.stations[0], &model.plan.stations[0]);
    let most_rows = ((room.1 / LEAST_SCALE / SERVER_PITCH) as usize).clamp(1, 4);
    let servers = plan.servers.min(SERVERS_DRAWN).min(3 * most_rows);
    let (rows, columns) = (servers.min(most_rows), servers.div_ceil(most_rows));
    let scale =
        (room.0 / 480.0).min(room.1 / (SERVER_PITCH * rows as f64 + 8.0)).clamp(LEAST_SCALE, 2.2);
    let (width, height) = (room.0 / scale, room.1 / scale);
    let front = width - 78.0 - SERVER_PITCH * columns as f64;
    let server_place = |server: usize| {
        let row = (server % rows) as f64 - (rows - 1) as f64 / 2.0;
        (front + 52.0 + SERVER_PITCH * (server / rows) as f64, SERVER_PITCH * row)
    };
    let places = (((front - 46.0) / PITCH) as usize).min(plan.capacity - plan.servers);
    let back = front - PITCH * places as f64;
    let waiting = station.line.iter().take(places).enumerate();
    let waiting =
        waiting.map(|(place, customer)| (customer, (front - PITCH * (place as f64 + 0.5), 0.0)));
    let served = station
        .servers
        .iter()
        .take(servers)
        .enumerate()
        .filter_map(|(server, own)| Some((own.customer.as_ref()?, server_place(server))));
    let mut customers: Vec<_> = served.chain(waiting).collect();
    customers.sort_by_key(|(customer, _)| customer.number);
    let customer = |(customer, (x, y)): (&Customer, (f64, f64))| {
        html! {
            <g
                key={customer.number}
                class="customer"
                style={format!("transform:translate({x}px,{y}px)")}
            >
                <circle r="16" />
                <text>{ short(customer.number as i64) }</text>
            </g>
        }
    };
    let server = |server: usize| {
        let (x, y) = server_place(server);
        html! {
            <rect
                class="server"
                x={(x - 21.0).to_string()}
                y={(y - 21.0).to_string()}
                width="42"
                height="42"
                rx="8"
            />
        }
    };
    let arrow = |from: f64, to: f64| format!("M{from} 0H{to}m-8-6 8 6-8 6");
    let arrows = [
        arrow(back - 42.0, back - 8.0),
        arrow(front + 6.0, front + 25.0),
        arrow(width - 42.0, width - 6.0),
    ]
    .concat();
    html! {
        <svg
            viewBox={format!("0 {} {width} {height}", -height / 2.0)}
            class="glides"
            role="img"
            aria-label="The queue and its servers"
        >
            <path class="outline" d={format!("M{back}-21H{front}V21H{back}{arrows}")} />
            { for (0..servers).map(server) }
            <g>{ for customers.into_iter().map(customer) }</g>
        </svg>
    }
}
