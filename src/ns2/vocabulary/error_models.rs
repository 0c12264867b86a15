//! Error models, and the two places on a link where they can stand.

use super::{Call, Entry, unsupported};
use crate::models::network::{ErrorModel, ErrorUnit, LinkId, Role, Variate};
use crate::ns2::world::{DEFAULT_STREAM, NativeObject};
use crate::ns2::{classes, shortened, units};
use crate::tcl::{ObjectId, Outcome, Value, fail};

const MAX_ON_A_LINK: usize = 100;

#[derive(Clone)]
pub struct Loss {
    pub model: ErrorModel,
    object: ObjectId,
    variable: Option<ObjectId>,
    /// Each link has a copy: at this place in its entrance, or else at its far end.
    copies: Vec<(LinkId, Option<usize>)>,
}

pub const METHODS: &[Entry] = &[
    ("ErrorModel", "init", "?arg ...?", init),
    ("ErrorModel", "unit", "unit", |call, a| call.set_unit(&a[0])),
    ("ErrorModel", "ranvar", "?variable?", |call, a| {
        let index = call.own_loss()?;
        let Some(handle) = a.first() else {
            return call.world.facts.losses[index]
                .variable
                .map_or(Ok(Value::default()), |it| call.name_of(it));
        };
        call.expect(handle, "a random variable", |it| {
            matches!(it, NativeObject::Variate(_)).then_some(())
        })?;
        call.world.facts_mut().losses[index].variable = call.interp.object_named(handle);
        call.update_losses().map(Value::from)
    }),
    ("ErrorModel", "drop-target", "agent", |call, a| {
        let (index, agent) = (call.own_loss()?, call.agent(&a[0])?);
        if call.world.network.agent(agent).role != Role::Sink {
            return Err(unsupported("that drop-target", "targets other than Null and LossMonitor"));
        }
        call.world.facts_mut().losses[index].model.collector = Some(agent);
        call.update_losses().map(Value::from)
    }),
    ("Simulator", "lossmodel link-lossmodel", "model from to", |call, a| {
        call.install(&a[0], call.link(&a[1], &a[2])?, call.name == "lossmodel")
    }),
    ("SimpleLink", "errormodule insert-linkloss", "?model?", |call, a| {
        let (link, is_at_entrance) = (call.own_link()?, call.name == "errormodule");
        if let Some(model) = a.first() {
            return call.install(model, link, is_at_entrance);
        }
        let count =
            call.world.network.link(link).extras.as_ref().map_or(0, |it| it.entrance_losses.len());
        let latest = (link, count.checked_sub(1).filter(|_| is_at_entrance));
        match call.world.facts.losses.iter().find(|it| it.copies.contains(&latest)) {
            Some(loss) => call.name_of(loss.object),
            None => fail("this link has no error model"),
        }
    }),
];

fn init(call: &mut Call, a: &[Value]) -> Outcome {
    let model = ErrorModel::new(0.0, ErrorUnit::Packet, DEFAULT_STREAM);
    call.world.bind(
        call.interp,
        call.object,
        NativeObject::ErrorModel(call.world.facts.losses.len()),
    );
    call.world.facts_mut().losses.push(Loss {
        model,
        object: call.object,
        variable: None,
        copies: Vec::new(),
    });
    call.interp.allocate(256);
    call.apply_defaults()?;
    if classes::native_class(call.interp, call.object) == "ErrorModel/Uniform" {
        a.first().map(|rate| call.write_kept("rate_", rate)).transpose()?;
        a.get(1).map(|unit| call.set_unit(unit)).transpose()?;
    }
    Ok(Value::default())
}

