//! The sums by which a calendar finds an event's bucket, and its reasons for a resize.

use crate::kernel::sets::{Buckets, Key, Reason, Resize};
use crate::models::format::{count, general, number, plural};
use crate::models::time_format::TimeFormat;

#[derive(Clone, Debug, PartialEq)]
pub struct Working {
    pub id: u64,
    pub time: String,
    pub width: String,
    /// Given where only all the digits explain the day. The other two then have all theirs.
    pub quotient: Option<f64>,
    pub day: i64,
    pub bucket_count: usize,
    pub bucket: usize,
}

impl Working {
    /// The figures are as short as still gives the true day by hand.
    pub(super) fn new(calendar: &Buckets, key: Key, format: TimeFormat) -> Working {
        let (seconds, day) = (key.time.seconds(), calendar.day_of(key.time));
        let (time, width, quotient) =
            match format.and_finer().find(|&it| is_plain(calendar, key, it)) {
                Some(format) => (format.number(seconds), short_width(calendar, format), None),
                None => (
                    format.exact(seconds),
                    format.exact(calendar.width),
                    Some(seconds / calendar.width),
                ),
            };
        let (bucket_count, bucket) = (calendar.chains.len(), calendar.bucket_of(day));
        Working { id: key.id(), time, width, quotient, day, bucket_count, bucket }
    }

    pub fn sentence(&self) -> String {
        let Working { time, width, day, bucket_count, bucket, .. } = self;
        let exactly = self.quotient.map(|it| format!("{it}, so ")).unwrap_or_default();
        format!(
            "{time} ÷ {width} is {exactly}day {day}, and {day} mod {bucket_count} is bucket {bucket}."
        )
    }
}

fn short_width(calendar: &Buckets, format: TimeFormat) -> String {
    // Written out again, since 0.00002 is plainer than 2e-05.
    general(calendar.width / format.unit_seconds, 6).parse().unwrap_or(f64::NAN).to_string()
}

/// Whether the sum by hand, on the rounded figures, gives the event's true day.
pub(super) fn is_plain(calendar: &Buckets, key: Key, format: TimeFormat) -> bool {
    let [time, width] = [format.number(key.time.seconds()), short_width(calendar, format)]
        .map(|text| text.parse().unwrap_or(f64::NAN));
    (time / width * (1.0 + 1e-14)) as i64 == calendar.day_of(key.time)
}

pub(super) fn explain(resize: &Resize, format: TimeFormat) -> String {
    let ((old_count, new_count), (old_width, new_width)) = (resize.buckets, resize.width);
    let [old, new] = [old_count, new_count].map(|it| count(it as u64));
    let when = format!("Resize {}, at {}:", resize.number, format.time(resize.at.seconds()));
    match &resize.reason {
        Reason::Population { sample, gap } => {
            let (how, change) = if new_count > old_count {
                ("over two", "grew")
            } else {
                ("under a half", "halved")
            };
            let times: Vec<String> =
                sample.iter().take(6).map(|it| format.number(it.seconds())).collect();
            let more = if sample.len() > 6 { ", …" } else { "" };
            let sampled = format!("The first {} ({}{more})", sample.len(), times.join(", "));
            let width = match gap {
                Some(gap) => format!(
                    "{sampled} have a trimmed mean gap of {}, and three of those make the new width, {}.",
                    format.span(*gap),
                    format.span(new_width)
                ),
                None => format!(
                    "{sampled} give no gap to measure, so the width stays {}.",
                    format.span(new_width)
                ),
            };
            let events = plural(resize.events as u64, "event");
            format!(
                "{when} {events} in {old} buckets is {how} a bucket, so it {change} to {new}. {width}"
            )
        }
        Reason::ShortYear => format!(
            "{when} many events were of later years, and so in the way. The buckets doubled to {new}, which makes the year twice as long."
        ),
        Reason::Costs { insertion, search } => format!(
            "{when} comparisons averaged {} an insertion, and buckets looked at {} a removal, so the days were too {}. The width went from {} to {}.",
            number((insertion * 10.0).round() / 10.0),
            number((search * 10.0).round() / 10.0),
            if new_width > old_width { "short" } else { "long" },
            format.span(old_width),
            format.span(new_width),
        ),
    }
}
