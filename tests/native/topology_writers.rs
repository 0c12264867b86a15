//! Random graphs, as real NetworkX and Graphviz write them. Their counts and costs must come back.

use crate::{peers::skip, support::json_lines};
use std::collections::BTreeMap;
use std::process::Command;
use tickscope::unstable::scenario::Scenario;

#[test]
fn what_networkx_and_graphviz_write_comes_back() {
    let runs = |words: &[&str]| {
        Command::new(words[0]).args(&words[1..]).output().is_ok_and(|it| it.status.success())
    };
    // Debian's NetworkX is for Debian's Python.
    let python = ["/usr/bin/python3", "python3"]
        .into_iter()
        .find(|python| runs(&[python, "-c", "import networkx"]));
    let Some(python) = python.filter(|_| runs(&["dot", "-V"])) else {
        return skip("NetworkX or Graphviz");
    };
    let folder = tempfile::tempdir().unwrap();
    let writer = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/oracles/write_graphs.py");
    let written = Command::new(python).arg(writer).arg(folder.path()).arg("24").output().unwrap();
    assert!(written.status.success(), "{}", String::from_utf8_lossy(&written.stderr));
    let files = json_lines(&String::from_utf8(written.stdout).unwrap());
    assert!(files.len() > 200);
    for expected in files {
        let file = expected["file"].as_str().unwrap();
        let text = std::fs::read_to_string(folder.path().join(file)).unwrap();
        let listed: Vec<(String, String, f64)> =
            serde_json::from_value(expected["costs"].clone()).unwrap();
        // An edge that goes one way gives its cost to both.
        let back = listed.iter().map(|(from, to, cost)| ((&**to, &**from), *cost));
        let costs: BTreeMap<_, _> =
            back.chain(listed.iter().map(|(from, to, cost)| ((&**from, &**to), *cost))).collect();
        for name in [file, ""] {
            let scenario = Scenario::open_file(name, &text)
                .unwrap_or_else(|it| panic!("{file}: {it}\n{text}"))
                .scenario;
            let spec = scenario.network().unwrap_or_else(|| panic!("{file} is no network\n{text}"));
            let both_ways = spec.links.iter().flat_map(|it| {
                [
                    ((&*it.from, &*it.to), it.cost),
                    ((&*it.to, &*it.from), it.cost_back.unwrap_or(it.cost)),
                ]
            });
            assert_eq!(expected["nodes"], spec.nodes.len(), "{file}\n{text}");
            assert_eq!(both_ways.collect::<BTreeMap<_, _>>(), costs, "{file}\n{text}");
        }
    }
}
