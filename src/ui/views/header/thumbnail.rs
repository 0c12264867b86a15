//! A small picture of a scenario, drawn from the scenario itself.

use crate::scenario::{
    ActionKind, CellularSpec, ListSpec, ModelSpec, NetworkSpec, QueueSpec, Scenario, TasksSpec,
};
use crate::ui::state::Point;
use yew::prelude::*;

/// Paths on a grid of 100 by 70: thin lines, thick ones, dots, and what has failed.
#[derive(Default)]
struct Strokes {
    thin: String,
    thick: String,
    dots: String,
    failed: String,
}

pub fn thumbnail(scenario: &Scenario) -> Html {
    let Strokes { thin, thick, dots, failed } = match &scenario.model {
        ModelSpec::Network(spec) => network(spec),
        ModelSpec::Script(spec) => code(&spec.text),
        ModelSpec::Program(spec) => {
            code(spec.text.as_str().split_once("\nfn ").unwrap_or_default().1)
        }
        ModelSpec::Queue(spec) => queue(spec),
        ModelSpec::Queues(spec) => queues(spec),
        ModelSpec::List(spec) => list(spec),
        ModelSpec::Cellular(CellularSpec { tasks: Some(tasks), .. }) => slices(tasks),
        ModelSpec::Cellular(spec) => cells(spec),
    };
    html! {
        <svg viewBox="0 0 100 70" aria-hidden="true">
            <path class="thin" d={thin} />
            <path class="failed" d={failed} />
            <path class="thick" d={thick} />
            <path class="dots" d={dots} />
        </svg>
    }
}

fn dot((x, y): Point) -> String {
    format!("M{x:.1} {y:.1}h0")
}

/// Scales and centres these points to fill the picture but for a margin, and gives the scale too.
fn fitted(points: Vec<Point>, margin: f64) -> (Vec<Point>, f64) {
    let span = |axis: fn(&Point) -> f64| {
        let (low, high) = (
            points.iter().map(axis).fold(f64::MAX, f64::min),
            points.iter().map(axis).fold(f64::MIN, f64::max),
        );
        ((low + high) / 2.0, high - low + 2.0 * margin)
    };
    let ((x, width), (y, height)) = (span(|it| it.0), span(|it| it.1));
    let scale = (80.0 / width).min(52.0 / height);
    (
        points.iter().map(|it| (50.0 + (it.0 - x) * scale, 35.0 + (it.1 - y) * scale)).collect(),
        scale,
    )
}

fn network(spec: &NetworkSpec) -> Strokes {
    let (places, _) = fitted((0..spec.nodes.len()).map(|node| spec.position(node)).collect(), 1.0);
    let place = |id: &String| {
        spec.nodes.iter().position(|node| node.id == *id).map_or((0.0, 0.0), |node| places[node])
    };
    let mut strokes =
        Strokes { dots: places.iter().copied().map(dot).collect(), ..Strokes::default() };
    for link in &spec.links {
        let fails = spec
            .timeline
            .iter()
            .any(|it| matches!(&it.action, ActionKind::FailLink([a, b]) if link.joins(a, b)));
        let ((x1, y1), (x2, y2)) = (place(&link.from), place(&link.to));
        *(if fails { &mut strokes.failed } else { &mut strokes.thin }) +=
            &format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}");
    }
    strokes
}

fn code(text: &str) -> Strokes {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let line = |(row, text): (usize, &str)| {
        let indent = text.len() - text.trim_start().len();
        format!("M{} {}h{}", 12 + 2 * indent, 12 + 9 * row, (2 * text.trim().len()).min(68))
    };
    Strokes { thick: lines.take(6).enumerate().map(line).collect(), ..Strokes::default() }
}

