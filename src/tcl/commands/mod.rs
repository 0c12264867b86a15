//! The built-in commands, and the calling of any command.

mod channels;
pub(super) mod control;
mod dictionaries;
pub(super) mod format;
mod info;
mod lists;
pub(super) mod methods;
mod patterns;
mod procs;
mod scan;
pub(super) mod sorting;
mod strings;
mod variables;

use super::error::check_usage;
use super::limits::{STEP, VALUE_BYTES, bytes_of, room_for};
use super::machine::{Machine, Next};
use super::objects::{Context, OBJECT};
use super::{Flow, ObjectId, Outcome, Value, fail};
use std::rc::Rc;

/// How a built-in command is run. It gets its arguments, without its name.
#[derive(Clone, Copy)]
pub enum Action {
    /// A function of its arguments, which is charged for reading them all.
    Pure(fn(&[Value]) -> Outcome),
    /// It uses the interpreter, and counts any work of its own.
    Plain(fn(&mut Machine, &[Value]) -> Outcome),
    /// It may run scripts.
    Control(fn(&mut Machine, &[Value]) -> Outcome<Next>),
    Method(fn(&mut Machine, ObjectId, &[Value]) -> Outcome<Next>),
    /// Its first argument picks one of these.
    Family(&'static [BuiltIn]),
}

/// A name, the usage of its arguments, and what it does.
pub type BuiltIn = (&'static str, &'static str, Action);

#[derive(Clone)]
pub enum Command {
    BuiltIn(&'static BuiltIn),
    /// A usage, and the host's number for it.
    Hosted(&'static str, usize),
    Proc(Rc<procs::Proc>),
    Object(ObjectId),
}

impl Command {
    pub fn values(&self) -> Option<&Value> {
        if let Command::Proc(proc) = self { Some(&proc.body) } else { None }
    }
}

pub fn built_in() -> impl Iterator<Item = (Rc<str>, Command)> {
    let tables = [
        channels::COMMANDS,
        control::COMMANDS,
        dictionaries::COMMANDS,
        format::COMMANDS,
        info::COMMANDS,
        lists::COMMANDS,
        methods::COMMANDS,
        patterns::COMMANDS,
        procs::COMMANDS,
        scan::COMMANDS,
        sorting::COMMANDS,
        strings::COMMANDS,
        variables::COMMANDS,
    ];
    tables.into_iter().flatten().map(|entry| (entry.0.into(), Command::BuiltIn(entry)))
}

impl Machine<'_> {
    pub fn invoke(&mut self, mut words: Vec<Value>) -> Outcome<Next> {
        self.interp.spend(STEP);
        self.interp.check_derived()?;
        let Some(name) = words.first() else { return Ok(Some(Value::default())) };
        let known = self.interp.commands.get(name.strip_prefix("::").unwrap_or(name)).cloned();
        if let Some(command) = known {
            return self.apply(&command, None, words);
        }
        let Some(handler) = self.interp.commands.get("unknown").cloned() else {
            return fail(format!("invalid command name \"{name}\""));
        };
        words.insert(0, "unknown".into());
        self.apply(&handler, None, words)
    }

    /// With a context, the first two words name the object and the method.
    pub fn apply(
        &mut self,
        command: &Command,
        context: Option<Context>,
        words: Vec<Value>,
    ) -> Outcome<Next> {
        let (name, arguments) = words.split_at(1 + usize::from(context.is_some()));
        let (name, object) =
            (&name[name.len() - 1], context.as_ref().map(|context| context.object));
        match command {
            Command::BuiltIn(entry) => self.apply_built_in(entry, "", object, arguments),
            Command::Hosted(usage, number) => {
                check_usage(name, usage, arguments.len())?;
                room_for(bytes_of(arguments))?;
                let (words, object) =
                    (&words[usize::from(context.is_some())..], object.unwrap_or(OBJECT));
                let result = self.host.call(self.interp, *number, object, words)?;
                self.counted(result)
            }
            Command::Proc(proc) => self.call(proc, context, words),
            Command::Object(object) => self.send(*object, words),
        }
    }

    fn apply_built_in(
        &mut self,
        &(name, usage, action): &BuiltIn,
        family: &str,
        object: Option<ObjectId>,
        arguments: &[Value],
    ) -> Outcome<Next> {
        if check_usage(name, usage, arguments.len()).is_err() {
            check_usage(format!("{family} {name}").trim_start(), usage, arguments.len())?;
        }
        let result = match action {
            Action::Pure(run) => {
                let bytes = bytes_of(arguments);
                room_for(bytes / 2)?;
                // Going through a list's item takes far less than its memory suggests.
                self.interp.spend((bytes - VALUE_BYTES * arguments.len()) / 4);
                run(arguments)?
            }
            Action::Plain(run) => run(self, arguments)?,
            Action::Control(run) => return run(self, arguments),
            Action::Method(run) => {
                return run(self, object.unwrap_or(OBJECT), arguments);
            }
            Action::Family(members) => {
                let member = pick(&arguments[0], members, |member| member.0, "subcommand")?;
                return self.apply_built_in(member, name, object, &arguments[1..]);
            }
        };
        self.counted(result)
    }

    /// Counts the memory of a result that is new.
    pub fn counted(&mut self, result: Value) -> Outcome<Next> {
        if !result.is_shared() {
            room_for(result.bytes())?;
            self.interp.allocate(result.bytes());
        }
        Ok(Some(result))
    }
}

/// The choice that has this name, or the only one that starts with it.
fn pick<'a, T>(word: &str, choices: &'a [T], name: fn(&T) -> &str, what: &str) -> Outcome<&'a T> {
    let mut starting = choices.iter().filter(|choice| name(choice).starts_with(word));
    let unique = starting.next().filter(|_| starting.next().is_none());
    choices.iter().find(|choice| name(choice) == word).or(unique).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(name).collect();
        Flow::error(format!("unknown or ambiguous {what} \"{word}\": must be {}", names.join(", ")))
    })
}

