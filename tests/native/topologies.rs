//! GraphML, GML, DOT and edge lists.

use crate::support::seeded;
use proptest::prelude::*;
use tickscope::unstable::scenario::{NetworkSpec, Scenario};

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d7" for="node" attr.name="Latitude"/><key id="d1" for="node" attr.name="Longitude"/>
  <key id="d2" for="node" attr.name="label"/><key id="d3" for="edge" attr.name="LinkSpeedRaw"/>
  <graph>
    <node id="0"><data key="d2">Null &amp; void</data><data key="d7">0</data><data key="d1">0</data></node>
    <node id="1"><data key="d2">Pole</data><data key="d7">90</data><data key="d1">0</data></node>
    <node id="2"><data key="d2">Pole</data><data key="d7">90</data><data key="d1">0</data></node>
    <node id="3"/><node id="4"/>
    <edge source="0" target="1"><data key="d3">1.55E8</data></edge>
    <edge source="1" target="0"><data key="d3">1e7</data></edge>
    <edge source="1" target="2"/><edge source="2" target="2"/><edge source="2" target="3"/>
  </graph>
</graphml>"#;
const GML: &str = r#"# Comment
Creator "x" graph [
  Note "set ns [new Simulator]" DateObtained "1/1"
  Source "a"
  node [ id 0 label "Null &amp; void" Latitude 0 Longitude 0 ]
  node [ id 1 label "P&#111;le" Latitude 90 Longitude 0 ]
  node [ id 2 label "Pole" Latitude 90 Longitude 0 ] node [ id 3 ] node [ id 4 ]
  edge [ source 0 target 1 LinkSpeedRaw 155000000.0 ] edge [ source 1 target 0 LinkSpeedRaw 1e7 ]
  edge [ source 1 target 2 ] edge [ source 2 target 2 ] edge [ source 2 target 3 ]
]"#;
const DOT: &str = r#"/* Comment */ strict graph {
  rankdir = LR; node [shape=box]
  0 [label="Null & void", lat=0 lon=0]; 1, 2 [label=<<b>Pole</b>>; lat=90, lon=0] 3; 4
  0:n -- 1 [bandwidth="155Mb"] // Comment
  subgraph { edge [bandwidth="10Mb"] 1 -- 0 }
  1 -- 2 -- { 2 3 }
}"#;

fn open(name: &str, text: &str) -> Result<Scenario, String> {
    Scenario::open_file(name, text)
        .map(|opened| opened.scenario)
        .map_err(|problem| problem.to_string())
}

fn network(text: &str) -> NetworkSpec {
    open("", text).unwrap_or_else(|problem| panic!("{problem}\n{text}")).network().cloned().unwrap()
}

#[test]
fn the_three_formats_give_one_network_and_say_what_they_assumed() {
    let scenario = open("", GRAPHML).unwrap();
    assert_eq!([GML, DOT].map(network), [GRAPHML; 2].map(network));
    let NetworkSpec { nodes, links, .. } = scenario.network().cloned().unwrap();
    assert!(nodes.iter().map(|node| node.name()).eq(["Null & void", "Pole", "Pole (2)", "3", "4"]));
    // From the equator to the pole is 10,008 km.
    let figures = links.iter().map(|link| format!("{} {}", link.bandwidth, link.delay));
    assert_eq!(figures.collect::<Vec<_>>(), ["155Mb 50ms", "1Mb 0.01ms", "1Mb 10ms"]);
    assert!(nodes[1].y < nodes[0].y, "north is up");
    for (index, node) in nodes.iter().enumerate() {
        let is_clear = |other: &_| {
            let other: &tickscope::unstable::scenario::NodeSpec = other;
            (node.x.unwrap() - other.x.unwrap())
                .abs()
                .max((node.y.unwrap() - other.y.unwrap()).abs())
                >= 40.0
        };
        assert!(nodes[..index].iter().all(is_clear), "{nodes:?}");
    }
    for words in [
        "5 nodes and 3 links",
        "1 parallel link",
        "1 self-loop",
        "1 repeated name",
        "2 parts",
        "coordinates: 2 nodes",
    ] {
        assert!(scenario.description.contains(words), "{}", scenario.description);
    }
}