fn queue(spec: &QueueSpec) -> Strokes {
    let servers = spec.servers.min(3);
    let heights =
        (0..servers).map(|server| 35.0 + 20.0 * (f64::from(server) - f64::from(servers - 1) / 2.0));
    let boxes: String = heights.clone().map(|y| format!("M70 {}h16v16h-16z", y - 8.0)).collect();
    let dots =
        [(55.0, 35.0), (43.0, 35.0), (31.0, 35.0)].into_iter().chain(heights.map(|y| (78.0, y)));
    Strokes {
        thin: format!("M12 26H63V44H12{boxes}"),
        dots: dots.map(dot).collect(),
        ..Strokes::default()
    }
}

fn queues(spec: &crate::scenario::QueuesSpec) -> Strokes {
    let (places, _) = fitted(spec.places(), 30.0);
    let mut strokes = Strokes::default();
    for (node, &(x, y)) in places.iter().enumerate() {
        strokes.thin.extend(
            spec.successors(node)
                .into_iter()
                .map(|to| format!("M{x:.1} {y:.1}L{:.1} {:.1}", places[to].0, places[to].1)),
        );
        if node < spec.sources.len() {
            strokes.thin += &format!("M{x:.1} {y:.1}l-8-5v10z");
        } else {
            strokes.thin += &format!("M{:.1} {:.1}h9v10h-9", x - 14.0, y - 5.0);
            strokes.dots += &dot((x, y));
        }
    }
    strokes
}

/// Its events in the buckets of a small calendar.
fn list(spec: &ListSpec) -> Strokes {
    const BUCKETS: usize = 6;
    let random = (0..spec.random.as_ref().map_or(0, |crowd| crowd.count.min(60) as usize / 3))
        .map(|index| index * index / 2);
    let mut filled = [0; BUCKETS];
    for day in spec.events.iter().map(|event| event.at.value() as usize).chain(random) {
        filled[day % BUCKETS] += 1;
    }
    let column = |bucket: usize| {
        (0..filled[bucket].min(4))
            .map(move |row| dot((15.0 + 14.0 * bucket as f64, 18.0 + 11.5 * f64::from(row))))
    };
    let thin = (0..BUCKETS).map(|bucket| format!("M{} 10h14v50h-14z", 8 + 14 * bucket)).collect();
    Strokes { thin, dots: (0..BUCKETS).flat_map(column).collect(), ..Strokes::default() }
}

fn cells(spec: &CellularSpec) -> Strokes {
    const CENTRES: [Point; 7] = [
        (0.0, 0.0),
        (1.74, 0.0),
        (-1.74, 0.0),
        (0.87, 1.5),
        (-0.87, 1.5),
        (0.87, -1.5),
        (-0.87, -1.5),
    ];
    let (centres, radius) = fitted(CENTRES.into_iter().take(spec.cells as usize).collect(), 0.9);
    let (across, up) = (0.87 * radius, 0.5 * radius);
    let hexagon = |(x, y): &Point| {
        format!(
            "M{x:.1} {:.1}l{across:.1} {up:.1}v{radius:.1}l-{across:.1} {up:.1}l-{across:.1}-{up:.1}v-{radius:.1}z",
            y - radius
        )
    };
    Strokes {
        thin: centres.iter().map(hexagon).collect(),
        dots: centres.into_iter().map(dot).collect(),
        ..Strokes::default()
    }
}

/// Two rounds of slices, in turn under a clock, and in no order without one.
fn slices(spec: &TasksSpec) -> Strokes {
    let order: [usize; 8] =
        if spec.clock { [0, 1, 2, 3, 0, 1, 2, 3] } else { [2, 0, 0, 3, 1, 2, 3, 0] };
    let total: f64 = order.iter().map(|&task| f64::from(spec.slices[task])).sum();
    let mut strokes = Strokes {
        thin: (0..4).map(|task| format!("M8 {}h84", 14 + 14 * task)).collect(),
        ..Strokes::default()
    };
    let mut x = 10.0;
    for task in order {
        let length = 84.0 * f64::from(spec.slices[task]) / total;
        strokes.thick += &format!("M{x:.1} {}h{:.1}", 14 + 14 * task, length - 4.0);
        x += length;
    }
    strokes
}
