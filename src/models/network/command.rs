//! What can be done to a network from outside: by an at-event, or by hand during the run.

use super::{Element, Host, LinkId, Network, NodeId, Note, PacketKind, Role, SourceId, trace};
use crate::kernel::{Outcome, Scheduler};
use crate::models::format;
use std::rc::Rc;

/// The size of a ping, as in ns-2.
const PING_BYTES: u32 = 64;

#[derive(Clone, Debug)]
pub enum Command {
    Start(SourceId),
    Stop(SourceId),
    Note(Rc<str>),
    /// Brings a link or node up, or takes it down.
    Set(Element, bool),
    Cost(LinkId, f64),
    Ping(NodeId, NodeId),
    End,
}

impl Network {
    /// Stores a command, and returns the number by which an at-event names it.
    pub fn add_command(&mut self, command: Command) -> u32 {
        Rc::make_mut(&mut self.commands).push(command);
        self.commands.len() as u32 - 1
    }

    pub fn command(&self, number: u32) -> &Command {
        &self.commands[number as usize]
    }

    pub fn execute<H: Host>(
        &mut self,
        command: Command,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        match command {
            Command::Start(source) => self.start_source(source, scheduler)?,
            Command::Stop(source) => self.stop_source(source, scheduler)?,
            Command::Note(text) => {
                scheduler.note(|| Note::Annotated(trace::braced_safely(&text).into()).into())
            }
            Command::Set(element, up) => self.set_state(element, up, scheduler)?,
            Command::Cost(link, cost) => {
                self.topology.links[link].settings.cost = cost;
                self.notice_changes(&[self.link(link).from], scheduler)?;
            }
            Command::Ping(from, to) => self.ping(from, to, scheduler)?,
            Command::End => scheduler.halt(),
        }
        Ok(())
    }

    /// Single pings between two nodes share one pair of agents, with flow id 0.
    fn ping<H: Host>(
        &mut self,
        from: NodeId,
        to: NodeId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let known = self.senders().find(|(_, agent)| {
            (agent.listed, agent.address.node, agent.peer.node) == (Some(0), from, to)
        });
        let asker = known.map(|(id, _)| id).unwrap_or_else(|| {
            let [asker, responder] =
                [(Role::Sender, from), (Role::Responder, to)].map(|(role, node)| {
                    let agent = self.add_agent(role, PacketKind::Ping, PING_BYTES);
                    self.attach(agent, node, None);
                    agent
                });
            self.connect(asker, responder);
            self.endpoints.agents[asker].listed = Some(0);
            asker
        });
        self.send(asker, PING_BYTES, scheduler)
    }

    pub fn describe_command(&self, command: &Command) -> String {
        let flow = |source: SourceId| {
            let agent = self.agent_of(source);
            let (from, to) = (self.name(agent.address.node), self.name(agent.peer.node));
            format!("Flow {} ({from} → {to})", agent.listed.unwrap_or(0))
        };
        match *command {
            Command::Start(source) => format!("{} starts", flow(source)),
            Command::Stop(source) => format!("{} stops", flow(source)),
            Command::Note(ref text) => text.to_string(),
            Command::Set(element, up) => {
                format!("{} {}", self.element_name(element), if up { "recovers" } else { "fails" })
            }
            Command::Cost(link, cost) => {
                format!("The cost of {} becomes {}", self.arrow(link), format::number(cost))
            }
            Command::Ping(from, to) => format!("{} pings {}", self.name(from), self.name(to)),
            Command::End => "End of the run".to_owned(),
        }
    }

    /// The node at which a command acts.
    pub(super) fn place_of(&self, command: &Command) -> Option<NodeId> {
        match *command {
            Command::Start(source) | Command::Stop(source) => {
                Some(self.agent_of(source).address.node)
            }
            Command::Set(Element::Link(link), _) | Command::Cost(link, _) => {
                Some(self.link(link).from)
            }
            Command::Set(Element::Node(node), _) | Command::Ping(node, _) => Some(node),
            Command::Note(_) | Command::End => None,
        }
    }
}
