//! What the events do: how customers come, wait, are served, and move on.

use super::line::Ticket;
use super::times::Sampler;
use super::{
    Customer, Event, EventKind, Fate, Note, Origin, Plan, Purpose, Queues, Route, Rule, Times, Way,
};
use crate::kernel::{Outcome, Scheduler};

type Events = Scheduler<Queues>;

/// After departures, so that one whose turn comes at the last moment is served.
const GIVING_UP_PRIORITY: i16 = 1;

#[inline(always)]
fn draw(
    sampler: &mut Sampler,
    times: &Times,
    purpose: Purpose,
    place: u32,
    events: &mut Events,
) -> f64 {
    let (value, uniform) = sampler.draw(times);
    if let Some(uniform) = uniform {
        events.note(|| Note::Drew { purpose, place, uniform, value });
    }
    value
}

impl Queues {
    #[inline(always)]
    pub(super) fn schedule_arrival(
        &mut self,
        plan: &Plan,
        source: u32,
        events: &mut Events,
    ) -> Outcome<Self> {
        let (own, planned) = (&mut self.sources[source as usize], &plan.sources[source as usize]);
        if own.arrived < planned.limit {
            let gap = draw(&mut own.gaps, &planned.gaps, Purpose::Gap, source, events);
            let (time, moment) = self.clock.after(gap, planned.gaps.is_typed());
            let is_known = plan.sources.len() == 1 && matches!(planned.batch, Times::Fixed(1.0));
            let kind = EventKind::Arrive {
                source,
                customer: if is_known { self.customers + 1 } else { 0 },
            };
            events.schedule_inline(time, plan.arrival_priority(), Event { kind, moment })?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn arrive(
        &mut self,
        plan: &Plan,
        source: u32,
        events: &mut Events,
    ) -> Outcome<Self> {
        let (own, planned) = (&mut self.sources[source as usize], &plan.sources[source as usize]);
        let batch = draw(&mut own.batch, &planned.batch, Purpose::Batch, source, events);
        let batch = ((batch + 0.5) as u64).min(planned.limit - own.arrived).min(super::MAX_BATCH);
        (own.arrived, self.arrived) = (own.arrived + batch, self.arrived + batch);
        for _ in 0..batch {
            let (customer, origin) =
                (self.new_customer(Some(source as u16), planned.priority), Origin::Source(source));
            events.note(|| Note::Arrived { customer: customer.number, source });
            let to = self.choose(plan, origin, &planned.route, customer.number, events);
            if let Some(ticket) =
                self.block(plan, origin, &planned.route, to, customer.number, events)
            {
                self.sources[source as usize].outside.insert(ticket, customer);
                self.waiting += 1;
            } else {
                self.sources[source as usize].gone_on.0 += 1;
                self.send(plan, to, customer, events)?;
            }
        }
        self.schedule_arrival(plan, source, events)
    }

    #[inline(always)]
    pub(super) fn finish_service(
        &mut self,
        plan: &Plan,
        station: u32,
        server: u32,
        events: &mut Events,
    ) -> Outcome<Self> {
        let (own, origin) = (&mut self.stations[station as usize], Origin::Server(station, server));
        let (Some(customer), route) =
            (own.servers[server as usize].customer, &plan.stations[station as usize].route)
        else {
            return Ok(());
        };
        own.measure_until(self.clock.now());
        own.served += 1;
        events.note(|| Note::Finished { customer: customer.number, station, server });
        let to = self.choose(plan, origin, route, customer.number, events);
        if let Some(ticket) = self.block(plan, origin, route, to, customer.number, events) {
            let own = &mut self.stations[station as usize];
            (own.servers[server as usize].ticket, own.blocked) = (ticket, own.blocked + 1);
            return Ok(());
        }
        self.release(plan, station, server, events)?;
        self.send(plan, to, customer, events)
    }

    pub(super) fn give_up(&mut self, station: u32, ticket: Ticket, events: &mut Events) {
        let (own, now) = (&mut self.stations[station as usize], self.clock.now());
        let Some(customer) = own.line.remove(ticket) else { return };
        own.measure_until(now);
        own.set_waiting(own.waiting - 1, now);
        (own.gave_up, self.waiting, self.present) =
            (own.gave_up + 1, self.waiting - 1, self.present - 1);
        self.lost = (self.lost.0 + 1, self.lost.1 + now - customer.born);
        self.ledger.update(&customer, |row| row.ended = Some((now, Fate::GaveUp)));
        events.note(|| Note::GaveUp {
            customer: customer.number,
            station,
            waited: now - customer.arrived,
        });
        self.freed.push_back(station);
    }

    /// Lets blocked customers in where there is now room. Each frees a place in its turn.
    pub(super) fn unblock(&mut self, plan: &Plan, events: &mut Events) -> Outcome<Self> {
        while let Some(station) = self.freed.pop_front() {
            while self.stations[station as usize].present()
                < plan.stations[station as usize].capacity
                && let Some((ticket, origin)) = self.stations[station as usize].blocking.pop_front()
            {
                let Some(customer) = self.take_blocked(ticket, origin) else { continue };
                events.note(|| Note::Unblocked { customer: customer.number, station });
                self.enter(plan, station, customer, events)?;
                match origin {
                    Origin::Server(station, server) => {
                        self.release(plan, station, server, events)?
                    }
                    Origin::Source(_) => self.ledger.backdate_latest(customer.born),
                }
            }
        }
        Ok(())
    }

    pub(super) fn is_blocked(&self, ticket: u64, origin: Origin) -> bool {
        match origin {
            Origin::Source(source) => self.sources[source as usize].outside.contains_key(&ticket),
            Origin::Server(station, server) => {
                self.stations[station as usize].servers[server as usize].ticket == ticket
            }
        }
    }

    /// `None` if it has gone on to another station.
    fn take_blocked(&mut self, ticket: u64, origin: Origin) -> Option<Customer> {
        let now = self.is_blocked(ticket, origin).then_some(self.clock.now())?;
        match origin {
            Origin::Source(source) => {
                let own = &mut self.sources[source as usize];
                let customer = own.outside.remove(&ticket)?;
                (own.gone_on, self.waiting) =
                    ((own.gone_on.0 + 1, own.gone_on.1 + now - customer.born), self.waiting - 1);
                Some(customer)
            }
            Origin::Server(station, server) => {
                let own = &mut self.stations[station as usize];
                own.measure_until(now);
                (own.servers[server as usize].ticket, own.blocked) = (0, own.blocked - 1);
                own.servers[server as usize].customer
            }
        }
    }

    /// One who comes back to its own station takes the place that it frees.
    #[inline(always)]
    fn is_full_for(&self, plan: &Plan, origin: Origin, station: u32) -> bool {
        self.stations[station as usize].present() >= plan.stations[station as usize].capacity
            && !matches!(origin, Origin::Server(own, _) if own == station)
    }

    /// `None` is the exit.
    #[inline(always)]
    fn choose(
        &mut self,
        plan: &Plan,
        origin: Origin,
        route: &Route,
        customer: u64,
        events: &mut Events,
    ) -> Option<u32> {
        let (to, way) = match route {
            Route::Exit => (None, Way::Only),
            Route::To(station) => (Some(*station), Way::Only),
            Route::ByChance(shares) => by_chance(shares, self.chooser(origin).stream.uniform()),
            Route::ByRule(rule, stations) => {
                (self.by_rule(plan, origin, *rule, stations), Way::ByRule(*rule))
            }
        };
        events.note(|| Note::Routed { customer, to, way });
        to
    }

    #[inline(always)]
    fn chooser(&mut self, origin: Origin) -> &mut super::Chooser {
        match origin {
            Origin::Source(source) => &mut self.sources[source as usize].chooser,
            Origin::Server(station, _) => &mut self.stations[station as usize].chooser,
        }
    }

    /// Of equally good stations, the first in the list. A full one is chosen only if all are.
    fn by_rule(
        &mut self,
        plan: &Plan,
        origin: Origin,
        rule: Rule,
        stations: &[u32],
    ) -> Option<u32> {
        if rule == Rule::InTurn {
            let turn = &mut self.chooser(origin).turn;
            *turn = *turn % stations.len() + 1;
            return Some(stations[*turn - 1]);
        }
        let drawback = |&&station: &&u32| {
            let (own, planned) =
                (&self.stations[station as usize], &plan.stations[station as usize]);
            let (is_full, is_busy) =
                (self.is_full_for(plan, origin, station), own.busy >= planned.servers);
            let crowd = if rule == Rule::ShortestQueue { own.busy } else { 0 };
            (
                is_full,
                is_full && !planned.blocks,
                own.waiting,
                is_busy,
                if is_busy { 0 } else { crowd },
            )
        };
        stations.iter().min_by_key(drawback).copied()
    }

    /// If it must wait for room, it is listed at each station that could take it, and gets a ticket.
    #[inline(always)]
    fn block(
        &mut self,
        plan: &Plan,
        origin: Origin,
        route: &Route,
        to: Option<u32>,
        customer: u64,
        events: &mut Events,
    ) -> Option<u64> {
        let station = to.filter(|&it| {
            plan.stations[it as usize].blocks && self.is_full_for(plan, origin, it)
        })?;
        let wanted = match route {
            Route::ByRule(Rule::FirstFree | Rule::ShortestQueue, stations) => stations,
            _ => std::slice::from_ref(&station),
        };
        self.tickets += 1;
        for &station in wanted {
            // Those that have gone elsewhere would otherwise pile up behind a station that never has room.
            while let Some(&(ticket, origin)) = self.stations[station as usize].blocking.front()
                && !self.is_blocked(ticket, origin)
            {
                self.stations[station as usize].blocking.pop_front();
            }
            self.stations[station as usize].blocking.push_back((self.tickets, origin));
        }
        events.note(|| Note::Blocked { customer, origin, station });
        Some(self.tickets)
    }

    #[inline(always)]
    fn send(
        &mut self,
        plan: &Plan,
        to: Option<u32>,
        customer: Customer,
        events: &mut Events,
    ) -> Outcome<Self> {
        let Some(station) = to else {
            let inside = self.clock.now() - customer.born;
            (self.left, self.total_time, self.present) =
                (self.left + 1, self.total_time + inside, self.present - 1);
            if let Some(source) = customer.source {
                let (count, total) = &mut self.sources[usize::from(source)].left;
                (*count, *total) = (*count + 1, *total + inside);
            }
            events.note(|| Note::Left { customer: customer.number, inside });
            return Ok(());
        };
        self.enter(plan, station, customer, events)
    }

    /// Its service time is drawn at once, even if it is turned away, so that each keeps its own
    /// whatever becomes of the others.
    #[inline]
    pub(super) fn enter(
        &mut self,
        plan: &Plan,
        station: u32,
        mut customer: Customer,
        events: &mut Events,
    ) -> Outcome<Self> {
        let (own, planned, now) = (
            &mut self.stations[station as usize],
            &plan.stations[station as usize],
            self.clock.now(),
        );
        own.measure_until(now);
        own.arrived += 1;
        (customer.arrived, customer.patience) = (now, None);
        customer.service =
            draw(&mut own.service, &planned.service, Purpose::Service, station, events);
        customer.visit = self.ledger.open(station, &customer);
        let patience = planned.patience.as_ref().map(|it| {
            (draw(&mut own.patience, it, Purpose::Patience, station, events), it.is_typed())
        });
        if own.present() >= planned.capacity {
            (own.turned_away, self.present) = (own.turned_away + 1, self.present - 1);
            self.lost = (self.lost.0 + 1, self.lost.1 + now - customer.born);
            self.ledger.update(&customer, |row| row.ended = Some((now, Fate::TurnedAway)));
            events.note(|| Note::TurnedAway { customer: customer.number, station });
        } else if own.busy < planned.servers {
            let server = own.take_server();
            self.serve(plan, (station, server), customer, false, events)?;
        } else {
            let (ticket, ahead) = (planned.order.ticket(&customer), own.waiting);
            events.note(|| Note::Joined {
                customer: customer.number,
                station,
                ahead,
                patience: patience.map(|it| it.0),
            });
            if let Some((patience, is_typed)) = patience {
                let (time, moment) = self.clock.after(patience, is_typed);
                let kind = EventKind::GiveUp { station, customer: customer.number, ticket };
                customer.patience =
                    Some(events.schedule(time, GIVING_UP_PRIORITY, Event { kind, moment })?);
            }
            own.line.add(ticket, customer);
            own.set_waiting(ahead + 1, now);
            self.waiting += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn serve(
        &mut self,
        plan: &Plan,
        (station, server): (u32, u32),
        customer: Customer,
        has_waited: bool,
        events: &mut Events,
    ) -> Outcome<Self> {
        let (own, now) = (&mut self.stations[station as usize], self.clock.now());
        let Customer { number, arrived, service, .. } = customer;
        (own.started, own.total_wait) = (own.started + 1, own.total_wait + (now - arrived));
        own.servers[server as usize].customer = Some(customer);
        self.ledger.update(&customer, |row| row.started = Some(now));
        events.note(|| Note::Started {
            customer: number,
            station,
            server,
            waited: has_waited.then_some(now - arrived),
            service,
        });
        let (time, moment) =
            self.clock.after(service, plan.stations[station as usize].service.is_typed());
        let kind = EventKind::Depart { station, server, customer: number };
        events
            .schedule_inline(time, plan.priorities[station as usize], Event { kind, moment })
            .map(drop)
    }

    /// The server's customer goes, and the next in line takes its place.
    #[inline(always)]
    fn release(
        &mut self,
        plan: &Plan,
        station: u32,
        server: u32,
        events: &mut Events,
    ) -> Outcome<Self> {
        let (own, now) = (&mut self.stations[station as usize], self.clock.now());
        if let Some(gone) = own.servers[server as usize].customer.take() {
            self.ledger.update(&gone, |row| row.ended = Some((now, Fate::Served)));
        }
        if !own.blocking.is_empty() {
            self.freed.push_back(station);
        }
        let Some(next) = own.line.take_next() else {
            own.free_server(server);
            events.note(|| Note::Idle { station, server });
            return Ok(());
        };
        own.set_waiting(own.waiting - 1, now);
        self.waiting -= 1;
        next.patience.and_then(|handle| events.cancel(handle));
        self.serve(plan, (station, server), next, true, events)
    }
}

#[inline]
fn by_chance(shares: &[(u32, f64)], uniform: f64) -> (Option<u32>, Way) {
    let mut below = 0.0;
    for &(station, share) in shares {
        // Shares that add up to 1 on paper leave nothing over.
        if uniform < below + share || below + share > 1.0 - 1e-9 {
            return (Some(station), Way::Drawn(uniform, (below, below + share)));
        }
        below += share;
    }
    (None, Way::Drawn(uniform, (below, 1.0)))
}
