//! The live structure of the event set.

use super::slow;
use crate::kernel::CalendarPolicy;
use crate::models::format::{clock, count, duration, general, plural};
use crate::player::view::structure::{
    BUCKETS_SHOWN, Bucket, CalendarView, Chip, FALLBACK, HEAP_SHOWN, StructureView,
};
use crate::scenario::SetSpec;
use crate::scenario::units::{Seconds, parse_whole};
use crate::ui::state::{Menu, State, cause};
use crate::ui::store::on;
use crate::ui::widgets::{
    button, category_class, choice, empty, field, glyph, hint, icon, menu, select_event,
};
use yew::prelude::*;

const POLICIES: [(CalendarPolicy, &str); 3] = [
    (CalendarPolicy::SelfTuning, "Self-tuning"),
    (CalendarPolicy::Brown, "Brown's rule"),
    (CalendarPolicy::Fixed, "Fixed"),
];

pub fn view(state: &State) -> Html {
    let new = state
        .player
        .moment(0)
        .and_then(|moment| Some(moment.scheduled.first()?.id))
        .unwrap_or(u64::MAX);
    let chips = Chips { state, new };
    let picture = match state.player.structure(state.look.bucket) {
        StructureView::Calendar(calendar) => chips.calendar(&calendar),
        StructureView::Heap { array, len, is_fallback } => {
            html! { <>if is_fallback { { hint(FALLBACK) } }{ chips.heap(&array, len) }</> }
        }
        StructureView::List { front, hidden, back } => chips.list(&front, hidden, &back),
    };
    html! {
        <div class="beside">
            if state.player.is_slow() { { slow::view(state) } }
            <div class="structure">{ picture }</div>
        </div>
    }
}

struct Chips<'a> {
    state: &'a State,
    /// Events from this id up were scheduled by the latest step.
    new: u64,
}

impl Chips<'_> {
    fn chip(&self, place: usize, chip: &Chip, style: Option<String>) -> Html {
        let class = classes!(
            "chip",
            category_class(chip.category),
            chip.is_later_year.then_some("later"),
            (chip.id >= self.new).then_some("new"),
            self.state.is_lit(chip.id).then_some("lit"),
        );
        html! {
            <button
                type="button"
                key={self.state.list_key(chip.id, place)}
                {class}
                {style}
                data-event={chip.id.to_string()}
                onclick={select_event(chip.id)}
            >
                { glyph(chip.category) }
                <span title={chip.time.to_string()}>{ clock(chip.time) }</span>
                <small>{ format!("#{}", chip.id) }</small>
            </button>
        }
    }

    fn calendar(&self, calendar: &CalendarView) -> Html {
        let (buckets, width) = (calendar.bucket_count, calendar.width);
        let policy = POLICIES
            .iter()
            .find(|policy| policy.0 == self.state.scenario().event_set.policy)
            .map_or("", |policy| policy.1);
        let note = [&calendar.resize, &calendar.edge]
            .into_iter()
            .flatten()
            .cloned()
            .collect::<Vec<_>>()
            .join(" ");
        html! {
            <>
                <div class="summary">
                    { menu(self.state, Menu::Calendar, policy, "small upward", settings) }
                    <span>
                        <b>{ count(buckets as u64) }</b>
                        { if buckets == 1 { " bucket of " } else { " buckets of " } }
                        <b>{ duration(width) }</b>
                        { format!(" · a year is {} · {}", duration(width * buckets as f64), calendar.rule) }
                    </span>
                    if let Some((id, working)) = &calendar.formula {
                        <code
                            data-event={id.to_string()}
                            title="⌊time / width⌋ mod buckets, for the latest insertion"
                        >
                            { format!("#{id} → {working}") }
                        </code>
                    }
                </div>
                <div class="buckets">
                    { for calendar.buckets.iter().map(|bucket| self.bucket(bucket, calendar)) }
                </div>
                <div class="summary notes">
                    if buckets > BUCKETS_SHOWN { { overview(self.state, calendar) } }
                    <span class="resize" title={note.clone()}>{ note }</span>
                    <span class="key">
                        { "today: the day of the last dequeue · dashed: a later year" }
                    </span>
                </div>
            </>
        }
    }

    fn bucket(&self, bucket: &Bucket, calendar: &CalendarView) -> Html {
        let is_today = bucket.index == calendar.today;
        let is_looked_at = self
            .state
            .player
            .slow_frame()
            .is_some_and(|(frame, ..)| frame.bucket == Some(bucket.index));
        let hidden = bucket.len - bucket.chips.len();
        html! {
            <div
                class={classes!("bucket", is_today.then_some("today"), is_looked_at.then_some("looked-at"))}
            >
                <p>
                    <b>{ bucket.index }{ if is_today { " · today" } else { "" } }</b>
                    <small>{ format!("from {}", general(bucket.from, 7)) }</small>
                </p>
                <div>
                    { for bucket.chips.iter().enumerate().map(|(place, chip)| self.chip(place, chip, None)) }
                </div>
                if hidden > 0 { <small>{ format!("and {} more", count(hidden as u64)) }</small> }
            </div>
        }
    }

    fn heap(&self, array: &[Chip], len: usize) -> Html {
        if array.is_empty() {
            return empty("The heap is empty. Press Reset, or add an event.");
        }
        // In percent of the tree's box: each level has twice the places of the one above.
        let place = |index: usize| {
            let level = (index + 1).ilog2();
            let across = (index + 1 - (1 << level)) as f64 + 0.5;
            (100.0 * across / f64::from(1 << level), 12.5 + 25.0 * f64::from(level))
        };
        let style = |index: usize| {
            let ((left, top), room) = (place(index), 98.0 / f64::from(1 << (index + 1).ilog2()));
            format!("left:{left}%;top:{top}%;max-width:{room}%")
        };
        let shown = array.len().min(HEAP_SHOWN);
        let edges: String = (1..shown)
            .map(|child| (place(child), place((child - 1) / 2)))
            .map(|(a, b)| format!("M{} {}L{} {}", a.0, a.1, b.0, b.1))
            .collect();
        // In order of id, so that each element keeps its place in the page and can glide.
        let mut tree: Vec<_> = array[..shown].iter().enumerate().collect();
        tree.sort_by_key(|(_, chip)| chip.id);
        let cell = |(index, chip): (usize, &Chip)| {
            html! {
                <button
                    type="button"
                    class={classes!("cell", self.state.is_lit(chip.id).then_some("lit"))}
                    data-event={chip.id.to_string()}
                    onclick={select_event(chip.id)}
                >
                    <small>{ index }</small>
                    { format!("#{}", chip.id) }
                </button>
            }
        };
        let caption = format!(
            "{}. Between operations, each parent is before its children.",
            plural(len as u64, "event")
        );
        html! {
            <>
                <div class="tree">
                    <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
                        <path d={edges} />
                    </svg>
                    <p class="hint">
                        { caption }
                        { if len > shown { " The top four levels are drawn." } else { "" } }
                    </p>
                    <div>
                        { for tree.into_iter().map(|(index, chip)| self.chip(index, chip, Some(style(index)))) }
                    </div>
                </div>
                <div class="array" title="The children of position i are at 2i + 1 and 2i + 2">
                    <span>{ "Array" }</span>
                    { for array.iter().enumerate().map(cell) }
                </div>
            </>
        }
    }

    fn list(&self, front: &[Chip], hidden: usize, back: &[Chip]) -> Html {
        if front.is_empty() {
            return empty("The list is empty. Press Reset, or add an event.");
        }
        let link = |(place, chip): (usize, &Chip)| {
            html! {
                <li key={self.state.list_key(chip.id, place)}>{ self.chip(place, chip, None) }</li>
            }
        };
        let (front, back) = ((0..).zip(front), (front.len()..).zip(back));
        let gap = (hidden > 0)
            .then(|| html! { <li key="gap">{ format!("{} more", count(hidden as u64)) }</li> });
        html! {
            <>
                { hint("The head is always next. An insertion walks from the tail toward the head until it finds its place, so it slows as the list grows.") }
                <ol class="links">
                    <li key="head"><b>{ "head" }</b></li>
                    { for front.map(link).chain(gap).chain(back.map(link)) }
                    <li key="tail"><b>{ "tail" }</b></li>
                </ol>
            </>
        }
    }
}

