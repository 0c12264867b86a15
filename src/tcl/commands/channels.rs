//! The commands on channels and files.

use super::{Action::*, BuiltIn, Options};
use crate::runtime::Place;
use crate::tcl::limits::STEP;
use crate::tcl::machine::{Machine, Next};
use crate::tcl::task::Task;
use crate::tcl::{Flow, Outcome, Value, fail};

/// What a visit to a disk is charged as.
const FILE_WORK: usize = 100 * STEP;

pub const COMMANDS: &[BuiltIn] = &[
    ("open", "fileName ?access? ?permissions?", Plain(open)),
    (
        "close",
        "channelId",
        Plain(|machine, a| {
            let (channel, place) = (machine.interp.files.channel(&a[0])?, machine.interp.place());
            Ok(machine.interp.files.close(channel, place)?.into())
        }),
    ),
    ("puts", "?-nonewline? ?channelId? string", Plain(puts)),
    (
        "flush",
        "channelId",
        Plain(|machine, a| Ok(machine.interp.files.writable(&a[0]).map(|_| Value::default())?)),
    ),
    (
        "fconfigure",
        "channelId ?-option value ...?",
        Plain(|machine, a| Ok(machine.interp.files.channel(&a[0]).map(|_| Value::default())?)),
    ),
    ("gets", "channelId ?varName?", Plain(gets)),
    ("read", "?-nonewline? channelId ?numChars?", Plain(read)),
    (
        "eof",
        "channelId",
        Plain(|machine, a| {
            let is_standard = a[0].text() == "stdin";
            Ok(machine
                .interp
                .files
                .input(&a[0])
                .map(|input| {
                    input.is_at_end && (!is_standard || input.text.len() == input.position)
                })?
                .into())
        }),
    ),
    (
        "tell",
        "channelId",
        Plain(|machine, a| Ok(machine.interp.files.input(&a[0])?.position.into())),
    ),
    ("seek", "channelId offset ?origin?", Plain(seek)),
    ("source", "fileName", Control(source)),
    ("file", "subcommand ?arg ...?", Family(FILE)),
    ("socket", "?arg ...?", Pure(|_| Err(Flow::fatal("a script cannot open sockets")))),
    ("cd", "?dirName?", Pure(|_| Err(Flow::fatal("a script cannot leave its own folder")))),
    ("pwd", "", Pure(|_| Ok(".".into()))),
];

const FILE: &[BuiltIn] = &[
    (
        "delete",
        "?-force? ?name ...?",
        Plain(|machine, a| {
            for path in Options::read(a, 0, &["-force"])?.rest {
                machine
                    .interp
                    .files
                    .delete(path)
                    .or_else(|why| fail(format!("error deleting \"{path}\": {why}")))?;
            }
            Ok(Value::default())
        }),
    ),
    (
        "dirname",
        "name",
        Pure(|a| Ok(a[0].rfind('/').map_or(".", |end| &a[0][..end.max(1)]).into())),
    ),
    ("exists", "name", Plain(exists)),
    ("extension", "name", Pure(|a| Ok(a[0][extension_start(&a[0])..].into()))),
    ("isfile", "name", Plain(is_file)),
    (
        "join",
        "name ?name ...?",
        Pure(|a| Ok(a.iter().map(Value::text).collect::<Vec<_>>().join("/").into())),
    ),
    (
        "mkdir",
        "?dir ...?",
        Plain(|machine, paths| {
            for path in paths {
                machine.afford(100 * FILE_WORK)?;
                machine
                    .interp
                    .files
                    .make_folder(path)
                    .or_else(|why| fail(format!("can't create directory \"{path}\": {why}")))?;
            }
            Ok(Value::default())
        }),
    ),
    ("readable", "name", Plain(exists)),
    ("rootname", "name", Pure(|a| Ok(a[0][..extension_start(&a[0])].into()))),
    ("size", "name", Plain(|machine, a| Ok(contents(machine, &a[0])?.len().into()))),
    ("tail", "name", Pure(|a| Ok(a[0].rsplit('/').next().unwrap_or_default().into()))),
];

fn exists(machine: &mut Machine, a: &[Value]) -> Outcome {
    machine.interp.spend(FILE_WORK);
    Ok(machine.interp.files.exists(&a[0]).into())
}

fn is_file(machine: &mut Machine, a: &[Value]) -> Outcome {
    machine.interp.spend(FILE_WORK);
    Ok(machine.interp.files.is_file(&a[0]).into())
}

fn extension_start(path: &str) -> usize {
    path.rfind('.').filter(|&dot| !path[dot..].contains('/')).unwrap_or(path.len())
}

fn contents(machine: &mut Machine, path: &str) -> Outcome<String> {
    let text = machine
        .interp
        .files
        .read(path)
        .or_else(|why| fail(format!("couldn't read file \"{path}\": {why}")))?;
    machine.interp.allocate(FILE_WORK + text.len());
    Ok(text)
}

