//! A stranger's program is stopped at each limit, in words, and `try` does not get past that.

use tickscope::Scenario;

fn failure(text: &str) -> String {
    Scenario::open(text).unwrap().run().unwrap_err().to_string()
}

#[test]
fn each_limit_is_named_and_cannot_be_caught() {
    for (body, limit) in [
        ("loop { 1 + 2 + 3 + 4 + 5 + 6 + 7 + 8; }", "20 million operations"),
        ("deep(0);", "200 deep"),
        ("loop { after(1, deep, 0); }", "A million events are pending"),
        ("let a = []; a.pad(100000000, 0);", "256 MB of state"),
        ("let s = \"x\"; loop { s += s; }", "256 MB of state"),
        ("let a = []; loop { a = [a]; }", "50 deep"),
        ("let s = \"\"; s.pad(1000000, 'x'); loop { print(s); }", "limit on output"),
    ] {
        let text = format!(
            "after(1, work);\nfn work() {{ try {{ {body} }} catch {{ stop(); }} }}\nfn deep(n) {{ deep(n + 1) }}"
        );
        assert!(failure(&text).contains(limit), "{body}: {}", failure(&text));
    }
}

#[test]
fn state_that_grows_a_little_at_each_event_is_stopped_too() {
    for keep in ["kept.push(part);", "after(1e9, hold, part);"] {
        let text = format!(
            "let part = []; part.pad(50000, 0); let kept = []; after(1, work);
            fn work() {{ {keep} if now() < 900 {{ after(1, work); }} }} fn hold(x) {{}}"
        );
        assert!(failure(&text).contains("256 MB of state"), "{keep}");
    }
}

#[test]
fn an_operand_that_stays_alive_or_is_compared_counts_as_a_copy() {
    for body in ["big * work()", "big - work()", "loop { if big == [] {} }"] {
        let text =
            format!("let big = []; big.pad(1000000, 0); after(1, work); fn work() {{ {body} }}");
        assert!(failure(&text).contains("copied too much"), "{body}: {}", failure(&text));
    }
}

#[test]
fn a_comparison_reads_its_left_side_first() {
    let text = "let x = 1.0; fn raise() { x = 9.0; 5.0 } if x < raise() { throw \"in order\"; }";
    assert!(failure(text).contains("in order"));
}

#[test]
fn no_file_module_or_clock_is_within_reach() {
    for text in [
        "import \"x\" as y;",
        "eval(\"1\");",
        "timestamp();",
        "Fn(\"ev\" + \"al\").call(\"1\");",
        "sleep(1);",
    ] {
        assert!(failure(&format!("let a = 1;\n{text}")).contains("line 2"), "{text}");
    }
}

#[test]
fn deep_nesting_is_refused_before_it_overflows_the_stack() {
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("{", "}"),
        ("if true {", "}"),
        ("-", ""),
        ("1 + ", ""),
        ("`${", "}`"),
    ] {
        let text = format!("let a = {}1{};", open.repeat(5000), close.repeat(5000));
        assert!(failure(&text).contains("line 1"), "{open}");
    }
}
