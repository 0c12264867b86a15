//! What a TCP sender knows: SACK's holes, and Vegas's reckoning of the queues.

use crate::models::format::{duration, number, plural};
use crate::models::network::tcp::{ControlBlock, Insight, Round, Sack};
use crate::models::network::{AgentId, Network};
use crate::player::view::close_up::{Segment, scoreboard};
use crate::ui::state::State;
use crate::ui::widgets::charts::frame::{Frame, path};
use crate::ui::widgets::{Tile, hint, table};
use yew::prelude::*;

const BELIEFS: [(Segment, &str, &str); 4] = [
    (Segment::Received, "received", "has come"),
    (Segment::Hole, "hole", "a hole"),
    (Segment::Resent, "resent", "sent again"),
    (Segment::UnderWay, "under-way", "no word yet"),
];

pub fn tiles<'a>(state: &State, network: &'a Network, agent: AgentId) -> Vec<Tile<'a>> {
    let (Some(sender), now) = (network.tcp(agent), state.player.position().time.seconds()) else {
        return Vec::new();
    };
    let own = sender.insight().map(|insight| match insight {
        Insight::Sack(sack) => holes(sack, &sender.tcb),
        Insight::Vegas(vegas) => reckoning(vegas.latest_round),
    });
    let (series, cwnd) = (network.series(), sender.tcb.cwnd);
    let window = Tile::new(
        format!("The window is {}", number(cwnd)),
        "In segments, over seconds.",
        move |size| {
            let points =
                || series.into_iter().flat_map(|it| it.window(agent)).copied().chain([(now, cwnd)]);
            let (end, top) = (
                series.map_or(now, |it| it.planned_end.max(now)),
                points().map(|it| it.1).fold(4.0, f64::max),
            );
            let frame = Frame::new(size, (0.0, end), (0.0, top), (3, 1));
            frame.around(
                "The congestion window".to_owned(),
                html! { <>{ path("curve", frame.line(points())) }{ frame.ticks() }</> },
            )
        },
    );
    own.into_iter().chain([window]).collect()
}

fn holes<'a>(sack: &'a Sack, tcb: &'a ControlBlock) -> Tile<'a> {
    let note = match sack.is_recovering {
        true => format!(
            "In recovery. The sender counts {} in the network, and may send while that is under {}.",
            plural(sack.pipe.max(0) as u64, "packet"),
            tcb.cwnd as i64
        ),
        false => "These segments are sent, and not yet acknowledged.".to_owned(),
    };
    Tile::new("The scoreboard", note, move |_| {
        let cell = |(number, belief): (i64, Segment)| {
            let (_, class, words) = BELIEFS[belief as usize];
            html! { <li {class} aria-label={format!("{number}: {words}")}>{ number }</li> }
        };
        html! {
            <>
                <ol class="scoreboard">{ for scoreboard(sack, tcb).into_iter().map(cell) }</ol>
                <ul class="scoreboard key">
                    { for BELIEFS.map(|(_, class, words)| html! { <li {class}>{ words }</li> }) }
                </ul>
            </>
        }
    })
}

fn reckoning<'a>(round: Option<Round>) -> Tile<'a> {
    let note = "The path itself holds what was sent × the shortest ÷ this round trip. The rest must be in queues.";
    Tile::new("The latest round", note, move |_| {
        let Some(Round { round_trip, base, sent, under_way, backlog, bounds }) = round else {
            return hint("No round trip has ended yet.");
        };
        let rule = match bounds {
            (Some(alpha), beta) => ("Its aim", format!("from {alpha} to {beta}")),
            (None, gamma) => ("Slow start ends above", gamma.to_string()),
        };
        let rows = [
            (
                "This round trip; the shortest",
                format!("{}; {}", duration(round_trip), duration(base)),
            ),
            ("Sent in the round", sent.to_string()),
            ("So the path holds", number(sent as f64 * base / round_trip)),
            ("Under way", under_way.to_string()),
            ("So in queues, rounded", backlog.max(0).to_string()),
            rule,
        ];
        table(
            &["Vegas reckons", "Value"],
            rows.map(|(name, value)| vec![name.to_owned(), value]).into(),
            None,
        )
    })
}
