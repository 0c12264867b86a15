//! A library user's program, written against the first release. It uses every public item.

use tickscope::kernel::{
    CalendarPolicy, Entry, Error, Handle, MAX_PENDING, Model, Outcome, Refusal, Refused, Scheduled,
    Scheduler, SetKind, Simulation, Stop, Stream, Time,
};

const FINGERPRINT: u64 = 0xe311_ba16_c9fd_3f7a;
const DRAWS: (f64, f64, usize) = (0.4095377850308687, 3.2383879624082534, 868);

#[derive(Clone, Default)]
struct Letters(String);

impl Model for Letters {
    type Event = char;
    type Note = usize;

    fn handle(&mut self, letter: char, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        self.0.push(letter);
        scheduler.note(|| self.0.len());
        match letter {
            'a' => drop(scheduler.after(0.5, 'b')?),
            '!' => scheduler.halt(),
            _ => {}
        }
        Ok(())
    }

    fn describe(&self, letter: &char) -> String {
        format!("Letter {letter}")
    }

    fn kind(&self, letter: &char) -> u32 {
        u32::from(*letter)
    }

    fn target(&self, _: &char) -> Option<u32> {
        Some(7)
    }

    fn is_stale(&self, letter: &char) -> bool {
        *letter == '?'
    }
}

fn fill(_: &mut Letters, scheduler: &mut Scheduler<Letters>) -> Result<Handle, Refused<char>> {
    let (first, moved) = (scheduler.at(1.0, 'a')?, scheduler.at(0.5, 'd')?);
    let moved = scheduler.reschedule(moved, 3.0, 1)?.unwrap();
    let cancelled = scheduler.schedule(3.0, -1, 'x')?;
    assert_eq!(scheduler.precedes(cancelled, moved), Some(true));
    assert_eq!(scheduler.cancel(cancelled), Some('x'));
    assert!(!scheduler.is_scheduled(cancelled) && scheduler.pending() < MAX_PENDING);
    for (time, letter) in [(2.0, '?'), (3.0, 'c'), (4.0, '!'), (5.0, 'e')] {
        scheduler.at(time, letter)?;
    }
    let refused = scheduler.at(f64::INFINITY, 'y').unwrap_err();
    assert_eq!((refused.event(), refused.reason()), (&'y', Refusal::NotFinite(f64::INFINITY)));
    Ok(first)
}

fn run_on(set: SetKind) -> Result<u64, Error> {
    let mut simulation = Simulation::new(Letters::default());
    simulation.use_set(set);
    let first = simulation.act(fill)?;
    let scheduler = simulation.scheduler();
    let Scheduled { id, time, priority, cause, event, .. } = scheduler.peek().unwrap();
    assert_eq!((id, time.seconds(), priority, cause, event), (first.id(), 1.0, 0, None, &'a'));
    assert_eq!(scheduler.get(first).map(|it| it.time), scheduler.time_of(first));
    assert_eq!((scheduler.handles().count(), scheduler.now()), (6, Time::ZERO));

    simulation.watch(true);
    assert_eq!(simulation.step()?, Stop::Counted);
    assert_eq!(simulation.run_until(Time::new(2.5).unwrap())?, Stop::Reached);
    let line = |entry: Entry<char, usize>| match entry {
        Entry::Dispatched(it) | Entry::Cancelled(it) => it.event.to_string(),
        Entry::Scheduled(it) => format!("+{}", it.event),
        Entry::Discarded(it) => format!("-{}", it.event),
        Entry::Note(count) => format!("{count}"),
        _ => String::new(),
    };
    let journal: Vec<String> = simulation.drain_journal().map(line).collect();
    assert_eq!(journal, ["a", "1", "+b", "b", "2", "-?"]);

    let Error { event, reason, .. } = simulation.act(|_, it| it.at(1.0, 'z')).unwrap_err();
    assert_eq!(
        (&*event, reason),
        ("Letter z", Refusal::InThePast { time: 1.0, now: simulation.now() })
    );
    assert!(simulation.run()? == Stop::Halted && simulation.is_halted());
    simulation.resume();
    assert_eq!(simulation.dispatch(9, Time::MAX)?, Stop::Empty);
    assert_eq!((&*simulation.model().0, simulation.dispatched()), ("abcd!e", 6));
    assert!(simulation.comparisons() > 0);
    Ok(simulation.fingerprint())
}

#[test]
fn a_program_written_against_the_first_release_still_works() {
    for set in [
        SetKind::List,
        SetKind::Heap,
        SetKind::default(),
        SetKind::calendar(CalendarPolicy::Brown),
        SetKind::calendar(CalendarPolicy::SelfTuning),
        SetKind::Calendar { policy: CalendarPolicy::Fixed, buckets: 3, width: 0.25 },
    ] {
        assert_eq!(run_on(set), Ok(FINGERPRINT));
    }
    let mut stream = Stream::new(1, 2);
    assert_eq!((stream.uniform(), stream.exponential(2.0), stream.below(1000)), DRAWS);
}