/// The whole calendar in small, to find the way among more buckets than fit.
fn overview(state: &State, calendar: &CalendarView) -> Html {
    let (total, first) = (calendar.bucket_count, calendar.buckets[0].index);
    let per_column = total.div_ceil(calendar.occupancy.len());
    let tallest = calendar.occupancy.iter().copied().max().unwrap_or(0).max(1) as f64;
    let column = |(index, &events): (usize, &usize)| {
        let bucket = index * per_column;
        let is_shown = bucket + per_column > first && bucket < first + BUCKETS_SHOWN;
        html! {
            <i
                class={classes!(is_shown.then_some("shown"))}
                style={format!("--height:{:.0}%", 100.0 * events as f64 / tallest)}
                onclick={on(move |state, _| state.look.bucket = Some(bucket))}
            />
        }
    };
    let later = icon("›", "Later buckets", true, move |state| {
        state.look.bucket =
            Some(if first + BUCKETS_SHOWN < total { first + BUCKETS_SHOWN } else { 0 })
    });
    html! {
        <>
            { icon("‹", "Earlier buckets", true, move |state| state.look.bucket = Some((first + total - 1) % total)) }
            <div class="overview" title="Events in each bucket">
                { for calendar.occupancy.iter().enumerate().map(column) }
            </div>
            { later }
            if state.look.bucket.is_some() {
                { button("Today", "small", |state| state.look.bucket = None) }
            }
        </>
    }
}

fn settings(state: &State) -> Html {
    let set = &state.scenario().event_set;
    let choose = |state: &mut State, change: &dyn Fn(&mut SetSpec)| {
        state.player.choose_set(change).map_err(cause)
    };
    let current = POLICIES.iter().position(|policy| policy.0 == set.policy).unwrap_or(0);
    let policy = choice(
        "Policy",
        "",
        POLICIES.map(|policy| policy.1.to_owned()).into(),
        current,
        move |state, index| choose(state, &|set| set.policy = POLICIES[index].0),
    );
    let is_fixed = set.policy == CalendarPolicy::Fixed;
    let buckets = field(
        if is_fixed { "Buckets" } else { "Fewest buckets" },
        set.buckets,
        move |state, text| {
            let buckets = parse_whole(text)?;
            choose(state, &|set| set.buckets = buckets)
        },
    );
    let width = field(
        if is_fixed { "Width" } else { "First width" },
        state.scenario().calendar_width(),
        move |state, text| {
            let width: Seconds = text.parse()?;
            choose(state, &|set| set.width = Some(width.clone()))
        },
    );
    let explanation = match set.policy {
        CalendarPolicy::Fixed => "The count and the width never change.",
        CalendarPolicy::Brown => {
            "It doubles above two events a bucket and halves below a half. Each time, the width becomes three times the mean gap between the first events."
        }
        CalendarPolicy::SelfTuning => {
            "It follows Brown's rule, and also measures its own searches: long walks narrow the days, and long scans widen them."
        }
    };
    html! { <>{ policy }{ buckets.show() }{ width.show() }{ hint(explanation) }</> }
}
