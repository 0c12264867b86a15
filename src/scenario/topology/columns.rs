//! What each column of a table, or each attribute of a graph's edges, means, and in which unit.

use super::graph::{Graph, MAX_ATTRIBUTES};
use super::{Reader, brief};
use crate::scenario::units::parse_number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    From,
    To,
    Cost,
    Delay,
    Bandwidth,
    LeftOut,
}

/// Above this, a column of speeds with no unit is in b/s. The fastest links have 800,000 Mb/s.
const MOST_MEGABITS: f64 = 800_000.0;
/// Words that leave a name's meaning as it is, as in `link_delay`.
const FILLERS: [&str; 13] = [
    "link",
    "edge",
    "in",
    "per",
    "propagation",
    "prop",
    "one",
    "way",
    "igp",
    "ospf",
    "routing",
    "id",
    "name",
];
const NOTHING: [&str; 9] = ["", "-", "–", "?", "na", "n/a", "nan", "none", "null"];

impl Meaning {
    pub const ALL: [Meaning; 6] =
        [Self::From, Self::To, Self::Cost, Self::Delay, Self::Bandwidth, Self::LeftOut];

    pub fn name(self) -> &'static str {
        ["first node", "second node", "cost", "delay", "bandwidth", "left out"][self as usize]
    }

    pub fn units(self) -> &'static [&'static str] {
        match self {
            Meaning::Delay => &["s", "ms", "us", "ns", "ms there and back", "km of fibre"],
            Meaning::Bandwidth => &["b/s", "kb/s", "Mb/s", "Gb/s", "B/s", "kB/s", "MB/s", "GB/s"],
            Meaning::From | Meaning::To | Meaning::Cost | Meaning::LeftOut => &[],
        }
    }

    /// The names that say it. Of two columns, that with the earlier one is taken.
    fn names(self) -> &'static str {
        match self {
            Meaning::From => "from source src start origin node1 nodea fromnode sourcenode von u",
            Meaning::To => {
                "to target dst dest destination end node2 nodeb tonode targetnode destinationnode nach v"
            }
            Meaning::Cost => {
                "cost weight metric costs weights kosten gewicht coût poids coste costo custo peso"
            }
            Meaning::Delay => "delay latency verzögerung latenz délai latence retardo latencia",
            Meaning::Bandwidth => {
                "speedraw bandwidth bw capacity speed datarate bitrate rate bandbreite débit"
            }
            Meaning::LeftOut => "",
        }
    }

    /// Lower for a name that says it more surely.
    pub(super) fn rank_of(self, name: &str) -> Option<usize> {
        let (stem, unit) = (name.len() < 100).then(|| parts_of(name))?;
        let has_strange_unit =
            !self.units().is_empty() && unit.is_some_and(|it| self.unit_called(&it).is_none());
        self.names()
            .split(' ')
            .position(|known| known == stem)
            .filter(|_| !stem.is_empty() && !has_strange_unit)
    }

    fn unit_called(self, word: &str) -> Option<&'static str> {
        let lower =
            word.to_lowercase().replace(['µ', 'μ'], "u").replace(['/', ' '], "").replace("per", "");
        let (prefixes, bases): (&[&str], &[&str]) = match self {
            Meaning::Delay => {
                (&["", "m milli", "u micro", "n nano"], &["s", "sec", "secs", "second", "seconds"])
            }
            Meaning::Bandwidth => (
                &["", "k kilo", "m mega", "g giga"],
                &["b", "bps", "bs", "bit", "bits", "bitss", "bitps", "bytes", "bytess"],
            ),
            _ => return None,
        };
        let has =
            |prefix: &str| lower.strip_prefix(prefix).is_some_and(|base| bases.contains(&base));
        let scale = prefixes.iter().position(|spellings| spellings.split(' ').any(has))?;
        let is_bytes = lower.contains("byte") || word.contains("B/s") || word.contains("Bps");
        self.units().get(scale + 4 * usize::from(is_bytes)).copied()
    }
}

