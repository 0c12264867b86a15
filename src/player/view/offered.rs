//! Which views a scenario has, and the arrangement that it opens in.

use crate::models::network::tcp::Variant;
use crate::scenario::arrangement::{Arrangement, Sizes, View};
use crate::scenario::{FlowSpec, ModelSpec, NetworkSpec, Pace, RoutingSpec, Scenario};

impl Scenario {
    /// In the order of the menu.
    pub fn views(&self) -> Vec<View> {
        let own: &[View] = match self.model {
            ModelSpec::Network(_) => &[
                View::Routes,
                View::Compare,
                View::Plots,
                View::CloseUp,
                View::Awk,
                View::Sequence,
            ],
            ModelSpec::Script(_) => &[
                View::Script,
                View::Output,
                View::Routes,
                View::Plots,
                View::CloseUp,
                View::Awk,
                View::Sequence,
            ],
            ModelSpec::Cellular(_) => &[View::Tasks],
            ModelSpec::Program(_) => {
                &[View::Code, View::Statistics, View::Graph, View::Draws, View::Output]
            }
            ModelSpec::Queue(_) | ModelSpec::Queues(_) => {
                &[View::Results, View::Customers, View::Plots, View::Draws]
            }
            ModelSpec::List(_) => &[],
        };
        let experiment = self.has_experiments().then_some(View::Experiment);
        [View::Model, View::Events, View::Structure, View::Steps]
            .into_iter()
            .chain(own.iter().copied())
            .chain(experiment)
            .chain([View::Setup, View::Trace, View::Lag])
            .collect()
    }

    /// The thing being taught gets the most room.
    pub fn usual_arrangement(&self) -> Arrangement {
        let pair = Arrangement::pair(View::Model, View::Events, 34);
        let above = |bottom, height| Arrangement {
            bottom: Some(bottom),
            sizes: Sizes::new(38, 34, height),
            ..pair
        };
        if self.experiment.is_some()
            && self.has_experiments()
            && self.program().is_none()
            && self.queues().is_none()
        {
            return Arrangement::pair(View::Experiment, View::Model, 28);
        }
        let is_live = self.playback.pace == Pace::RealTime && self.playback.speed >= 1.0;
        match &self.model {
            ModelSpec::Script(spec) => {
                let may_have_network = spec.text.contains("node") || spec.text.trim().is_empty();
                Arrangement {
                    left: Some(View::Script),
                    main: if may_have_network { View::Model } else { View::Output },
                    sizes: Sizes::new(36, 46, 30),
                    ..above(View::Structure, 30)
                }
            }
            ModelSpec::Cellular(spec) if spec.tasks.is_some() => {
                Arrangement::pair(View::Tasks, View::Events, 32)
            }
            ModelSpec::Cellular(_) => pair,
            ModelSpec::Queues(spec) => {
                let is_by_hand =
                    !spec.sources.is_empty() && spec.sources.iter().all(|it| it.count() <= 100);
                match &self.experiment {
                    Some(it) if it.versus.is_some() => above(View::Experiment, 46),
                    _ => above(if is_by_hand { View::Customers } else { View::Results }, 38),
                }
            }
            ModelSpec::Program(_) => Arrangement {
                left: Some(View::Code),
                sizes: Sizes::new(40, 46, 30),
                ..above(View::Graph, 30)
            },
            ModelSpec::Network(_) | ModelSpec::Queue(_) | ModelSpec::List(_) if is_live => {
                above(View::Lag, 38)
            }
            ModelSpec::Network(spec)
                if spec.routing.protocols != RoutingSpec::default().protocols =>
            {
                above(View::Routes, 37)
            }
            ModelSpec::Network(spec) if has_close_up(spec) => above(View::CloseUp, 44),
            ModelSpec::Queue(spec) if spec.customer_count() <= 20 => above(View::Steps, 38),
            ModelSpec::List(spec)
                if spec.random.is_some() || self.event_set.policy != Default::default() =>
            {
                Arrangement::pair(View::Structure, View::Events, 30)
            }
            ModelSpec::Network(_) | ModelSpec::Queue(_) | ModelSpec::List(_) => {
                above(View::Structure, 34)
            }
        }
    }
}

fn has_close_up(spec: &NetworkSpec) -> bool {
    let has_insight = |flow: &FlowSpec| {
        flow.tcp.as_ref().is_some_and(|it| matches!(it.variant, Variant::Sack | Variant::Vegas))
    };
    spec.nodes.iter().any(|node| node.lan.is_some())
        || spec.links.iter().any(|link| !link.is_plain() || link.monitor)
        || spec.flows.iter().any(has_insight)
}
