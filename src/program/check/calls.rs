//! Whether each call names a function, and gives it what it takes.

use super::Checker;
use crate::models::clock_unit::ClockUnit;
use crate::program::mistakes::{Remark, called_too_soon, nearest, unknown_function, wrong_count};
use crate::program::reference::{self, CALLS, Call, DRAWS, is_changing, own_call, routine_place};
use crate::program::source::line_of;
use crate::program::tree::{self, Visitor};
use rhai::{Expr, FnCallExpr, Position};

impl Checker<'_> {
    pub(super) fn call(&mut self, expression: &mut Expr) {
        let Expr::FnCall(call, position) = expression else { return };
        let (name, count, position) = (call.name.to_string(), call.args.len(), *position);
        if let ("Fn", [Expr::StringConstant(name, _)]) = (&*name, &call.args[..]) {
            *expression = tree::variable(name, position);
            return self.read(expression);
        }
        if self.outline.routine(&name, count).is_some() {
            self.used.insert(name);
        } else if let Some(own) = own_call(&name).filter(|own| own.arity().contains(&count)) {
            return self.own_call(own, call, position);
        } else if reference::library().any(|it| it == name)
            && self.outline.routine_named(&name).is_none()
        {
            let changed = call.args.first().and_then(tree::name_of).filter(|_| is_changing(&name));
            changed.inspect(|name| self.write(name, position));
        } else if !reference::library().any(|it| it == name) || count == 0 {
            self.refuse(position, |checker| checker.why_unknown(&name, count));
        }
        call.args.iter_mut().for_each(|argument| self.expression(argument));
    }

    /// `receiver` is the variable that holds what the method is called on.
    pub(super) fn method(
        &mut self,
        call: &mut FnCallExpr,
        position: Position,
        receiver: Option<&str>,
    ) {
        let (name, count) = (call.name.to_string(), call.args.len());
        let own = own_call(&name).filter(|_| routine_place(&name).is_none());
        let as_function = count + usize::from(!reference::is_draw(&name));
        if self.outline.routine(&name, count).is_some() {
            self.used.insert(name);
        } else if self.outline.routine(&name, count + 1).is_some()
            && own.is_none()
            && !reference::library().any(|it| it == name)
        {
            self.refuse(position, |_| {
                format!("Your own function is not a method. Write {name}(x), and not x.{name}().")
            });
        } else if reference::library().any(|it| it == name) {
            receiver.filter(|_| is_changing(&name)).inspect(|name| self.write(name, position));
        } else if own.is_none_or(|own| !own.arity().contains(&as_function))
            && !self.fields.contains(&name)
        {
            self.refuse(position, |checker| checker.why_unknown(&name, as_function));
        }
        call.args.iter_mut().for_each(|argument| self.expression(argument));
    }

    fn why_unknown(&self, name: &str, count: usize) -> String {
        if let Some(routine) = self.outline.routine_named(name) {
            return wrong_count(name, &routine.parameters, count);
        }
        let Some(own) = own_call(name) else {
            if self.is_local(name) || self.outline.variable(name).is_some() {
                return format!(
                    "“{name}” is a variable. Pick from an array with {name}[0], or call a function that it holds with {name}.call()."
                );
            }
            let routines = self.outline.routines.iter().map(|routine| &*routine.name);
            let own = CALLS.iter().chain(DRAWS).map(|call| call.name());
            return unknown_function(
                name,
                routines.chain(own).chain(reference::library().map(|it| it as &str)),
            );
        };
        let hint = match name {
            "print" => " Join the parts with backticks: print(`wait ${x}`).",
            "observe" => " The name stands in quotes: observe(\"wait\", 2.5).",
            _ if count > *own.arity().end() && routine_place(name).is_some() => {
                " A routine takes six at most, so put the rest in a map."
            }
            _ => "",
        };
        let given = crate::models::format::plural(count as u64, "argument");
        format!("This is written {}, but is given {given}.{hint}", own.form)
    }

    fn own_call(&mut self, own: &Call, call: &mut FnCallExpr, position: Position) {
        let (name, count) = (own.name(), call.args.len());
        match (name, call.args.first()) {
            ("observe", Some(Expr::StringConstant(series, _))) => {
                let is_new = !self.outline.series.iter().any(|it| it == series.as_str());
                self.outline.series.extend(is_new.then(|| series.to_string()));
            }
            ("observe" | "mean", Some(first)) if self.is_unquoted(first) => {
                let word = tree::name_of(first).unwrap_or_default();
                self.refuse(position, |_| format!("The name stands in quotes: {name}(\"{word}\"…"));
            }
            ("observe", _) => self.outline.has_computed_series = true,
            ("unit", first) => {
                let word = if let Some(Expr::StringConstant(word, _)) = first { word } else { "" };
                match ClockUnit::named(word) {
                    Some(unit) => self.outline.unit = unit,
                    None => self.refuse(position, |_| {
                        format!(
                            "The unit is one of {}, in quotes: unit(\"min\").",
                            ClockUnit::NAMES
                        )
                    }),
                }
            }
            _ => {}
        }
        for (place, argument) in call.args.iter_mut().enumerate() {
            if routine_place(name) == Some(place) {
                self.routine(name, argument, count - place - 1);
            } else {
                self.expression(argument);
            }
        }
    }

    /// Whether this is a bare word that cannot hold a name.
    fn is_unquoted(&self, argument: &Expr) -> bool {
        let is_number =
            |name: &str| self.outline.variable(name).is_none_or(|it| it.number.is_some());
        tree::name_of(argument).is_some_and(|name| !self.is_local(name) && is_number(name))
    }

    /// The argument that `call` is to schedule, with so many arguments of its own.
    fn routine(&mut self, call: &str, argument: &mut Expr, count: usize) {
        let position = argument.start_position();
        let name = tree::name_of(argument).filter(|name| !self.is_local(name)).map(str::to_owned);
        if let Some(routine) =
            name.as_ref().and_then(|name| self.outline.routine_named(name)).cloned()
        {
            let name = routine.name;
            if self.outline.routine(&name, count).is_none() {
                let text = wrong_count(&name, &routine.parameters, count);
                self.refuse(position, |_| {
                    format!("{text} Its arguments follow its name: {call}(…, {name}, …).")
                });
            }
            *argument = tree::pointer(&name, position);
            self.used.insert(name);
            return;
        }
        match (name, &*argument) {
            (Some(name), _) if self.outline.variable(&name).is_none() => {
                return self.refuse(position, |checker| {
                    let hint = match nearest(&name, checker.outline.routines.iter().map(|it| &*it.name)) {
                        Some(near) => format!("Did you mean “{near}”?"),
                        None => format!("Define it with fn {name}() {{ … }}."),
                    };
                    format!("There is no routine called “{name}”. {hint}")
                });
            }
            (_, Expr::FnCall(inner, _)) if self.outline.routine_named(&inner.name).is_some() => {
                let text = called_too_soon(call, &inner.name, !inner.args.is_empty());
                if self.outline.routine(&inner.name, inner.args.len()).is_none() {
                    self.refuse(position, |_| text.clone());
                }
                self.early_calls.push(Remark::new(line_of(position), text));
            }
            (_, Expr::StringConstant(name, _)) => {
                self.refuse(position, |_| format!("Give the routine's name without quotes: {call}(…, {name})."));
            }
            (_, Expr::DynamicConstant(..)) => self.refuse(position, |_| {
                format!("Only a function with a name can be scheduled. Define it with fn, and write {call}(…, its_name).")
            }),
            _ => {}
        }
        self.expression(argument);
    }
}