/// A name's words in lower case and joined, and its unit: `Link delay (ms)` and `delayMs` give `delay` and `ms`.
fn parts_of(name: &str) -> (String, Option<String>) {
    let mut pieces = name.split(['(', '[', ')', ']']);
    let (name, bracketed) = (pieces.next().unwrap_or_default(), pieces.next().map(str::trim));
    let is_unit = |word: &str| {
        [Meaning::Delay, Meaning::Bandwidth].iter().any(|it| it.unit_called(word).is_some())
    };
    let mut starts =
        name.char_indices().zip(name.chars().skip(1)).filter_map(|((at, last), next)| {
            let is_start = !last.is_alphanumeric() || (last.is_lowercase() && next.is_uppercase());
            is_start.then_some(at + last.len_utf8())
        });
    // “Node B” has no unit.
    let unit_start =
        starts.clone().find(|&at| is_unit(&name[at..]) && !name[at..].eq_ignore_ascii_case("b"));
    let end = unit_start.unwrap_or(name.len());
    let (mut stem, mut from) = (String::new(), 0);
    for to in starts.by_ref().take_while(|&at| at < end).chain([end]) {
        let word: String =
            name[from..to].to_lowercase().chars().filter(|it| it.is_alphanumeric()).collect();
        let word = word.strip_prefix("link").unwrap_or(&word);
        stem.extend((!FILLERS.contains(&word)).then_some(word));
        from = to;
    }
    (
        stem,
        bracketed
            .filter(|it| !it.is_empty())
            .or(unit_start.map(|at| &name[at..]))
            .map(str::to_owned),
    )
}

#[derive(Clone, Debug)]
pub struct Column {
    /// As the file has it, or such as `column 3`.
    pub name: String,
    /// Its first few values.
    pub sample: Vec<String>,
    pub meaning: Meaning,
    /// Of its values that have none of their own.
    pub unit: &'static str,
    /// Why it was given its meaning, if its name does not say.
    pub(super) guess: Option<&'static str>,
    pub(super) is_unit_assumed: bool,
    /// The largest of its values that have no unit, and whether any value is a figure at all.
    largest: Option<f64>,
    pub has_figures: bool,
    has_words: bool,
    has_decimal_commas: bool,
    /// Its first values such as `1,250` and `1.250`, and what the user says that they mean.
    doubts: [Option<String>; 2],
    pub has_thousands: Option<bool>,
}

/// A value's number, and the unit after it.
fn split_unit(value: &str) -> (&str, &str) {
    let number =
        value.trim_end_matches(|it: char| it.is_alphabetic() || it == '/' || it.is_whitespace());
    (number, value[number.len()..].trim())
}

impl Column {
    pub(super) fn new(name: String) -> Column {
        let (sample, guess, largest) = Default::default();
        let (is_unit_assumed, has_figures, has_words, has_decimal_commas) = Default::default();
        Column {
            name,
            sample,
            meaning: Meaning::LeftOut,
            unit: "",
            guess,
            is_unit_assumed,
            largest,
            has_figures,
            has_words,
            has_decimal_commas,
            doubts: [None, None],
            has_thousands: None,
        }
    }

    pub(super) fn add(&mut self, value: &str) {
        if NOTHING.iter().any(|it| it.eq_ignore_ascii_case(value)) {
            return;
        }
        self.sample.extend((self.sample.len() < 4).then(|| brief(value)));
        let (digits, unit) = split_unit(value);
        let number = plain_number(digits, false, None)
            .or_else(|_| parse_number(&digits.replace(',', ".")))
            .ok();
        if number.is_some() && plain_number(digits, true, None).is_err() {
            self.doubts[usize::from(digits.contains('.'))].get_or_insert_with(|| digits.to_owned());
        }
        self.has_figures |= number.is_some();
        self.has_words |= number.is_none() || !unit.is_empty();
        self.has_decimal_commas |=
            number.is_some() && digits.matches(',').count() == 1 && !digits.contains('.');
        self.largest =
            self.largest.into_iter().chain(number.filter(|_| unit.is_empty())).reduce(f64::max);
    }

