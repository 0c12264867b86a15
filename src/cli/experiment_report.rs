//! What `tickscope experiment` prints.

use crate::models::format::number;
use crate::player::experiment::{Experiment, Report};
use serde_json::json;

pub fn json(experiment: &Experiment, report: &Report) -> String {
    let extras = [
        ("runs", Some(json!(experiment.dots()))),
        ("differences", experiment.is_paired().then(|| json!(experiment.differences()))),
        ("coverage", experiment.coverage().map(|it| json!(it))),
        ("welch", experiment.welch().map(|it| json!(it))),
        ("batches", experiment.batches().map(|it| json!(it))),
    ];
    let mut object = json!({ "rows": report.rows().collect::<Vec<_>>() });
    for (key, value) in extras.into_iter().filter_map(|(key, value)| Some((key, value?))) {
        object[key] = value;
    }
    object.to_string()
}

pub fn text(experiment: &Experiment, report: &Report) -> String {
    let measure = experiment.measure();
    let mut parts = vec![table(report.table(Some(&measure.key)))];
    if experiment.is_paired() {
        parts.push(table(experiment.difference_table(measure.unit)));
    }
    parts.extend(
        experiment
            .spec()
            .precision
            .map(|_| format!("That took {} replications.", experiment.replications())),
    );
    parts.extend(experiment.coverage().map(|it| it.verdict(measure.unit)));
    parts.extend(experiment.batches().map(|it| it.verdict()));
    parts.extend(experiment.welch().map(|welch| {
        let row = |(time, mean): (&f64, &Option<f64>)| {
            Some(vec![number(*time), measure.unit.show((*mean)?)])
        };
        let rows = welch.times.iter().zip(&welch.smoothed).step_by(5).filter_map(row);
        table((vec!["Time".to_owned(), "Moving average".to_owned()], rows.collect()))
    }));
    parts.join("\n\n")
}

fn table((headings, mut rows): (Vec<String>, Vec<Vec<String>>)) -> String {
    rows.insert(0, headings);
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}  ", width(column)));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
