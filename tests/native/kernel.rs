use crate::event_sets::Log;
use crate::support::time;
use tickscope::kernel::{Entry, Model, Outcome, Scheduled, Scheduler, Simulation, Stop};

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
enum Event {
    Spawn(f64),
    Visit,
    Demolish,
    Halt,
}

#[derive(Clone, Default)]
struct House {
    is_gone: bool,
    visits: Vec<f64>,
}

impl Model for House {
    type Event = Event;
    type Note = &'static str;

    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        match event {
            Event::Spawn(delay) => _ = scheduler.after(delay, Event::Visit)?,
            Event::Visit => self.visits.push(scheduler.now().seconds()),
            Event::Demolish => self.is_gone = true,
            Event::Halt => scheduler.halt(),
        }
        scheduler.note(|| "handled");
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        format!("{event:?}")
    }

    fn kind(&self, event: &Event) -> u32 {
        u32::from(*event == Event::Visit)
    }

    fn is_stale(&self, event: &Event) -> bool {
        self.is_gone && *event == Event::Visit
    }
}

fn house(events: &[(f64, Event)]) -> Simulation<House> {
    let mut simulation = Simulation::new(House::default());
    simulation.watch(true);
    simulation
        .act(|_, scheduler| {
            events.iter().try_for_each(|&(time, event)| scheduler.at(time, event).map(drop))
        })
        .unwrap();
    simulation
}

#[test]
fn handles_answer_whether_when_and_which_first() {
    let mut simulation = Simulation::new(Log::default());
    let [late, plain, urgent] = [(2.0, -9), (1.0, 0), (1.0, -1)]
        .map(|(time, priority)| simulation.act(|_, s| s.schedule(time, priority, 0)).unwrap());
    let scheduler = simulation.scheduler();
    assert_eq!(scheduler.time_of(late), Some(time(2.0)));
    assert_eq!(
        [scheduler.precedes(urgent, plain), scheduler.precedes(late, plain)],
        [Some(true), Some(false)]
    );
    simulation.step().unwrap();
    let scheduler = simulation.scheduler();
    assert_eq!([scheduler.is_scheduled(urgent), scheduler.is_scheduled(plain)], [false, true]);
    assert_eq!((scheduler.time_of(urgent), scheduler.precedes(urgent, late)), (None, None));
}

#[test]
fn an_event_knows_its_cause_and_survives_serialisation() {
    let mut simulation = house(&[(1.0, Event::Spawn(0.5))]);
    simulation.step().unwrap();
    let text = serde_json::to_string(&simulation.scheduler().peek().unwrap()).unwrap();
    let back: Scheduled<Event> = serde_json::from_str(&text).unwrap();
    assert_eq!((back.id, back.time, back.cause, back.event), (2, time(1.5), Some(1), Event::Visit));
}

#[test]
fn a_stale_event_is_discarded_in_sight_and_counts_for_nothing() {
    let mut simulation = house(&[(1.0, Event::Demolish), (2.0, Event::Visit), (3.0, Event::Halt)]);
    simulation.step().unwrap();
    assert_eq!(simulation.scheduler().pending(), 2);
    simulation.drain_journal().for_each(drop);
    simulation.step().unwrap();
    let journal: Vec<_> = simulation.drain_journal().collect();
    assert!(
        matches!(&journal[..], [Entry::Discarded(stale), Entry::Dispatched(_), Entry::Note("handled")] if stale.id == 2)
    );

    let mut without = house(&[(1.0, Event::Demolish), (3.0, Event::Halt)]);
    without.run().unwrap();
    assert_eq!((simulation.dispatched(), simulation.fingerprint()), (2, without.fingerprint()));
}

#[test]
fn the_fingerprint_tells_times_and_kinds_apart() {
    let of = |events: &[(f64, Event)]| {
        let mut simulation = house(events);
        simulation.run().unwrap();
        simulation.fingerprint()
    };
    assert_ne!(of(&[(0.3, Event::Visit)]), of(&[(0.1 + 0.2, Event::Visit)]));
    assert_ne!(of(&[(1.0, Event::Visit)]), of(&[(1.0, Event::Halt)]));
}

#[test]
fn halting_spares_tied_events_until_resumed() {
    let mut simulation = house(&[(1.0, Event::Halt), (1.0, Event::Visit)]);
    assert_eq!(simulation.run_until(time(5.0)), Ok(Stop::Halted));
    assert_eq!((simulation.now(), simulation.model().visits.len()), (time(1.0), 0));
    simulation.resume();
    assert_eq!(simulation.run(), Ok(Stop::Empty));
    assert_eq!(simulation.model().visits, [1.0]);
}

#[test]
fn a_handler_that_schedules_into_the_past_stops_the_run() {
    let error = house(&[(1.0, Event::Spawn(-0.5))]).run().unwrap_err();
    assert_eq!(
        error.to_string(),
        "cannot schedule “Visit”: its time, 0.5 s, is in the past: the clock reads 1 s"
    );
}

#[test]
fn an_unwatched_run_keeps_no_journal() {
    let mut simulation = house(&[(1.0, Event::Spawn(1.0))]);
    simulation.watch(false);
    simulation.run().unwrap();
    assert_eq!((simulation.dispatched(), simulation.drain_journal().count()), (2, 0));
}