/// The options before a command's other arguments.
struct Options<'a> {
    given: Vec<(&'static str, Option<&'a Value>)>,
    rest: &'a [Value],
}

impl<'a> Options<'a> {
    /// The last `spared` arguments are never options. A known option that takes a value ends in `=`.
    fn read(mut rest: &'a [Value], spared: usize, known: &[&'static str]) -> Outcome<Options<'a>> {
        let mut given = Vec::new();
        while let Some(word) =
            rest.first().filter(|word| rest.len() > spared && word.starts_with('-'))
        {
            rest = &rest[1..];
            if word.text() == "--" {
                break;
            }
            let option = *pick(word, known, |option| option.trim_end_matches('='), "option")?;
            let value = option
                .ends_with('=')
                .then(|| rest.split_off_first().filter(|_| rest.len() >= spared));
            if let Some(None) = value {
                return fail(format!("\"{word}\" option must be followed by a value"));
            }
            given.push((option.trim_end_matches('='), value.flatten()));
        }
        Ok(Options { given, rest })
    }

    fn has(&self, option: &str) -> bool {
        self.given.iter().any(|given| given.0 == option)
    }

    fn value(&self, option: &str) -> Option<&'a Value> {
        self.given.iter().rfind(|given| given.0 == option)?.1
    }

    /// Whichever of these was given last.
    fn last_of(&self, options: &[&str]) -> Option<&'static str> {
        self.given.iter().map(|given| given.0).rfind(|given| options.contains(given))
    }

    /// The other arguments, of which there must be exactly so many.
    fn exactly<const N: usize>(&self) -> Outcome<&'a [Value; N]> {
        self.rest.try_into().or_else(|_| {
            fail(format!("bad option \"{}\"", self.rest.first().map_or("", Value::text)))
        })
    }
}
