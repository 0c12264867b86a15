//! Each mistake gets its line, its cause and a hint.

use crate::support::{Travel, coded, results, sentence};

/// The routine's body is on line 5.
fn around(body: &str) -> String {
    format!(
        "let line = [];\nlet busy = 0;\nafter(1, arrive);\nfn arrive() {{\n  {body}\n}}\nfn serve() {{}}\n"
    )
}

#[test]
fn a_mistake_names_its_line_and_says_what_to_do() {
    for (body, hint) in [
        ("bussy = 1;", "Did you mean “busy”?"),
        ("serv();", "Did you mean “serve”?"),
        ("after(1, arive);", "Did you mean “arrive”?"),
        ("exponentail(2);", "Did you mean “exponential”?"),
        ("after(1, arrive());", "Give only its name"),
        ("after(1, \"arrive\");", "without quotes"),
        ("serve(1);", "takes 0 arguments, but is given 1"),
        ("after(1, serve, 2);", "takes 0 arguments, but is given 1"),
        ("uniform(1);", "uniform(a, b)"),
        ("after(-1, serve);", "nothing can be scheduled in the past"),
        ("at(0.5, serve);", "the clock reads 1"),
        ("after(0.0 / 0.0, serve);", "divided by zero"),
        ("line.shift();", "takes from an empty array"),
        ("line.pop();", "takes from an empty array"),
        ("print(line[0]);", "This array is empty"),
        ("busy = 1\n  serve();", "A semicolon is missing"),
        ("let busy = 1;", "would hide the one that line 2 declares"),
        ("if busy = 1 { }", "To compare, write =="),
        ("if busy { }", "as in busy > 0"),
        ("if busy == 0:", "no colon"),
        ("if busy == 0 and true { }", "&&"),
        ("busy = True;", "small letters"),
        ("# a comment", "//"),
        ("line.append(1);", "push(value)"),
        ("var x = 1;", "with let"),
        ("busy++;", "+= 1"),
        ("console.log(busy);", "print(text)"),
        ("busy = Math.random();", "by their own names"),
        ("print(line.length);", "len()"),
        ("if busy === 1 { }", "two signs"),
        ("for (let i = 0; i < 3; i++) { }", "for i in 0..10"),
        ("observe(“wait”, 1);", "curly quotes"),
        ("observe('wait', 1);", "double quotes"),
        ("observe(wait, 1);", "in quotes"),
        ("print(mean(\"bussy\"));", "Did you mean “busy”?"),
        ("exponential(-1);", "more than zero"),
        ("table([1, 2], [0.5, 0.6]);", "add up to 1.1"),
        ("cancel(3);", "needs an event's handle"),
        ("sleep(5);", "never waits"),
        ("if 0 < busy < 5 { }", "0 < x && x < 5"),
        ("busy = busy // 2;", "begins a comment"),
    ] {
        let failure = coded(&around(body)).at_end().failure().unwrap_or_default();
        assert!(failure.contains("on line 5: ") && failure.contains(hint), "{body}: {failure}");
    }
}

#[test]
fn one_can_step_back_from_an_error_to_the_state_that_led_to_it() {
    let mut player =
        coded("let q = [1, 2];\nafter(1, take);\nfn take() {\n  after(1, take);\n  q.shift();\n}");
    assert!(player.at_end().failure().unwrap().contains("line 5"));
    assert_eq!(sentence(&player), "take scheduled take for 4 s and ran into an error.");
    player.step_back();
    player.settle();
    assert_eq!((player.failure(), player.position().events), (None, 2));
    assert_eq!(results(&player)["state"]["q"]["value"], 0.0);
}

#[test]
fn a_model_that_schedules_nothing_or_never_ends_says_so() {
    let warnings = coded("fn arrive() {}").program().unwrap().warnings();
    assert!(
        warnings[0].text.contains("schedules nothing") && warnings[1].text.contains("never runs")
    );
    let endless = |body: &str| {
        coded(&around(body)).scenario().program().unwrap().endlessness().map(|it| it.line)
    };
    assert_eq!(endless("after(1, arrive);"), Some(5));
    for body in [
        "if now() < 9 { after(1, arrive); }",
        "after(1, arrive); if now() > 9 { stop(); }",
        "if now() > 9 { return; } after(1, arrive);",
        "let next = after(1, arrive); if now() > 9 { cancel(next); }",
    ] {
        assert_eq!(endless(body), None, "{body}");
    }
}
