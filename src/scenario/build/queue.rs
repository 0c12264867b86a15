//! From a lone station or a network of queues to the one model that runs both.

use super::ScenarioModel;
use crate::kernel::{Error, Simulation};
use crate::models::distribution::Distribution;
use crate::models::queueing::{
    Event, EventKind, Order, Plan, Queues, Route, Rule, SourcePlan, StationPlan, Times,
};
use crate::scenario::queues::{SourceSpec, StationSpec, To, WhenFull};
use crate::scenario::units::Seconds;
use crate::scenario::{QueueSpec, QueuesSpec, Scenario, TimesSpec};

impl Scenario {
    pub fn build_queue(&self, spec: &QueueSpec) -> Result<Simulation<Queues>, Error> {
        let times = |spec: &TimesSpec| match spec {
            TimesSpec::Exponential(mean) => {
                Times::Random(Distribution::Exponential { mean: mean.value() })
            }
            TimesSpec::Fixed(time) => Times::Fixed(time.value()),
            TimesSpec::Listed(times) => Times::Listed(times.iter().map(Seconds::value).collect()),
        };
        let source = SourcePlan {
            id: "the source".to_owned(),
            gaps: times(&spec.arrivals),
            batch: Times::Fixed(1.0),
            limit: spec.customer_count(),
            priority: 0,
            route: Route::To(0),
        };
        let station = StationPlan {
            id: "the station".to_owned(),
            servers: spec.servers as usize,
            capacity: spec.capacity.map_or(usize::MAX, |most| most as usize),
            blocks: false,
            order: Order::Fifo,
            service: times(&spec.service),
            patience: None,
            present: 0,
            route: Route::Exit,
        };
        self.simulation_of_plan(Plan::new(
            vec![source],
            vec![station],
            ("Customer".to_owned(), "s"),
            true,
        ))
    }

    pub fn build_queues(&self, spec: &QueuesSpec) -> Result<Simulation<Queues>, Error> {
        let source = |it: &SourceSpec| SourcePlan {
            id: it.id.clone(),
            gaps: it.gaps.times().clone(),
            batch: it.batch.times().clone(),
            limit: it.count(),
            priority: it.priority,
            route: route(spec, &it.to, it.choose),
        };
        let station = |it: &StationSpec| StationPlan {
            id: it.id.clone(),
            servers: it.servers.most(),
            capacity: it.capacity.most(),
            blocks: it.when_full == WhenFull::Wait,
            order: it.order,
            service: it.service.times().clone(),
            patience: it.patience.as_ref().map(|patience| patience.times().clone()),
            present: it.present,
            route: route(spec, &it.to, it.choose),
        };
        let mut letters =
            Some(spec.customer.trim()).filter(|it| !it.is_empty()).unwrap_or("customer").chars();
        let noun = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let (sources, stations) =
            (spec.sources.iter().map(source), spec.stations.iter().map(station));
        self.simulation_of_plan(Plan::new(
            sources.collect(),
            stations.collect(),
            (noun, spec.clock_unit().name),
            false,
        ))
    }

    fn simulation_of_plan(&self, plan: Plan) -> Result<Simulation<Queues>, Error> {
        let (present, end) = (
            plan.stations.iter().map(|it| it.present as usize).sum(),
            self.duration().map(|end| self.time_of(end)),
        );
        self.simulation_of(Queues::new(plan, self.seed), present, |queues, scheduler| {
            queues.start(end, scheduler)
        })
    }
}

/// Shares go in the order of the stations, since the fields of a JSON object have none.
fn route(spec: &QueuesSpec, to: &To, choose: Option<Rule>) -> Route {
    let index = |id: &String| spec.station_index(id).unwrap_or(0) as u32;
    match to {
        To::Exit => Route::Exit,
        To::One(id) => Route::To(index(id)),
        To::ByRule(ids) => {
            Route::ByRule(choose.unwrap_or_default(), ids.iter().map(index).collect())
        }
        To::ByChance(shares) => {
            let mut shares: Vec<(u32, f64)> = shares
                .iter()
                .map(|(id, &share)| (index(id), share))
                .filter(|it| it.1 > 0.0)
                .collect();
            shares.sort_by_key(|it| it.0);
            Route::ByChance(shares)
        }
    }
}

impl ScenarioModel for Queues {
    fn own_event(&mut self, label: &str) -> Event {
        Queues::own_event(self, label)
    }

    fn is_own(event: &Event) -> bool {
        matches!(event.kind, EventKind::Own(_))
    }
}