fn open(machine: &mut Machine, a: &[Value]) -> Outcome {
    let (interp, path, mode) = (&mut *machine.interp, &a[0], a.get(1).map_or("r", Value::text));
    if mode.starts_with('w') && interp.files.is_open(path) {
        interp.warn(format!("“{path}” is open already. ns-2 lets the two channels overwrite each other; here their lines are mixed."));
    }
    let name = interp
        .files
        .open(path, mode)
        .or_else(|why| fail(format!("couldn't open \"{path}\": {why}")))?;
    if crate::runtime::is_absolute(path) {
        interp.notify(format!("A script keeps to its own folder, so “{path}” is taken for the file of that name there."));
    }
    let bytes = interp.files.input(&name).map_or(0, |input| input.text.len());
    interp.allocate(FILE_WORK + bytes);
    Ok((*name).into())
}

fn puts(machine: &mut Machine, arguments: &[Value]) -> Outcome {
    let is_bare = arguments.len() > 1 && arguments[0].text() == "-nonewline";
    let (name, text) = match &arguments[usize::from(is_bare)..] {
        [text] => ("stdout", text),
        [name, text] => (name.text(), text),
        _ => return fail("wrong # args: should be \"puts ?-nonewline? ?channelId? string\""),
    };
    machine.interp.spend(text.len());
    let files = &mut machine.interp.files;
    let line = [text.text(), if is_bare { "" } else { "\n" }].concat();
    Ok(files.write(files.writable(name)?, &line)?.into())
}

fn gets(machine: &mut Machine, a: &[Value]) -> Outcome {
    let input = machine.interp.files.input(&a[0])?;
    let rest = &input.text[input.position..];
    let (line, length) =
        rest.split_once('\n').map_or((rest, rest.len()), |(line, _)| (line, line.len() + 1));
    let (is_at_end, line) =
        (length == line.len(), Value::from(line.strip_suffix('\r').unwrap_or(line)));
    (input.position, input.is_at_end) = (input.position + length, is_at_end);
    if length == 0 && a[0].text() == "stdin" {
        machine.interp.warn("The script reads standard input, and there is none left. In the page, type it under Input.");
    }
    let Some(name) = a.get(1) else { return Ok(line) };
    let count = if length == 0 { -1 } else { line.chars().count() as i64 };
    machine.interp.allocate(line.bytes());
    machine.set(name, line).map(|()| count.into())
}

fn read(machine: &mut Machine, arguments: &[Value]) -> Outcome {
    let options = Options::read(arguments, 1, &["-nonewline"])?;
    let count = options.rest.get(1).map(Value::integer).transpose()?;
    let name = options.rest.first().map_or("", Value::text);
    if name == "stdin" && count.is_none() {
        machine.interp.files.gather_input()?;
    }
    let input = machine.interp.files.input(name)?;
    let rest = &input.text[input.position..];
    let end = count.and_then(|count| rest.char_indices().nth(usize::try_from(count).ok()?));
    let mut text = rest[..end.map_or(rest.len(), |(at, _)| at)].replace("\r\n", "\n");
    (input.position, input.is_at_end) =
        (end.map_or(input.text.len(), |(at, _)| input.position + at), end.is_none());
    if options.has("-nonewline") && text.ends_with('\n') {
        text.pop();
    }
    Ok(text.into())
}

fn seek(machine: &mut Machine, a: &[Value]) -> Outcome {
    machine.interp.files.reread(&a[0])?;
    machine.interp.spend(machine.interp.files.unread_bytes() / 16);
    let input = machine.interp.files.input(&a[0])?;
    let origin = match a.get(2).map_or("start", Value::text) {
        "start" => 0,
        "current" => input.position,
        "end" => input.text.len(),
        other => return fail(format!("bad origin \"{other}\": must be start, current, or end")),
    };
    let position =
        a[1].integer()?.saturating_add(origin as i64).clamp(0, input.text.len() as i64) as usize;
    let boundary = (0..=position).rfind(|&at| input.text.is_char_boundary(at));
    (input.position, input.is_at_end) = (boundary.unwrap_or(0), false);
    Ok(Value::default())
}

fn source(machine: &mut Machine, a: &[Value]) -> Outcome<Next> {
    let text = contents(machine, &a[0])?.replace("\r\n", "\n");
    // ns-2 makes an object at its first `source`, and later handles depend on that.
    machine.interp.last_handle += u64::from(machine.interp.sources.len() == 1);
    let sources = &mut machine.interp.sources;
    let source = sources.iter().skip(1).position(|known| **known == *a[0]).unwrap_or_else(|| {
        sources.push(a[0].text().into());
        sources.len() - 2
    });
    machine.start_for(
        Task::Source,
        Value::located(text, Place { source: source as u32 + 1, line: 1 }).script(),
    )
}
