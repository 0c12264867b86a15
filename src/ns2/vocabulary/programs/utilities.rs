//! `cat`, `echo`, `wc`, `touch` and `rm`, as GNU's are.

use super::process::{FILE_WORK, Process};
use crate::tcl::Outcome;

pub fn cat(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    let mut has_succeeded = true;
    for name in process.arguments(words, "")?.inputs() {
        has_succeeded &= process.each_line(name, &mut Process::print)?;
    }
    Ok(has_succeeded)
}

pub fn echo(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    let is_option = |word: &&&str| matches!(**word, "-n" | "-e" | "-ne" | "-en");
    let (options, words) = words.split_at(words.iter().take_while(is_option).count());
    let (options, mut text) = (options.concat(), words.join(" "));
    if options.contains('e') {
        let parts = text.split("\\\\").map(|part| part.replace("\\n", "\n").replace("\\t", "\t"));
        text = parts.collect::<Vec<_>>().join("\\");
    }
    text.extend((!options.contains('n')).then_some('\n'));
    process.spend(text.len())?;
    process.print(&text).map(|()| true)
}

pub fn wc(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    const COLUMNS: [char; 4] = ['l', 'w', 'm', 'c'];
    let arguments = process.arguments(words, "lwmc")?;
    let is_plain = !COLUMNS.iter().any(|&letter| arguments.has(letter));
    let is_shown = COLUMNS.map(|letter| arguments.has(letter) || is_plain && letter != 'm');
    let (inputs, mut rows, mut total) = (arguments.inputs(), Vec::new(), [0u64; 4]);
    for &name in inputs {
        let mut counts = [0; 4];
        let is_read = process.each_line(name, &mut |_, line| {
            let ends = usize::from(line.ends_with('\n'));
            let more = [ends, line.split_whitespace().count(), line.chars().count(), line.len()];
            for sums in [&mut counts, &mut total] {
                sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more as u64);
            }
            Ok(())
        })?;
        rows.extend(is_read.then_some((counts, name)));
    }
    let has_succeeded = rows.len() == inputs.len();
    rows.extend((inputs.len() > 1).then_some((total, "total")));
    // No count is greater than that of the bytes, but a pipe's size is not known beforehand.
    let least = if inputs.contains(&"-") && !process.input.is_file { 7 } else { 1 };
    let is_alone = inputs.len() == 1 && is_shown.iter().filter(|&&it| it).count() == 1;
    let width = if is_alone { 1 } else { total[3].to_string().len().max(least) };
    for (counts, name) in rows {
        let shown = counts.into_iter().zip(is_shown).filter(|it| it.1);
        let mut cells: Vec<String> = shown.map(|(count, _)| format!("{count:width$}")).collect();
        cells.extend((!arguments.operands.is_empty()).then(|| name.to_owned()));
        process.print(&(cells.join(" ") + "\n"))?;
    }
    Ok(has_succeeded)
}

pub fn touch(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    let mut has_succeeded = true;
    for name in process.arguments(words, "")?.operands {
        process.spend(FILE_WORK)?;
        let files = &mut process.interp.files;
        if !files.exists(name)
            && let Err(why) = files.redirect(name, false)
        {
            has_succeeded = process.complain_of(&format!("cannot touch '{name}'"), &why)?;
        }
    }
    Ok(has_succeeded)
}

pub fn rm(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    let (arguments, mut has_succeeded) = (process.arguments(words, "fr")?, true);
    for name in &arguments.operands {
        process.spend(FILE_WORK)?;
        let files = &mut process.interp.files;
        let removed = match files.exists(name) {
            true if files.is_file(name) => files.remove(name),
            true if arguments.has('r') => Ok(()),
            true => Err("Is a directory".to_owned()),
            false if arguments.has('f') => Ok(()),
            false => Err("no such file or directory".to_owned()),
        };
        if let Err(why) = removed {
            has_succeeded = process.complain_of(&format!("cannot remove '{name}'"), &why)?;
        }
    }
    Ok(has_succeeded)
}