    /// Its unit is chosen here, once for all its values.
    pub(super) fn choose(&mut self, meaning: Meaning) {
        let (stem, unit) = parts_of(&self.name);
        // The Topology Zoo's LinkSpeedRaw.
        let named = unit
            .and_then(|it| meaning.unit_called(&it))
            .or((stem == "speedraw" && meaning == Meaning::Bandwidth).then_some("b/s"));
        let assumed = match meaning {
            // Only the user makes a delay of these.
            Meaning::Delay if stem.contains("km") || stem.contains("distance") => "km of fibre",
            Meaning::Delay if stem.contains("rtt") => "ms there and back",
            Meaning::Delay => "ms",
            Meaning::Bandwidth if self.largest > Some(MOST_MEGABITS) => "b/s",
            Meaning::Bandwidth => "Mb/s",
            _ => "",
        };
        (self.meaning, self.unit, self.guess) = (
            meaning,
            named.filter(|&it| !(it == "ms" && assumed.starts_with("ms "))).unwrap_or(assumed),
            None,
        );
        self.is_unit_assumed = named.is_none() && !assumed.is_empty();
    }

    pub fn choose_unit(&mut self, unit: &'static str) {
        (self.unit, self.is_unit_assumed) = (unit, false);
    }

    pub(super) fn assume(&mut self, meaning: Meaning, why: &'static str) {
        self.choose(meaning);
        self.guess = Some(why);
    }

    /// A value that could be read in two ways.
    pub fn doubtful(&self) -> Option<&str> {
        self.doubts[..=usize::from(self.has_decimal_commas)].iter().find_map(|it| it.as_deref())
    }

    pub fn is_figure(&self) -> bool {
        matches!(self.meaning, Meaning::Cost | Meaning::Delay | Meaning::Bandwidth)
    }

    /// Whether any of its values depends on its unit.
    pub fn needs_unit(&self) -> bool {
        self.largest.is_some() && !self.unit.is_empty()
    }

    /// A value's number and unit. `None` if it is left empty.
    pub(super) fn read<'a>(&self, value: &'a str) -> Result<Option<(f64, &'a str)>, String> {
        if NOTHING.iter().any(|it| it.eq_ignore_ascii_case(value)) {
            return Ok(None);
        }
        let (digits, unit) = split_unit(value);
        if digits.is_empty() || (self.meaning == Meaning::Cost && !unit.is_empty()) {
            return parse_number(value).map(|number| Some((number, "")));
        }
        let unit = if unit.is_empty() {
            self.unit
        } else {
            self.meaning.unit_called(unit).filter(|_| !unit.ends_with('B')).unwrap_or(unit)
        };
        Ok(Some((plain_number(digits, self.has_decimal_commas, self.has_thousands)?, unit)))
    }

    /// How it was read, if it is a link's figure.
    pub(super) fn note(&self) -> Option<String> {
        let unit = match (self.needs_unit(), self.is_unit_assumed) {
            (true, true) => format!(". It gives no unit, so {} was assumed", self.unit),
            (true, false) => format!(", in {}", self.unit),
            (false, _) => String::new(),
        };
        let why = self.guess.map(|why| format!(", as {why}")).unwrap_or_default();
        self.is_figure().then(|| {
            format!("“{}” was taken for the {}{why}{unit}.", brief(&self.name), self.meaning.name())
        })
    }
}