#[test]
fn an_edge_list_means_the_same_however_it_was_saved() {
    let clean = network("A B 1.5\nB Zürich 2\nZürich A 3\n");
    assert_eq!(clean.links.iter().map(|link| link.cost).collect::<Vec<_>>(), [1.5, 2.0, 3.0]);
    let forms = [
        "A,B,1.5\r\nB,Zürich,2\r\nZürich,A,3",
        "A, B, 1.5\rB, Zürich, 2\rZürich, A, 3\r",
        "sep=;\nMy network;;\n;;\nVon;Nach;Kosten\nA;B;1,5\nB;Zürich;2\nZürich;A;3\n;;\n",
        "The lab's ring\nsource\ttarget\tweight\nA\tB\t1,5\nB\tZürich\t2\nZürich\tA\t3\n",
        "# Comment\n  A   B  1,5\nB Zürich 2,0\n\nZürich\u{a0}A 3\n",
        "My ring of three\nA B 1.5\nB Zürich 2\nZürich A 3\n",
        "\"Cost\",\"To\",\"From\"\n\"1,5\",\"B\",\"A\"\n2,Zürich,B\n3,A,Zürich\n",
        "A B {'weight': 1.5}\nB Zürich {'weight': 2}\nZürich A {'weight': 3}\n",
        ",A,,B,1.5\n,B,,Zürich,2\n,Zürich,,A,3\n",
        "from,to,,cost\n,,,$\nA,B,,1.5\nB,Zürich,,2\nZürich,A,,3\nTotal,,,6.5\n",
        "A B 1.5\nB Zürich 2\nZürich A 3\nSum: 6.5\n",
    ];
    for form in forms {
        assert_eq!(open("ring.csv", form).unwrap().network(), Some(&clean), "{form}");
    }
    assert_eq!(network("from to\n1 2\n2 3\n"), network("1,2\n2,3\n"));
    for twin in ["köln", "Köln.", "Ko\u{308}ln"] {
        let description = open("", &format!("A Köln\nA {twin}\n")).unwrap().description;
        assert!(description.contains("look alike"), "{description}");
    }
    assert_eq!(network("X Y\nA B\nB C\n").nodes.len(), 5);
    let link =
        &network("from,to,delay (us),cost\nNew York,Boston,40,2\nBoston,New York,30,5\n").links[0];
    assert_eq!(
        (&*link.from, &*link.delay.to_string(), link.cost, link.cost_back),
        ("New York", "30us", 2.0, Some(5.0))
    );
}

#[test]
fn what_a_spreadsheet_adds_is_noted() {
    let scenario =
        open("a.csv", ",from,to,delay\n,,,(us)\n,A,B,40\n,B,C,2ms\n,Total,,2040\n").unwrap();
    for note in ["Line 2 was taken for units", "Line 5 was taken for a total", "Blank columns"] {
        assert!(scenario.description.contains(note), "{}", scenario.description);
    }
    assert!(
        scenario
            .network()
            .cloned()
            .unwrap()
            .links
            .iter()
            .map(|link| link.delay.to_string())
            .eq(["40us", "2ms"])
    );
    assert_eq!(network("1 2 5\n2 3 5\nTotal 3 5\n").nodes[3].name(), "Total");
}

#[test]
fn the_quirks_of_the_topology_zoo_open() {
    let gml = r#"graph [ Network "" label "Odd" Developed "" Source "http://a.example/?x=1&y=[2]#z"
  node [ id 0 label "None" hyperedge 1 ] node [ id 1 label "None" hyperedge 1 ]
  node [ id 2 label "" Internal 0 ] node [ id 3 label "?" Latitude -33.9 ]
  node [ id 4 label "S&atilde;o Jos&#xe9; & Y&yuml;" Latitude -23 Longitude -45.9 ]
  node [ id 5 label "A label of two lines,
    which is also far too long to be drawn" ]
  edge [ source 0 target 1 id "e0" key 0 LinkLabel "< 2.5 Gbps" ]
  edge [ source 1 target 2 LinkSpeed "64" LinkSpeedUnits "K" LinkNote " it/s" LinkSpeedRaw 64000.0 ]
  edge [ source 1 target 3 LinkSpeed "34-155" LinkSpeedRaw 0.0 ]
]"#;
    let scenario = open("", &format!("{gml}\0\u{1a}")).unwrap();
    assert!(scenario.title == "Odd" && scenario.description.contains("3 parts"), "{scenario:?}");
    let NetworkSpec { nodes, links, .. } = scenario.network().cloned().unwrap();
    assert_eq!(
        nodes.iter().map(|node| node.name()).collect::<Vec<_>>(),
        [
            "Junction",
            "Junction (2)",
            "2",
            "?",
            "São José & Yÿ",
            "A label of two lines, which is al"
        ]
    );
    assert!(links.iter().map(|link| link.bandwidth.value()).eq([1e6, 64e3, 1e6]));
}

