//! The forms for a link's discipline and losses, and for a LAN.

use crate::models::format::general;
use crate::models::network::ErrorUnit;
use crate::scenario::units::{parse_number, parse_whole};
use crate::scenario::{DisciplineKind, DisciplineSpec, LanSpec, LinkSpec, NetworkSpec};
use crate::ui::state::State;
use crate::ui::widgets::{check, choice, field, folded, hint, optional};
use yew::prelude::*;

const UNITS: [(ErrorUnit, &str); 3] =
    [(ErrorUnit::Packet, "packet"), (ErrorUnit::Byte, "byte"), (ErrorUnit::Bit, "bit")];

fn edit(state: &mut State, index: usize, change: &dyn Fn(&mut LinkSpec)) -> Result<(), String> {
    state.edit_network(&|spec| change(&mut spec.links[index]))
}

/// It is then the same both ways.
fn edit_discipline(
    state: &mut State,
    index: usize,
    change: &dyn Fn(&mut DisciplineSpec),
) -> Result<(), String> {
    edit(state, index, &|link| {
        link.discipline_back = None;
        change(&mut link.discipline)
    })
}

/// Such as `0.02` or `2%`.
fn parse_chance(text: &str) -> Result<f64, String> {
    match text.trim().strip_suffix('%') {
        Some(percent) => parse_number(percent).map(|it| it / 100.0),
        None => parse_number(text),
    }
}

pub fn discipline(own: &DisciplineSpec, index: usize) -> Html {
    let names = DisciplineKind::ALL.map(|it| it.name().to_owned()).into();
    let kind = choice("Discipline", "", names, own.kind as usize, move |state, chosen| {
        edit_discipline(state, index, &|it| it.kind = DisciplineKind::ALL[chosen])
    });
    let real = |label, value: f64, part: fn(&mut DisciplineSpec) -> &mut Option<f64>| {
        let commit = move |state: &mut State, text: &str| {
            let value = optional(text, parse_chance)?;
            edit_discipline(state, index, &|it| *part(it) = value)
        };
        field(label, general(value, 6), commit).show()
    };
    let whole = |label, usual: u32, part: fn(&mut DisciplineSpec) -> &mut Option<u32>| {
        let commit = move |state: &mut State, text: &str| {
            let value = optional(text, parse_whole)?;
            edit_discipline(state, index, &|it| *part(it) = value)
        };
        field(label, part(&mut own.clone()).unwrap_or(usual), commit).show()
    };
    let red = own.red_settings();
    let settings = match own.kind {
        DisciplineKind::DropTail => Html::default(),
        DisciplineKind::Red => html! {
            <>
                { real("Lower threshold", red.min_threshold, |it| &mut it.min_threshold) }
                { real("Upper threshold", red.max_threshold, |it| &mut it.max_threshold) }
                { real("Chance at the upper", red.one_in.recip(), |it| &mut it.max_probability) }
                { real("Weight in the average", red.weight, |it| &mut it.weight) }
                { check("Adapt that chance", own.adaptive, move |state, is_on| edit_discipline(state, index, &|it| it.adaptive = is_on)) }
            </>
        },
        DisciplineKind::Sfq => html! {
            <>
                { whole("Buckets", 16, |it| &mut it.buckets) }
                { hint("A bucket counts as full once it holds half as many packets as there are free places.") }
            </>
        },
        DisciplineKind::Fq => hint("Each flow gets a line of its own, as long as the queue limit."),
        DisciplineKind::Drr => html! {
            <>
                { whole("Buckets", 10, |it| &mut it.buckets) }
                { whole("Quantum in bytes", 250, |it| &mut it.quantum) }
                { hint("DRR counts bytes, and takes each place of the queue limit for 500.") }
            </>
        },
    };
    html! { <>{ kind }{ settings }</> }
}

pub fn losses(spec: &NetworkSpec, index: usize) -> Html {
    let link = &spec.links[index];
    let loss = |from: &str, to: &str, part: fn(&mut LinkSpec) -> &mut f64| {
        let commit = move |state: &mut State, text: &str| {
            let chance = optional(text, parse_chance)?.unwrap_or(0.0);
            edit(state, index, &|link| *part(link) = chance)
        };
        let label = format!("Loss {} → {}", spec.name_of(from), spec.name_of(to));
        field(&label, format!("{}%", general(100.0 * *part(&mut link.clone()), 6)), commit).show()
    };
    let unit = choice(
        "For each",
        "",
        UNITS.map(|it| it.1.to_owned()).into(),
        link.loss_per as usize,
        move |state, chosen| edit(state, index, &|link| link.loss_per = UNITS[chosen].0),
    );
    let content = html! {
        <>
            { loss(&link.from, &link.to, |it| &mut it.loss) }
            { loss(&link.to, &link.from, |it| &mut it.loss_back) }
            { unit }
            { check("Count each flow", link.monitor, move |state, is_on| edit(state, index, &|link| link.monitor = is_on)) }
            { check("Hold one more packet behind the queue", link.delayer, move |state, is_on| edit(state, index, &|link| link.delayer = is_on)) }
        </>
    };
    folded("Losses and counts", link.loss + link.loss_back > 0.0 || link.delayer, content)
}

pub fn lan(own: &LanSpec, node: usize) -> Html {
    let edit = move |state: &mut State, change: &dyn Fn(&mut LanSpec)| {
        state.edit_network(&|spec| spec.nodes[node].lan.iter_mut().for_each(change))
    };
    let bandwidth = field("Bandwidth", &own.bandwidth, move |state, text| {
        let bandwidth: crate::scenario::units::BitRate = text.parse()?;
        edit(state, &|lan| lan.bandwidth = bandwidth.clone())
    });
    let delay = field(
        "End to end",
        own.delay.as_ref().map(|it| it.to_string()).unwrap_or_default(),
        move |state, text| {
            let delay: Option<crate::scenario::units::Seconds> = optional(text, str::parse)?;
            edit(state, &|lan| lan.delay.clone_from(&delay))
        },
    );
    html! {
        <>
            { bandwidth.show() }
            { delay.placeholder("40 bits' time").show() }
            { hint("The nodes that are linked to it share this bus by CSMA/CD. A longer one has more collisions.") }
        </>
    }
}
