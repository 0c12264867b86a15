//! The editor's operations. It numbers the sources and then the stations, as its *nodes*.

use super::{QueuesSpec, SourceSpec, StationSpec, To, alone, unlimited};
use crate::models::queueing::Rule;
use crate::scenario::units::Seconds;
use crate::scenario::{Draws, QueueSpec, TimesSpec};

type Place = (Option<f64>, Option<f64>);

impl SourceSpec {
    pub fn new(id: &str, gaps: Draws, to: To) -> SourceSpec {
        SourceSpec {
            id: id.to_owned(),
            gaps,
            limit: None,
            batch: alone(),
            priority: 0,
            to,
            choose: None,
            x: None,
            y: None,
        }
    }
}

impl StationSpec {
    pub fn new(id: &str, service: Draws) -> StationSpec {
        let (servers, when_full, order, patience, present, to, choose, x, y) = Default::default();
        StationSpec {
            id: id.to_owned(),
            servers,
            service,
            capacity: unlimited(),
            when_full,
            order,
            patience,
            present,
            to,
            choose,
            x,
            y,
        }
    }
}

impl QueuesSpec {
    pub fn node_count(&self) -> usize {
        self.sources.len() + self.stations.len()
    }

    /// Its id, its route with its rule, and where it has been put.
    pub fn node(&self, node: usize) -> (&str, &To, Option<Rule>, Place) {
        if let Some(it) = self.sources.get(node) {
            return (&it.id, &it.to, it.choose, (it.x, it.y));
        }
        let it = &self.stations[node - self.sources.len()];
        (&it.id, &it.to, it.choose, (it.x, it.y))
    }

    pub fn route_mut(&mut self, node: usize) -> (&mut To, &mut Option<Rule>) {
        let sources = self.sources.len();
        if let Some(it) = self.sources.get_mut(node) {
            return (&mut it.to, &mut it.choose);
        }
        let it = &mut self.stations[node - sources];
        (&mut it.to, &mut it.choose)
    }

    /// The others are fixed where they are, or they would be laid out anew.
    pub fn put(&mut self, node: usize, (x, y): (f64, f64)) {
        self.fix_places();
        let place = (Some(x.round()), Some(y.round()));
        match node.checked_sub(self.sources.len()) {
            None => (self.sources[node].x, self.sources[node].y) = place,
            Some(station) => (self.stations[station].x, self.stations[station].y) = place,
        }
    }

    fn fix_places(&mut self) {
        let mut places = self.places().into_iter().map(|(x, y)| (Some(x), Some(y)));
        self.sources.iter_mut().zip(&mut places).for_each(|(it, place)| (it.x, it.y) = place);
        self.stations.iter_mut().zip(places).for_each(|(it, place)| (it.x, it.y) = place);
    }

    pub fn add_node(&mut self, is_source: bool, (x, y): (f64, f64)) {
        self.fix_places();
        let name =
            |number: usize| format!("{} {number}", if is_source { "Source" } else { "Station" });
        let is_free = |id: &String| (0..self.node_count()).all(|node| self.node(node).0 != id);
        let (id, x, y) =
            ((1..).map(name).find(is_free).unwrap_or_default(), Some(x.round()), Some(y.round()));
        if is_source {
            self.sources.push(SourceSpec {
                x,
                y,
                ..SourceSpec::new(&id, Draws::exponential(4.0), To::Exit)
            });
        } else {
            self.stations.push(StationSpec {
                x,
                y,
                ..StationSpec::new(&id, Draws::exponential(3.0))
            });
        }
    }

    pub fn rename(&mut self, node: usize, name: &str) {
        let (old, name) = (self.node(node).0.to_owned(), name.trim().to_owned());
        let renamed = |id: String| if id == old { name.clone() } else { id };
        for other in 0..self.node_count() {
            let to = self.route_mut(other).0;
            *to = match std::mem::take(to) {
                To::Exit => To::Exit,
                To::One(id) => To::One(renamed(id)),
                To::ByChance(shares) => To::ByChance(
                    shares.into_iter().map(|(id, share)| (renamed(id), share)).collect(),
                ),
                To::ByRule(ids) => To::ByRule(ids.into_iter().map(renamed).collect()),
            };
        }
        match node.checked_sub(self.sources.len()) {
            None => self.sources[node].id = name,
            Some(station) => self.stations[station].id = name,
        }
    }

    pub fn remove_node(&mut self, id: &str) {
        self.fix_places();
        (0..self.node_count()).for_each(|node| self.remove_route(node, id));
        self.sources.retain(|it| it.id != id);
        self.stations.retain(|it| it.id != id);
    }