#[test]
fn faults_name_their_line() {
    let cases = [
        ("a.csv", "A;B;1\nB;C;1,250\n", "line 2: the cost: “1,250” could mean 1.250 or 1250"),
        ("a.csv", "A,B,1\nB,C,far\nC,A,1\n", "line 2: the cost: “far” is not a number"),
        ("a.csv", "A;B;1,5\nB;C;1.250\n", "line 2: the cost: “1.250” could mean"),
        (
            "a.csv",
            "from;to;delay;speed\nA;B;1,5;10.000\n",
            "line 2: the bandwidth: “10.000” could mean",
        ),
        ("a.csv", "A,,1\nA,,2\n", "line 1: a link needs two nodes"),
        ("a.csv", "from,to,cost\n", "no line with two nodes"),
        ("a.csv", "A,B\nB\nC,A\n", "line 2: a link needs two nodes"),
        ("", "graph [ node [ id 1 ]\nedge [ source 1 target 9 ] ]", "line 2: an edge leads to “9”"),
        ("", "graph [\nnode [ id 1", "line 2: this “node” is never closed"),
        ("", "graph {\na -- ;}", "line 2: DOT needs a name here"),
        ("", "<graphml><graph><node id='1'>", "not well-formed GraphML"),
        ("", "<!DOCTYPE graphml [<!ENTITY a 'b'>]><graphml/>", "not well-formed GraphML"),
        (
            "",
            "Dear class,\nplease read chapter two for Monday.\nThank you all",
            "not a Tickscope scenario",
        ),
        (
            "",
            "graph [ node [ id 1\nlabel \"Bonn\" 東京\n] ]",
            "line 2: GML needs a key here, not “東京”",
        ),
        ("a.csv", "from,to,cost\nA,B,1\nTotal,,1\nB,C,2\n", "line 3: a link needs two nodes"),
    ];
    for (name, text, words) in cases {
        let problem = open(name, text).unwrap_err();
        assert!(problem.contains(words), "{problem}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_file_is_opened_whole_or_refused(
        sample in 0usize..4, from in any::<prop::sample::Index>(), length in 0usize..12, filler in "[\\[\\]{}<>\"&#;,=é \n-]{0,3}",
    ) {
        let (name, text) = [("a.graphml", GRAPHML), ("a.gml", GML), ("a.dot", DOT), ("a.csv", "T\nfrom,to,cost\nA,B,1\nB,C,2\n")][sample];
        let from = from.index(text.len());
        if let Ok(scenario) = open(name, &[&text[..from], &filler, &text[(from + length).min(text.len())..]].concat()) {
            prop_assert_eq!(Scenario::from_json(&scenario.to_json()), Ok(scenario));
        }
    }
}

#[test]
fn a_quoted_field_may_hold_a_line_break_a_quote_and_the_delimiter() {
    let text =
        "source,target\r\n\"New\r\nYork\",\"Big\"\"D\"\"\"\r\n\"Big\"\"D\"\"\",\"Rome,Italy\"\r\n";
    let scenario = open("links.csv", text).unwrap();
    let names: Vec<_> = scenario.network().unwrap().nodes.iter().map(|node| node.name()).collect();
    assert_eq!(names, ["New York", "Big\"D\"", "Rome,Italy"]);
    let problem = open("links.csv", "source,target,delay\n\"A\nA\",B,1ms\nB,C,soon\n").unwrap_err();
    assert!(problem.starts_with("line 4"), "{problem}");
}
