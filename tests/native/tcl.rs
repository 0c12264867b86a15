//! The language, against `tclsh`.

use crate::peers::{assert_as_in, outputs, played, printed};
use tickscope::kernel::Stream;

#[test]
fn the_core_of_the_language_behaves_as_in_tclsh() {
    let printed = &assert_as_in("tclsh", include_str!("../tcl/core.tcl"))["stdout"];
    assert!(printed.contains("expr $a/2 => 0 1.5\n"), "{printed}");
}

fn pick<'a>(random: &mut Stream, choices: &[&'a str]) -> &'a str {
    choices[random.below(choices.len())]
}

fn expression(random: &mut Stream, depth: usize) -> String {
    let mut part = || expression(random, depth - 1);
    if depth == 0 {
        return pick(
            random,
            &[
                "0",
                "1",
                "2",
                "7",
                "13",
                "100",
                "0x1f",
                "017",
                "0.1",
                "2.5",
                "3.",
                "1e3",
                "1.5e-7",
                "$i",
                "$x",
                "$n",
                "\"4\"",
                "{a}",
                "true",
                "123456789",
            ],
        )
        .to_owned();
    }
    let (a, b, c) = (part(), part(), part());
    match random.below(10) {
        0 => format!("{}{a}", pick(random, &["-", "+", "!", "~"])),
        1 => format!("({a})"),
        2 => format!("{a} ? {b} : {c}"),
        3 => format!(
            "{}({a})",
            pick(random, &["int", "double", "round", "abs", "floor", "ceil", "wide"])
        ),
        4 => format!("{}({a}, {b})", pick(random, &["min", "max", "fmod"])),
        _ => format!(
            "{a} {} {b}",
            pick(
                random,
                &[
                    "+", "-", "*", "/", "+", "-", "*", "/", "%", "<", ">=", "==", "!=", "&&", "||",
                    "&", "|", "^", ">>", "eq"
                ]
            )
        ),
    }
}

#[test]
fn generated_expressions_give_what_tclsh_gives() {
    let mut random = Stream::new(1, 1);
    let mut script = "set tcl_precision 17; set i 3; set x 0.30; set n -5\n".to_owned();
    for case in 0..4000 {
        let expression = expression(&mut random, 1 + case % 3);
        // Some go unbraced, as students write them.
        let words = if case % 4 == 0 && expression.contains('$') && !expression.contains(['"', '{'])
        {
            expression.clone()
        } else {
            format!("[set e {{{expression}}}]")
        };
        script += &format!(
            "if {{[catch {{expr {words}}} r]}} {{set r error}}; puts [list {{{expression}}} $r]\n"
        );
    }
    let printed = &assert_as_in("tclsh", &script)["stdout"];
    assert!(printed.matches(" error\n").count() < 1600);
}

#[test]
fn generated_lists_are_written_and_read_as_in_tclsh() {
    let mut random = Stream::new(2, 1);
    let mut word = |most: usize| -> String {
        let letters = [
            "a", "b", " ", "{", "}", "{", "}", "[", "]", "\"", "\\", "$", ";", "#", "\n", "\t", "é",
        ];
        (0..random.below(most))
            .map(|_| {
                format!("\\u{:04x}", u32::from(pick(&mut random, &letters).chars().next().unwrap()))
            })
            .collect()
    };
    let mut script = String::new();
    for _ in 0..3000 {
        script += &format!(
            "set l [list \"{}\" \"{}\"]; puts $l; puts [list $l]; puts [lindex \"$l \" 1]\n",
            word(6),
            word(6)
        );
        script += &format!(
            "set t \"{}\"; if {{[catch {{lrange $t 0 end}} r]}} {{set r error}}; puts $r; puts [concat $t x]\n",
            word(9)
        );
    }
    assert!(assert_as_in("tclsh", &script)["stdout"].len() > 100_000);
}

#[test]
fn generated_numbers_are_formatted_as_in_tclsh() {
    let mut random = Stream::new(3, 1);
    let mut script = "set tcl_precision 17\n".to_owned();
    for _ in 0..2000 {
        let (flags, width, precision) = (
            pick(&mut random, &["", "-", "+", "0", " ", "#"]),
            pick(&mut random, &["", "3", "12"]),
            pick(&mut random, &["", ".0", ".2", ".15"]),
        );
        let number =
            format!("{:.3}e{}", (random.uniform() - 0.5) * 20.0, random.below(50) as i32 - 25);
        script += &format!(
            "puts [format %{}{width}{precision}{} {number}]; puts [expr {{{number} * 3}}]\n",
            flags.replace(' ', "\\ "),
            pick(&mut random, &["f", "e", "g", "G"])
        );
        script += &format!(
            "puts [format {{%{flags}{width}{}}} {}]\n",
            pick(&mut random, &["d", "x", "o", "s"]),
            random.below(2000) as i32 - 500
        );
    }
    assert!(assert_as_in("tclsh", &script)["stdout"].len() > 30_000);
}

#[test]
fn errors_name_their_lines_inside_any_body() {
    let script = "proc p {x} {\n  list a \\\n    b\n  switch $x {\n    1 {\n      if 1 {\n\n        nosuch\n      }\n    }\n  }\n}\np 1";
    assert!(
        played(script).failure().unwrap().contains("on line 8: invalid command name \"nosuch\"")
    );
    let unclosed = played("puts first\nproc p {} {\n  puts x\n");
    assert!(unclosed.failure().unwrap().contains("on line 2: missing close-brace"));
    assert_eq!(outputs(&unclosed)["stdout"], "first\n");
}

#[test]
fn long_chains_of_values_and_methods_leave_the_stack_alone() {
    let chain = |step: &str| {
        printed(&format!(
            "proc unknown word {{set ::x $word}}; set first [string cat a b]; set x $first
            for {{set i 0}} {{$i < 100000}} {{incr i}} {{{step}}}; unset first; puts $x"
        ))
    };
    assert_eq!([chain("set x [lindex $x 0]"), chain("eval $x")], ["ab\n", "ab\n"]);
    assert_eq!(
        printed("Class A; A instproc next {} {Object next; return ok}; puts [[new A] next]"),
        "ok\n"
    );
}
