//! Plots as data, and as CSV.

use super::spreadsheet::{self, text_cell};
use crate::kernel::Time;
use crate::models::format::{bit_rate, duration, general, number};
use crate::models::network::{Agent, BINS, Network};
use crate::models::time_format::TimeFormat;
use crate::player::LagSample;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Count,
    Seconds,
    /// Seconds too, but shown in a model's own unit.
    Time(TimeFormat),
    BitRate,
}

impl Unit {
    pub fn show(self, value: f64) -> String {
        match self {
            _ if value < 0.0 && self != Unit::Count => format!("-{}", self.show(-value)),
            Unit::Count if value >= 1e6 => format!("{}M", number(value / 1e6)),
            Unit::Count if value >= 1e4 => format!("{}k", number(value / 1e3)),
            Unit::Count => number(value),
            Unit::Seconds => duration(value),
            Unit::Time(format) => format.span(value),
            Unit::BitRate => bit_rate(value),
        }
    }

    /// What round figures on an axis are multiples of.
    pub fn size(self) -> f64 {
        if let Unit::Time(format) = self { format.unit_seconds } else { 1.0 }
    }

    /// For a column's heading.
    pub fn suffix(self) -> String {
        match self {
            Unit::Count => String::new(),
            Unit::Seconds => " (s)".to_owned(),
            Unit::Time(format) => format!(" ({})", format.kernel_unit().name),
            Unit::BitRate => " (b/s)".to_owned(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub name: String,
    pub points: Vec<(f64, Option<f64>)>,
    /// For each point, the ends of its confidence interval. Empty if there are none.
    pub intervals: Vec<Option<(f64, f64)>>,
    /// It was given up after its last point.
    pub is_cut_off: bool,
}

impl Line {
    pub fn new(name: &str, points: Vec<(f64, Option<f64>)>) -> Line {
        Line { name: name.to_owned(), points, intervals: Vec::new(), is_cut_off: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Linear,
    /// On both axes.
    Logarithmic,
    /// One bar for each line, of the height of its one point.
    Bars,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub title: String,
    pub unit: Unit,
    pub x_title: String,
    pub x_unit: Unit,
    pub x_range: (f64, f64),
    pub form: Form,
    pub lines: Vec<Line>,
}

impl Plot {
    pub fn over_time(title: &str, unit: Unit, end: f64, lines: Vec<Line>) -> Plot {
        Plot {
            title: title.to_owned(),
            unit,
            x_title: "simulated time".to_owned(),
            x_unit: Unit::Seconds,
            x_range: (0.0, end),
            form: Form::Linear,
            lines,
        }
    }
}

/// One row for each point, so that lines need not share their x values.
pub fn csv(plots: &[Plot]) -> String {
    let x_title = plots
        .first()
        .map(|plot| format!("{}{}", plot.x_title, plot.x_unit.suffix()))
        .unwrap_or_default();
    let mut rows = vec![["measure", "series", &x_title, "value"].map(str::to_owned)];
    for plot in plots {
        let measure = text_cell(&format!("{}{}", plot.title, plot.unit.suffix()));
        for line in &plot.lines {
            let name = text_cell(&line.name);
            let row = |x: String, y: String| [measure.clone(), name.clone(), x, y];
            let figure = |value: Option<f64>| value.map(|it| general(it, 12)).unwrap_or_default();
            let has_x = plot.form != Form::Bars;
            rows.extend(
                line.points.iter().map(|&(x, y)| row(figure(has_x.then_some(x)), figure(y))),
            );
            rows.extend(line.is_cut_off.then(|| row(String::new(), "cut off".to_owned())));
        }
    }
    spreadsheet::write(rows)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Throughput,
    Queue,
    Delay,
}

pub fn flow_name(network: &Network, agent: &Agent) -> String {
    let ends = format!("{} → {}", network.name(agent.address.node), network.name(agent.peer.node));
    match agent.listed.unwrap_or(0) {
        0 => format!("Pings {ends}"),
        number => format!("Flow {number}: {ends}"),
    }
}

/// A point at the end of each bin that has ended by `now`.
pub fn over_time(network: &Network, now: Time, measure: Measure) -> Plot {
    let (title, unit) = match measure {
        Measure::Throughput => ("Throughput", Unit::BitRate),
        Measure::Queue => ("Longest queue, in packets", Unit::Count),
        Measure::Delay => ("Mean delay", Unit::Seconds),
    };
    let Some(series) = network.series() else {
        return Plot::over_time(title, unit, 1.0, Vec::new());
    };
    let line = |name: String, value: &dyn Fn(usize) -> Option<f64>| {
        Line::new(
            &name,
            (0..series.complete_bins(now))
                .map(|bin| ((bin + 1) as f64 * series.bin_width, value(bin)))
                .collect(),
        )
    };
    let lines = match measure {
        Measure::Queue => series
            .queued_links()
            .map(|link| line(network.arrow(link), &|bin| Some(series.queue_peak(link, bin).into())))
            .collect(),
        Measure::Throughput => network
            .senders()
            .map(|(id, agent)| {
                line(flow_name(network, agent), &|bin| Some(series.throughput(id, bin)))
            })
            .collect(),
        Measure::Delay => network
            .senders()
            .map(|(id, agent)| line(flow_name(network, agent), &|bin| series.mean_delay(id, bin)))
            .collect(),
    };
    Plot::over_time(title, unit, series.bin_width * BINS as f64, lines)
}

/// Throughput for the eye. Where a bin holds only a packet or two, the plain figure leaps about,
/// even above the link's rate, so each point is then the mean of the latest few bins.
pub fn steady_throughput(network: &Network, now: Time) -> Plot {
    const SPAN: usize = 10;
    let mut plot = over_time(network, now, Measure::Throughput);
    let sparse = network.series().filter(|series| (1..5).contains(&series.fullest_bin()));
    let Some(series) = sparse else { return plot };
    plot.title += &format!(" over {}", duration(series.bin_width * SPAN as f64));
    for line in &mut plot.lines {
        for last in (0..line.points.len()).rev() {
            let latest = line.points[..=last].iter().rev().take(SPAN);
            line.points[last].1 = Some(latest.filter_map(|it| it.1).sum::<f64>() / SPAN as f64);
        }
    }
    plot
}

/// Each TCP sender's congestion window; `None` if there is no sender.
pub fn windows(network: &Network, now: Time) -> Option<Plot> {
    let series = network.series()?;
    let line = |(id, agent): (_, &Agent)| {
        let sender = network.tcp(id)?;
        let present = series.window(id).last().map(|_| (now.seconds(), sender.tcb.cwnd));
        let points = series
            .window(id)
            .iter()
            .copied()
            .chain(present)
            .map(|(time, window)| (time, Some(window)));
        Some(Line::new(
            &format!("Flow {}: {}", agent.listed?, sender.variant.name()),
            points.collect(),
        ))
    };
    let lines: Vec<Line> = network.senders().filter_map(line).collect();
    let end = (series.bin_width * BINS as f64).max(now.seconds());
    (!lines.is_empty())
        .then(|| Plot::over_time("Congestion window, in segments", Unit::Count, end, lines))
}

/// Simulated time and lag, both against wall time. A `tolerance` is drawn with the lag.
pub fn real_time(samples: &VecDeque<LagSample>, tolerance: Option<f64>) -> [Plot; 2] {
    let start = samples.front().map_or(0.0, |first| first.wall);
    let x_range = (start, samples.back().map_or(0.0, |last| last.wall).max(start + 5.0));
    let line = |name, value: fn(&LagSample) -> f64| {
        Line::new(name, samples.iter().map(|sample| (sample.wall, Some(value(sample)))).collect())
    };
    let plot = |title, lines| Plot {
        x_title: "wall time".to_owned(),
        x_range,
        ..Plot::over_time(title, Unit::Seconds, 0.0, lines)
    };
    let limit = tolerance.map(|limit| {
        Line::new("hard limit", vec![(x_range.0, Some(limit)), (x_range.1, Some(limit))])
    });
    [
        plot(
            "Simulated time",
            vec![
                line("the clock", |sample| sample.simulated),
                line("where it should be", |sample| sample.due),
            ],
        ),
        plot(
            "Lag",
            [line("lag", |sample| (sample.lag * 1e6).round() / 1e6)]
                .into_iter()
                .chain(limit)
                .collect(),
        ),
    ]
}
