//! The queueing station: its queue and servers, and its measurements beside the formulas.

use super::{legend::legend, packets::short};
use crate::models::format::{count, duration, number};
use crate::models::queueing::{Customer, Station};
use crate::models::queueing_theory::{expected, kendall};
use crate::player::Category;
use crate::results::QueueMeasures;
use crate::ui::state::State;
use crate::ui::widgets::{hint, table};
use yew::prelude::*;

const PLACES_DRAWN: usize = 9;
const SERVERS_DRAWN: usize = 8;
const PITCH: f64 = 30.0;
const QUEUE_FRONT: f64 = 345.0;

pub fn view(state: &State, station: &Station) -> Html {
    let (measured, theory) =
        (station.measured(state.player.position().time.seconds()), expected(station));
    let formula = theory.unwrap_or_default();
    let row = |name: &str, pick: fn(&QueueMeasures) -> Option<f64>, show: fn(f64) -> String| {
        let cell = |measures| pick(measures).map_or("–".to_owned(), show);
        vec![name.to_owned(), cell(&measured), cell(&formula)]
    };
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    let mut rows = vec![
        row("Mean wait in the queue", |it| it.mean_wait, duration),
        row("Utilisation", |it| it.utilisation, percent),
        row("Mean queue length", |it| it.mean_queue, number),
    ];
    rows.extend(station.capacity.map(|_| row("Turned away", |it| it.blocking, percent)));
    html! {
        <div class="station">
            { picture(station) }
            { table(&[&kendall(station), "Measured", "Formula"], rows, None) }
            if let Err(why) = theory { { hint(why) } }
            { legend(&[(Category::Data, "arrival"), (Category::Timer, "departure"), (Category::AtEvent, "at-event")]) }
        </div>
    }
}

fn picture(station: &Station) -> Html {
    let servers = station.servers.len().min(SERVERS_DRAWN);
    let rows = servers.min(4);
    let server_place = |server: usize| {
        (
            400.0 + 44.0 * (server / 4) as f64,
            88.0 + 42.0 * ((server % 4) as f64 - (rows - 1) as f64 / 2.0),
        )
    };
    let room = station.capacity.map(|capacity| capacity - station.servers.len());
    let back = QUEUE_FRONT - PITCH * room.unwrap_or(PLACES_DRAWN).min(PLACES_DRAWN) as f64;
    let waiting = station.waiting.iter().take(PLACES_DRAWN).enumerate();
    let waiting = waiting
        .map(|(place, customer)| (customer, (QUEUE_FRONT - PITCH * (place as f64 + 0.5), 88.0)));
    let served = station
        .servers
        .iter()
        .take(servers)
        .enumerate()
        .filter_map(|(server, customer)| Some((customer.as_ref()?, server_place(server))));
    let mut customers: Vec<_> = served.chain(waiting).collect();
    customers.sort_by_key(|(customer, _)| customer.number);
    let customer = |(customer, (x, y)): (&Customer, (f64, f64))| {
        html! {
            <g
                key={customer.number}
                class="customer"
                style={format!("transform:translate({x}px,{y}px)")}
            >
                <circle r="13" />
                <text>{ short(customer.number as i64) }</text>
            </g>
        }
    };
    let server = |server: usize| {
        let (x, y) = server_place(server);
        html! {
            <rect
                class="server"
                x={(x - 19.0).to_string()}
                y={(y - 19.0).to_string()}
                width="38"
                height="38"
                rx="8"
            />
        }
    };
    let label = |x: f64, y: f64, text: String| {
        html! { <text class="caption" x={x.to_string()} y={y.to_string()}>{ text }</text> }
    };
    let busy = station.servers.iter().flatten().count();
    let servers_label = label(
        410.0,
        88.0 + 21.0 * rows as f64 + 14.0,
        format!(
            "{busy} of {} busy{}",
            station.servers.len(),
            if servers < station.servers.len() { " (8 drawn)" } else { "" }
        ),
    );
    html! {
        <svg
            viewBox="0 0 540 195"
            class="glides"
            role="img"
            aria-label="The queue and its servers"
        >
            <path class="outline" d={format!("M{back} 70H{QUEUE_FRONT}V106H{back}")} />
            <path
                class="outline"
                d="M8 88H56m-8-6 8 6-8 6M352 88H374m-8-6 8 6-8 6M480 88H528m-8-6 8 6-8 6"
            />
            { for (0..servers).map(server) }
            <g>{ for customers.into_iter().map(customer) }</g>
            { label(44.0, 58.0, format!("{} arrived", count(station.arrived))) }
            if station.turned_away > 0 {
                { label(70.0, 132.0, format!("{} turned away", count(station.turned_away))) }
            }
            { label(260.0, 58.0, format!("{} waiting", count(station.waiting.len() as u64))) }
            { servers_label }
            { label(498.0, 58.0, format!("{} served", count(station.served))) }
        </svg>
    }
}