impl Call<'_> {
    fn own_loss(&self) -> Outcome<usize> {
        self.own(as_loss)
    }

    fn set_unit(&mut self, word: &Value) -> Outcome {
        let unit = match word.text() {
            "byte" => ErrorUnit::Byte,
            "bit" => {
                self.interp.warn("With “unit bit”, ns-2 ignores a packet's size and in practice loses nothing. That defect is not copied: here each bit may be damaged.");
                ErrorUnit::Bit
            }
            "time" => return Err(unsupported("unit time", "error models that go by time")),
            "pkt" | "packet" => ErrorUnit::Packet,
            other => {
                self.interp.warn(format!(
                    "ns-2 reads the unit “{}” as pkt. The others are byte and bit.",
                    shortened(other)
                ));
                ErrorUnit::Packet
            }
        };
        let index = self.own_loss()?;
        self.world.facts_mut().losses[index].model.unit = unit;
        self.update_losses().map(Value::from)
    }

    fn install(&mut self, model: &Value, id: LinkId, is_at_entrance: bool) -> Outcome {
        let (index, link) =
            (self.expect(model, "an error model", as_loss)?, self.world.network.link(id));
        if link.seat().is_some() {
            return Err(unsupported("an error model on a LAN", "that"));
        } else if link.loss_models().count() >= MAX_ON_A_LINK
            || (link.loss.is_some() && !is_at_entrance)
        {
            return fail("this link has its error model already");
        }
        self.record_call();
        let loss = &mut self.world.facts_mut().losses[index];
        let (model, was_installed) = (loss.model.clone(), !loss.copies.is_empty());
        // As in ns-2, the link's own drop target replaces any that was set before.
        loss.model.collector = None;
        let place = is_at_entrance.then(|| {
            let losses = &mut self.world.network.link_mut(id).extras_mut().entrance_losses;
            losses.push(Box::new(model));
            losses.len() - 1
        });
        self.world.facts_mut().losses[index].copies.push((id, place));
        if was_installed {
            self.interp.warn("This error model is on a link already. ns-2 would send the packets of both down the later link. That defect is not copied, so its trace differs.");
        }
        self.update_losses().map(Value::from)
    }

    /// Passes on to the links any change to an error model or to its random variable.
    pub(in crate::ns2) fn update_losses(&mut self) -> Outcome<()> {
        for Loss { model, variable, copies, .. } in &self.world.facts.clone().losses {
            let mut model = model.clone();
            if let Some(object) = *variable {
                let [min, max, mean, constant] = ["min_", "max_", "avg_", "val_"].map(|name| {
                    self.interp
                        .variable_of(object, name)
                        .cloned()
                        .map_or(0.0, |it| units::real(self.interp, &it))
                });
                model.variate = match classes::native_class(self.interp, object) {
                    "RandomVariable/Uniform" => Variate::Uniform(min, max),
                    "RandomVariable/Exponential" => Variate::Exponential(mean),
                    "RandomVariable/Constant" => Variate::Constant(constant),
                    other => {
                        return Err(unsupported(
                            &format!("{other} in an error model"),
                            "that variable there",
                        ));
                    }
                };
                if let Some(NativeObject::Variate(stream)) = self.world.native(object) {
                    model.stream = stream;
                }
            }
            self.interp.spend(64 * (1 + copies.len()));
            for &(link, place) in copies {
                let (link, model) = (self.world.network.link_mut(link), Box::new(model.clone()));
                match place {
                    Some(place) => link.extras_mut().entrance_losses[place] = model,
                    None => link.loss = Some(model),
                }
            }
        }
        Ok(())
    }
}

fn as_loss(native: NativeObject) -> Option<usize> {
    if let NativeObject::ErrorModel(index) = native { Some(index) } else { None }
}

impl crate::ns2::World {
    /// Those that are enabled.
    pub fn error_models_on(&self, link: LinkId) -> Vec<&ErrorModel> {
        let losses =
            self.facts.losses.iter().filter(|it| it.copies.iter().any(|copy| copy.0 == link));
        losses.map(|it| &it.model).filter(|it| it.is_enabled).collect()
    }
}
