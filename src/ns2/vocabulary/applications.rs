//! Applications: the sources that drive agents.

use super::{Call, Entry, refused, unsupported};
use crate::models::network::{AgentId, OnOff, PacketKind, Pattern, Source, SourceId, Supply};
use crate::ns2::classes;
use crate::ns2::world::{Act, DEFAULT_STREAM, NativeObject};
use crate::tcl::{Outcome, Value, fail};

pub const METHODS: &[Entry] = &[
    ("Application", "init", "?arg ...?", init),
    ("Application", "attach-agent", "agent", |call, a| {
        let (source, agent) = (call.own_source()?, call.agent(&a[0])?);
        call.record_call();
        call.world.network.source_mut(source).agent = agent;
        call.world.facts_mut().attached_sources.insert(source);
        Ok(Value::default())
    }),
    ("Application", "agent", "", |call, _| call.agent_name(call.served()?)),
    ("Application", "start", "", start),
    ("Application", "stop", "", |call, _| {
        let source = call.own_source()?;
        if call.served().is_ok() && !call.is_listener() && !call.record(|_| Act::Stop(source)) {
            call.world.network.stop_source(source, call.scheduler).map_err(refused)?;
        }
        Ok(Value::default())
    }),
    ("Application", "send", "bytes", |call, a| call.send(call.served()?, &a[0], None)),
    ("Application/FTP", "produce", "segments", |call, a| {
        call.supply(call.served()?, Supply::UpTo, &a[0])
    }),
    ("Application/FTP", "producemore", "segments", |call, a| {
        call.supply(call.served()?, Supply::More, &a[0])
    }),
    ("Application/Traffic", "use-rng", "generator", |call, a| {
        let source = call.own_source()?;
        call.world.network.source_mut(source).stream = call.generator(&a[0])?;
        Ok(Value::default())
    }),
];

fn init(call: &mut Call, _: &[Value]) -> Outcome {
    let pattern = match classes::native_class(call.interp, call.object) {
        "Application/Traffic/CBR" => Pattern::Steady,
        "Application/Traffic/Exponential" => Pattern::OnOff(OnOff::default()),
        "Application/Traffic/Pareto" => {
            Pattern::OnOff(OnOff { shape: Some(0.0), ..OnOff::default() })
        }
        "Application/Telnet" => Pattern::Telnet(0.0),
        _ => Pattern::Bulk,
    };
    let native = NativeObject::Application(
        call.world.network.add_source(Source::new(pattern, DEFAULT_STREAM)),
    );
    call.world.bind(call.interp, call.object, native);
    call.interp.allocate(1024);
    call.apply_defaults().map(Value::from)
}

fn start(call: &mut Call, _: &[Value]) -> Outcome {
    let (source, agent) = (call.own_source()?, call.served()?);
    if call.is_listener() {
        let listens = call.interp.has_method(call.object, "recv");
        call.world.facts_mut().agents[agent].listener = listens.then_some(call.object);
        call.world.network.agent_mut(agent).is_overheard = listens;
        return Ok(Value::default());
    }
    call.ready(agent)?;
    if call.record(|_| Act::Start(source)) {
        return Ok(Value::default());
    }
    let network = &mut call.world.network;
    // A source stamps its own kind on its agent's packets; only CBR spares TCP.
    let kind = match &network.source(source).pattern {
        Pattern::Bulk => return call.send_endlessly(agent),
        Pattern::Telnet(0.0) => {
            return Err(unsupported(
                "Telnet with interval_ 0",
                "the measured gaps that this stands for",
            ));
        }
        Pattern::OnOff(OnOff { shape: Some(_), .. }) => PacketKind::Pareto,
        Pattern::OnOff(_) => PacketKind::Exponential,
        Pattern::Steady | Pattern::Jittered if network.agent(agent).kind != PacketKind::Segment => {
            PacketKind::Cbr
        }
        _ => network.agent(agent).kind,
    };
    network.agent_mut(agent).kind = kind;
    network.start_source(source, call.scheduler).map(|()| Value::default()).map_err(refused)
}

impl Call<'_> {
    fn own_source(&self) -> Outcome<SourceId> {
        self.own(
            |native| {
                if let NativeObject::Application(source) = native { Some(source) } else { None }
            },
        )
    }

    /// A script's own kind of application sends nothing by itself, but may be told what arrives.
    fn is_listener(&self) -> bool {
        matches!(
            classes::native_class(self.interp, self.object),
            "Application" | "Application/Traffic"
        )
    }

    /// The application's agent.
    fn served(&self) -> Outcome<AgentId> {
        let source = self.own_source()?;
        if !self.world.facts.attached_sources.contains(&source) {
            return fail(format!(
                "the application {0} has no agent: write \"{0} attach-agent\"",
                self.interp.name_of(self.object)
            ));
        }
        Ok(self.world.network.source(source).agent)
    }
}