/// With a decimal comma or marks between thousands, if it can be read in only one way.
fn plain_number(
    digits: &str,
    has_decimal_commas: bool,
    has_thousands: Option<bool>,
) -> Result<f64, String> {
    let text = digits.replace([' ', '\u{a0}', '\u{202f}', '\'', '’'], "");
    let is_grouped = |whole: &str, mark: char| {
        let mut groups = whole.split(mark);
        groups.next().is_some_and(|it| (1..=3).contains(&it.len()) && !it.starts_with('0'))
            && groups.all(|it| it.len() == 3 && it.bytes().all(|digit| digit.is_ascii_digit()))
    };
    let Some(last) = text.rfind([',', '.']) else {
        return parse_number(
            if is_grouped(&digits.replace(['\u{a0}', '\u{202f}', '\'', '’'], " "), ' ') {
                &text
            } else {
                digits
            },
        );
    };
    let (whole, part) = (&text[..last], &text[last + 1..]);
    let (mark, other) = if text[last..].starts_with(',') { (',', '.') } else { ('.', ',') };
    match () {
        () if whole.contains(mark) && is_grouped(&text, mark) => {
            parse_number(&text.replace(mark, ""))
        }
        () if whole.contains(other) && is_grouped(whole, other) => {
            parse_number(&format!("{}.{part}", whole.replace(other, "")))
        }
        () if is_grouped(&text, mark) && (mark == ',' || has_decimal_commas) => match has_thousands
        {
            Some(true) => parse_number(&format!("{whole}{part}")),
            Some(false) => parse_number(&format!("{whole}.{part}")),
            None => Err(format!(
                "“{digits}” could mean {whole}.{part} or {whole}{part}: say which in the page, or write {whole}.{part}0 or {whole}{part}"
            )),
        },
        () => parse_number(&format!("{whole}.{part}")).or_else(|_| parse_number(digits)),
    }
}

/// A table with a decimal comma anywhere may have points between its thousands.
pub(super) fn share_decimal_mark(columns: &mut [Column]) {
    let has_commas = columns.iter().any(|it| it.has_decimal_commas);
    columns.iter_mut().for_each(|it| it.has_decimal_commas = has_commas);
}

/// Gives each of these meanings to the column whose name says it best, if any does.
pub(super) fn go_by_names(columns: &mut [Column], meanings: &[Meaning]) {
    for &meaning in meanings {
        let free =
            columns.iter_mut().filter(|it| it.meaning == Meaning::LeftOut && !it.sample.is_empty());
        let ranked = free.filter_map(|column| Some((meaning.rank_of(&column.name)?, column)));
        ranked.min_by_key(|it| it.0).into_iter().for_each(|(_, column)| column.choose(meaning));
    }
}

pub(super) fn of_graph(graph: &Graph, reader: Reader) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for (name, value) in graph.edges.iter().flat_map(|edge| edge.attributes.iter()) {
        let place = columns
            .iter()
            .position(|it| it.name.eq_ignore_ascii_case(name))
            .unwrap_or(columns.len());
        columns.extend(
            (place == columns.len() && place < MAX_ATTRIBUTES)
                .then(|| Column::new(name.to_owned())),
        );
        columns.get_mut(place).into_iter().for_each(|column| column.add(value));
    }
    go_by_names(&mut columns, &Meaning::ALL[2..5]);
    let is_named = |column: &Column, name: &str| column.name.eq_ignore_ascii_case(name);
    // The Topology Zoo's LinkSpeed has its unit in another attribute, edge by edge.
    if columns.iter().any(|it| is_named(it, "LinkSpeedUnits") || is_named(it, "LinkNote")) {
        columns
            .iter_mut()
            .filter(|it| is_named(it, "LinkSpeed"))
            .for_each(|it| it.choose(Meaning::LeftOut));
    }
    let stand_ins = [
        ("value", "GML files keep a weight there"),
        ("label", "its labels are all numbers"),
        ("xlabel", "its labels are all numbers"),
    ];
    for (name, why) in &stand_ins[usize::from(reader != Reader::Gml)..] {
        if columns.iter().all(|it| it.meaning != Meaning::Cost) {
            let found =
                columns.iter_mut().find(|it| is_named(it, name) && it.has_figures && !it.has_words);
            found.into_iter().for_each(|column| column.assume(Meaning::Cost, why));
        }
    }
    columns
}