    /// A further route takes what went to the exit, or else an equal share. One that leads back
    /// from where all used to leave takes only some, or nobody would get out.
    pub fn add_route(&mut self, node: usize, id: &str) {
        self.fix_places();
        let is_back = self
            .station_index(id)
            .is_some_and(|to| self.reached_from(vec![self.sources.len() + to])[node]);
        let is_open = !self.sources.is_empty();
        let to = self.route_mut(node).0;
        let (rest, ids) =
            (to.exit_share(), to.ids().into_iter().map(str::to_owned).collect::<Vec<_>>());
        match to {
            _ if ids.iter().any(|it| it == id) => {}
            To::Exit if is_back && is_open => *to = To::ByChance([(id.to_owned(), 0.1)].into()),
            To::Exit => *to = To::One(id.to_owned()),
            To::ByRule(ids) => ids.push(id.to_owned()),
            To::ByChance(shares) if rest > 0.0 => drop(shares.insert(id.to_owned(), tidy(rest))),
            To::One(_) | To::ByChance(_) => *to = To::evenly([ids, vec![id.to_owned()]].concat()),
        }
    }

    /// Those who took it by chance go to the exit.
    pub fn remove_route(&mut self, node: usize, id: &str) {
        let (to, choose) = self.route_mut(node);
        match to {
            To::ByChance(shares) => drop(shares.remove(id)),
            To::ByRule(ids) => ids.retain(|it| it != id),
            To::One(only) if only == id => *to = To::Exit,
            To::One(_) | To::Exit => {}
        }
        if to.ids().is_empty() {
            (*to, *choose) = (To::Exit, None);
        }
    }

    /// The others give way, in proportion, if they would add up to more than 1.
    pub fn set_share(&mut self, node: usize, id: &str, share: f64) {
        let (to, choose) = self.route_mut(node);
        let mut shares =
            if let To::ByChance(shares) = to { std::mem::take(shares) } else { Default::default() };
        shares.remove(id);
        let (others, room) = (shares.values().sum::<f64>(), (1.0 - share).max(0.0));
        if others > room {
            shares.values_mut().for_each(|it| *it = tidy(*it * room / others));
        }
        shares.insert(id.to_owned(), share);
        (*to, *choose) = (To::ByChance(shares), None);
    }

    /// A lone station, to build on. Its random numbers will be others.
    pub fn of_lone_station(queue: &QueueSpec) -> QueuesSpec {
        let format = crate::scenario::Spec::time_format(queue);
        let (unit, size) = if format.unit_seconds < 1e-3 {
            ("ms", 1e-3)
        } else {
            (format.unit, format.unit_seconds)
        };
        let number = |time: &Seconds| crate::scenario::units::as_typed(time.value() / size);
        let draws = |times: &TimesSpec| match times {
            TimesSpec::Exponential(mean) => Draws::exponential(number(mean)),
            TimesSpec::Fixed(time) => Draws::fixed(number(time)),
            TimesSpec::Listed(all) => {
                let listed: Vec<String> = all.iter().map(|time| number(time).to_string()).collect();
                format!("listed({})", listed.join(", "))
                    .parse()
                    .unwrap_or(Draws::fixed(times.mean() / size))
            }
        };
        let limit = Some(queue.customer_count()).filter(|&count| count < u64::MAX);
        let (servers, capacity) =
            (super::Servers(Some(queue.servers)), super::Servers(queue.capacity));
        QueuesSpec {
            unit: Some(unit.to_owned()),
            duration: queue.duration.as_ref().map(|end| Seconds::of(number(end), "")),
            customer: String::new(),
            sources: vec![SourceSpec {
                limit,
                ..SourceSpec::new("Door", draws(&queue.arrivals), To::One("Station".to_owned()))
            }],
            stations: vec![StationSpec {
                servers,
                capacity,
                ..StationSpec::new("Station", draws(&queue.service))
            }],
        }
    }
}

impl To {
    /// In hundredths. The first station gets any that are left over.
    pub fn evenly(ids: Vec<String>) -> To {
        let (each, over) = (100 / ids.len().max(1), 100 % ids.len().max(1));
        let share = |place: usize| (each + usize::from(place < over)) as f64 / 100.0;
        To::ByChance(ids.into_iter().enumerate().map(|(place, id)| (id, share(place))).collect())
    }
}

/// Without the noise of binary sums.
fn tidy(share: f64) -> f64 {
    (share * 1e12).round() / 1e12
}
