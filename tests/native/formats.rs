//! How a text's format is told, with and without a name or a Markdown fence.

use tickscope::unstable::scenario::{Origin, Scenario};

fn origin(name: &str, text: &str) -> Result<Origin, String> {
    Scenario::open_file(name, text).map(|it| it.origin).map_err(|it| it.to_string())
}

#[test]
fn no_first_word_decides() {
    for (name, text, expected) in [
        ("", "source target\nA B\nB C\n", Origin::Topology),
        ("", "source a 5\nsource b 3\na sink 2\n", Origin::Topology),
        ("", "set proc 1\nproc if 2\na b 1\nb c 1\nc set 4\n", Origin::Topology),
        ("a.csv", "$1,$2,5\nx,$2,1\nx,y,1\n", Origin::Topology),
        ("", "graph a\ngraph b\n", Origin::Topology),
        (
            "",
            "digraph {\nset -> puts\nputs -> x [label=\"\nset ns [new Simulator]\"] }",
            Origin::Topology,
        ),
        ("a.gml", "graph { a -- b }", Origin::Topology),
        ("a.txt", "graph [ node [ id 1 ] ]", Origin::Topology),
        ("a.tcl", "a b\nb c\n", Origin::Script),
        ("", "set a 1\nset b 2\n", Origin::Script),
        ("", "proc a {}\nproc b {}\n", Origin::Script),
        ("", "source lib.tcl\nrun 5\nputs done\n", Origin::Script),
        ("a.csv", "set ns [new Simulator]\n$ns run\n", Origin::Script),
        ("", "let a = 1;\nif a > 0 { print(a); }\n", Origin::Program),
        ("", "// As in: set ns [new Simulator]\nafter(1, a);\nfn a() {}\n", Origin::Program),
    ] {
        assert_eq!(origin(name, text), Ok(expected), "{name}: {text}");
    }
}

#[test]
fn a_fence_and_the_words_round_it_are_no_part_of_the_file() {
    for (language, text) in [
        ("json", include_str!("../frozen/v1-list.json")),
        ("tcl", include_str!("../ns2/two-flows.tcl")),
        ("rust", include_str!("../../scenarios/bank.rhai")),
        ("", include_str!("../frozen/v1-link.txt")),
        ("dot", "graph { a -- b }\n"),
        ("csv", "from,to\nA,B\n"),
    ] {
        let plain = Scenario::open(text).unwrap();
        for fenced in [
            format!("```{language}\n{text}```"),
            format!(
                "Here it is:\r\n\r\n~~~~ {language}\r\n{text}~~~~\r\nRun it with\n```sh\nns a\n```\n"
            ),
            format!("```{language}\n{text}"),
        ] {
            assert_eq!(Scenario::open(&fenced).as_ref(), Ok(&plain), "{fenced}");
        }
    }
    let script = "puts {\n```\nset x 1\n```\n}\n";
    assert_eq!(Scenario::open(script).unwrap().0.script().unwrap().text, script);
}

#[test]
fn a_format_that_is_not_read_is_named() {
    assert!(
        origin("a.gexf", "<?xml version='1.0'?><gexf><graph/></gexf>")
            .unwrap_err()
            .contains("GEXF")
    );
    assert!(origin("a.net", "*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n").unwrap_err().contains("Pajek"));
}
