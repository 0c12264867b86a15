//! `exec`'s pipes and redirections, and its result. The programs run one after another.

use super::process::{FILE_WORK, Held, Input, Process, Program, Sink};
use super::program_name;
use crate::runtime::Files;
use crate::tcl::{Interp, Outcome, fail};
use std::io::Cursor;

/// Each comes before those that it starts with.
const REDIRECTIONS: [&str; 12] =
    ["<<", "<@", "<", "2>>", "2>@", "2>", ">>&", ">>", ">&@", ">&", ">@", ">"];

#[derive(Default)]
pub struct Stage<'a> {
    pub words: Vec<&'a str>,
    /// `|&` follows it.
    pipes_errors: bool,
}

pub struct Pipeline<'a> {
    pub stages: Vec<Stage<'a>>,
    /// Each with its file, channel or text.
    redirections: Vec<(&'a str, &'a str)>,
    is_in_background: bool,
}

impl<'a> Pipeline<'a> {
    pub fn parse(words: &[&'a str]) -> Outcome<Pipeline<'a>> {
        let foreground = words.strip_suffix(&["&"]);
        let (mut stages, mut stage, mut redirections) = (Vec::new(), Stage::default(), Vec::new());
        let mut words = foreground.unwrap_or(words).iter().copied();
        while let Some(word) = words.next() {
            match REDIRECTIONS.into_iter().find(|sign| word.starts_with(sign)) {
                Some(sign) if sign == word => match words.next() {
                    Some(target) => redirections.push((sign, target)),
                    None => {
                        return fail(format!("can't specify \"{sign}\" as last word in command"));
                    }
                },
                Some(sign) => redirections.push((sign, &word[sign.len()..])),
                None if word == "|" || word == "|&" => {
                    stage.pipes_errors = word == "|&";
                    stages.push(std::mem::take(&mut stage));
                }
                None => stage.words.push(word),
            }
        }
        stages.push(stage);
        if stages.iter().any(|stage| stage.words.is_empty()) {
            return fail("illegal use of | or |& in command");
        }
        Ok(Pipeline { stages, redirections, is_in_background: foreground.is_some() })
    }

    /// With `&` too it runs at once, but prints to the console, and its failure is no error.
    pub fn run(&self, interp: &mut Interp, programs: &[Program], switches: &[&str]) -> Outcome {
        let (result, complaints) = (Held::default(), Held::default());
        let (mut input, mut last_output, mut errors) =
            (Input::default(), Sink::Held(result.clone()), Some(Sink::Held(complaints.clone())));
        if self.is_in_background {
            last_output = Sink::Channel(Files::STDOUT);
        }
        if self.is_in_background || switches.contains(&"-ignorestderr") {
            errors = Some(Sink::Channel(Files::STDERR));
        }
        for &(sign, target) in &self.redirections {
            interp.spend(FILE_WORK);
            match (sign, target) {
                _ if sign.starts_with('<') => input = source(interp, sign, target)?,
                ("2>@", "1") => errors = None,
                _ if sign.starts_with('2') => errors = Some(sink(interp, sign, target)?),
                _ => {
                    last_output = sink(interp, sign, target)?;
                    errors = errors.filter(|_| !sign.contains('&'));
                }
            }
        }
        let (errors, mut has_failed) = (errors.unwrap_or(last_output.clone()), false);
        for (done, (stage, program)) in (1..).zip(self.stages.iter().zip(programs)) {
            let pipe = Held::default();
            let output =
                if done == programs.len() { last_output.clone() } else { Sink::Held(pipe.clone()) };
            let errors = if stage.pipes_errors { output.clone() } else { errors.clone() };
            let mut process =
                Process { interp, name: program_name(stage.words[0]), input, output, errors };
            process.spend(FILE_WORK)?;
            has_failed |= !program(&mut process, &stage.words[1..])?;
            input = Input { stream: Some(Box::new(Cursor::new(pipe.take()))), is_file: false };
        }
        let (mut text, complaints) = (result.take().replace("\r\n", "\n"), complaints.take());
        interp.allocate(text.len() + complaints.len());
        let is_abnormal = has_failed && !self.is_in_background && complaints.is_empty();
        text += if is_abnormal { "child process exited abnormally" } else { &complaints };
        if text.ends_with('\n') && !switches.contains(&"-keepnewline") {
            text.pop();
        }
        if is_abnormal || !complaints.is_empty() { fail(text) } else { Ok(text.into()) }
    }
}

fn source(interp: &mut Interp, sign: &str, target: &str) -> Outcome<Input> {
    let stream = match sign {
        "<" => (interp.files.stream(target))
            .or_else(|why| fail(format!("couldn't read file \"{target}\": {why}")))?,
        "<<" => Box::new(Cursor::new(target.to_owned())),
        _ => {
            if target == "stdin" {
                interp.files.gather_input()?;
            }
            let input = interp.files.input(target)?;
            let start = std::mem::replace(&mut input.position, input.text.len());
            Box::new(Cursor::new(input.text[start..].to_owned()))
        }
    };
    Ok(Input { stream: Some(stream), is_file: true })
}

fn sink(interp: &mut Interp, sign: &str, target: &str) -> Outcome<Sink> {
    Ok(match target {
        _ if sign.ends_with('@') => Sink::Channel(interp.files.writable(target)?),
        "/dev/stdout" => Sink::Channel(Files::STDOUT),
        "/dev/stderr" => Sink::Channel(Files::STDERR),
        _ => Sink::File(
            (interp.files.redirect(target, !sign.contains(">>")))
                .or_else(|why| fail(format!("couldn't write file \"{target}\": {why}")))?,
        ),
    })
}
