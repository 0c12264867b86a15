//! What each station of a LAN is doing, on its line to the bus.

use super::packets::{BODY, LANE, short, tint};
use super::scene::{RADIUS, Scene};
use crate::models::network::lan::{Activity, Station};
use crate::ui::state::State;
use crate::ui::widgets::colour_of;
use yew::prelude::*;

const MAX_STATIONS: usize = 100;

pub fn view(state: &State, scene: &Scene) -> Html {
    let station = |station: &Station| {
        let (lane, interface) = (scene.lane(station.link), &station.ethernet);
        let frame = interface.frame.as_ref()?;
        let is_sending = matches!(interface.activity, Activity::Sending(_));
        let class =
            classes!("packet", colour_of(scene.network, frame), (!is_sending).then_some("held"));
        let along =
            if is_sending { lane.length / 2.0 } else { (RADIUS + 24.0).min(lane.length / 2.0) };
        Some(html! {
            <>
                if is_sending {
                    <path
                        class="on-bus"
                        transform={lane.turned(0.0, 0.0)}
                        d={format!("M{RADIUS} 0H{:.1}", lane.length - 16.0)}
                    />
                }
                <g
                    {class}
                    style={format!("{}transform:{}", tint(state, frame), lane.turned(along, LANE))}
                >
                    <path d={BODY} />
                    <g transform="translate(-2)">
                        <text transform={lane.upright()}>{ short(frame.number()) }</text>
                    </g>
                </g>
            </>
        })
    };
    let stations = scene.network.lans().iter().flat_map(|lan| &lan.stations);
    html! { <g class="inert">{ for stations.filter_map(station).take(MAX_STATIONS) }</g> }
}
