//! The rules of DOT, GraphML and GML, and of columns and their units, one by one.

use tickscope::unstable::scenario::topology::Meaning;
use tickscope::unstable::scenario::{Format, LinkSpec, Scenario};

fn open(name: &str, text: &str) -> Scenario {
    Scenario::open_file(name, text).unwrap_or_else(|problem| panic!("{problem}\n{text}")).scenario
}

/// Such as `a|b|c: a-b 7, b-c 1/5 20ms 100Mb`, with only the figures that are not the usual ones.
fn outline(scenario: &Scenario) -> String {
    let link = |link: &LinkSpec| {
        let (usual, mut words) = (LinkSpec::new("", ""), format!("{}-{}", link.from, link.to));
        words.extend(
            (link.cost != 1.0 || link.cost_back.is_some()).then(|| format!(" {}", link.cost)),
        );
        words.extend(link.cost_back.map(|back| format!("/{back}")));
        words.extend((link.delay != usual.delay).then(|| format!(" {}", link.delay)));
        words.extend((link.bandwidth != usual.bandwidth).then(|| format!(" {}", link.bandwidth)));
        words
    };
    let spec = scenario.network().unwrap();
    let names: Vec<_> = spec.nodes.iter().map(|node| node.name()).collect();
    format!("{}: {}", names.join("|"), spec.links.iter().map(link).collect::<Vec<_>>().join(", "))
}

/// Each text, its outline, and words of its description.
fn assert_read(name: &str, cases: &[(&str, &str, &str)]) {
    for &(text, expected, note) in cases {
        let scenario = open(name, text);
        assert_eq!(outline(&scenario), expected, "{text}");
        assert!(scenario.description.contains(note), "{text}\n{}", scenario.description);
    }
}

#[test]
fn dot() {
    assert_read(
        "",
        &[
            (
                "graph { graph [rankdir=LR]; a -- b }",
                "a|b: a-b",
                "Cost assumed to be 1: every link",
            ),
            (
                r#"graph N { node [label="\G \N"]; a; node [label="x\ly\\"]; a -- b }"#,
                r"N a|x y\: N a-x y\",
                "",
            ),
            (
                r#"graph { "a" + /* c */ "b" -- "c\
d" -- "e\"" }"#,
                "ab|cd|e\": ab-cd, cd-e\"",
                "",
            ),
            ("graph { a [label=<R&amp;D<br/><b>c</b>ore>]; a -- b }", "R&D core|b: R&D core-b", ""),
            (r#"graph { a [shape=record label="{<p> R|1}"]; a:p:n -- b }"#, "R 1|b: R 1-b", ""),
            (
                "GRAPH { दिल्ली -- मुंबई -- -.5 -- \"node\" }",
                "दिल्ली|मुंबई|-.5|node: दिल्ली-मुंबई, मुंबई--.5, -.5-node",
                "",
            ),
            (
                "graph { a -- b [label=7]; b -- c [label=\"2\"] }",
                "a|b|c: a-b 7, b-c 2",
                "its labels are all numbers",
            ),
            (
                "graph { a -- b [label=7]; b -- c [label=slow] }",
                "a|b|c: a-b, b-c",
                "Left out of the links: “label”",
            ),
            (
                "graph { a -- b [label=7, weight=2] }",
                "a|b: a-b 2",
                "Left out of the links: “label”",
            ),
            ("graph { a -- b [weight=5]; b -- a [weight=2] }", "a|b: a-b 2", "1 parallel link"),
            (
                "digraph { a -> b [weight=5]; b -> a [weight=2]; b -> c }",
                "a|b|c: a-b 5/2, b-c",
                "two-way, as every link is: 1 directed edge",
            ),
            ("strict graph { a -- b [weight=2]; b -- a [weight=5] }", "a|b: a-b 5", ""),
            ("graph { a -- b [key=k weight=2]; a -- b [key=k weight=5] }", "a|b: a-b 5", ""),
            (
                "graph { a -- b [weight=0]; b -- c [weight=2e-1][delay=3ms] }",
                "a|b|c: a-b, b-c 0.2 3ms",
                "A cost of 0",
            ),
            (
                "graph { subgraph s { edge [weight=3] a } b -- c; subgraph s { a -- d } e -- subgraph s {} }",
                "a|b|c|d|e: b-c, a-d 3, e-a, e-d",
                "",
            ),
            ("graph { {a b} [label=x]; a -- b } graph { c }", "a|b: a-b", "first graph"),
            ("# 1 \"cpp\"\ngraph { /*/ x -- y */ a -- b }", "a|b: a-b", ""),
        ],
    );
}

#[test]
fn graphml() {
    let keys = r#"<key id="w" attr.name="weight"><default>4</default></key><key id="l" for="node" attr.name="label"><default>R</default></key>"#;
    let file = |graph: &str| {
        format!(
            r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">{keys}{graph}</graphml>"#
        )
    };
    let nodes = r#"<node id="a"><data key="l">A</data></node><node id="b"><data key="l">B<!-- c -->&amp;<![CDATA[<]]></data><port name="p"/></node>"#;
    let back = r#"<edge source="b" target="a"><data key="w"> 9 </data></edge>"#;
    let yed = |label: &str| {
        format!(
            r#"<data key="g"><y:Shape><y:node id="x"/><y:NodeLabel/><y:NodeLabel>{label}</y:NodeLabel><y:NodeLabel>Other</y:NodeLabel></y:Shape></data>"#
        )
    };
    let cases = [
        (file(&format!(r#"<graph edgedefault="undirected"><edge source="a" target="b" targetport="p"/>{nodes}{back}<node id="c"/></graph>"#)), "A|B&<|R: A-B&< 4", ""),
        (file(&format!(r#"<graph edgedefault="directed">{nodes}<edge source="a" target="b"/>{back}</graph><graph/>"#)), "A|B&<: A-B&< 4/9", "first graph"),
        (file(&format!(r#"<graph edgedefault="directed">{nodes}<edge source="a" target="b" directed="false"/>{back}</graph>"#)), "A|B&<: A-B&< 4", ""),
        (file(&format!(r#"<graph>{nodes}<hyperedge><endpoint node="a"/><endpoint node="b"/></hyperedge></graph>"#)), "A|B&<|Junction: A-Junction 4, B&<-Junction 4", "1 hyperedge"),
        (file(&format!(r#"<graph><node id="g"><graph>{nodes}{back}</graph></node><node id="f"><locator/></node></graph>"#)), "A|B&<|R: B&<-A 9", "1 group"),
        (file(&format!(r#"<graph><node id="g">{}<graph>{nodes}</graph></node><edge source="g" target="a"/></graph>"#, yed("Campus"))), "Campus|A|B&<: Campus-A 4", ""),
        (r#"<graphml xmlns:y="y"><graph><node id="a"/><node id="b"/><edge source="a" target="b"><data key="d"><y:Line><y:EdgeLabel>7</y:EdgeLabel></y:Line></data></edge></graph></graphml>"#.to_owned(), "a|b: a-b 7", "labels"),
    ];
    assert_read("", &cases.each_ref().map(|(text, outline, note)| (&**text, *outline, *note)));
    assert!(
        Scenario::open(&file(&format!("<graph>{nodes}\n{nodes}</graph>")))
            .unwrap_err()
            .to_string()
            .contains("line 2: two nodes have the id “a”")
    );
}

#[test]
fn gml() {
    assert_read(
        "",
        &[
            (
                "graph [ node [ id 0 ] node [ id 1 ] edge [ id 0 source 0 target 1 value 7.0 ] ]",
                "0|1: 0-1 7",
                "“value” was taken for the cost",
            ),
            (
                "graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 weight 2 ] edge [ source 1 target 0 weight 3 ] ]",
                "0|1: 0-1 2/3",
                "",
            ),
            (
                r#"graph [ node [ id 9 isGroup 1 ] node [ id 0 LabelGraphics [ text "A" ] ] node [ id 1 Country "PT" ] edge [ source 0 target 1 ] ]"#,
                "A|1: A-1",
                "Left out of the nodes: “Country”",
            ),
        ],
    );
    let drawn = open(
        "",
        r##"graph [ node [ id 0 x 0 y 0 graphics [ fill "#f00" ] ] node [ id 1 graphics [ x 0 y 100 ] ] edge [ source 0 target 1 ] ]"##,
    );
    let nodes = &drawn.network().unwrap().nodes;
    assert!(nodes[0].x == nodes[1].x && nodes[0].y < nodes[1].y, "{nodes:?}");
}

#[test]
fn columns_and_units() {
    assert_read(
        "a.csv",
        &[
            (
                "source,target,delay_ms,bandwidth_mbps\nA,B,20,100",
                "A|B: A-B 20ms 100Mb",
                "Cost assumed to be 1",
            ),
            (
                "src,dst,LinkLatencyUs,Bandwidth [Gbit/s],IGP metric\nA,B,20,2.5,3",
                "A|B: A-B 3 20us 2.5Gb",
                "in Gb/s",
            ),
            ("Node A,Node B,Delay in seconds,rate (MB/s)\nA,B,0.5,2", "A|B: A-B 0.5s 2MB", ""),
            (
                "source,target,bandwidth\nA,B,100\nB,C,10000\nC,D,1 Gbps",
                "A|B|C|D: A-B 100Mb, B-C 10000Mb, C-D 1Gb",
                "Mb/s was assumed",
            ),
            (
                "source,target,bandwidth\nA,B,1000\nB,C,\"2,000,000\"",
                "A|B|C: A-B 0.001Mb, B-C 2Mb",
                "b/s was assumed",
            ),
            (
                "source;target;speed;cost\nA;B;10 000;1.234,5\nB;C;n/a;-",
                "A|B|C: A-B 1234.5 10000Mb, B-C",
                "1 of the links",
            ),
            (
                "source,target,distance,delay (ticks)\nA,B,20,3",
                "A|B: A-B",
                "Left out of the links: “distance” and “delay (ticks)”",
            ),
            (
                "Id,Source,Target,Type,Weight\n0,A,B,Undirected,5\n1,B,A,Undirected,2",
                "A|B: A-B 2",
                "“Id” and “Type”",
            ),
            ("Source,Target,Type\nA,B,Undirected", "A|B: A-B", ""),
            (
                "city,other city,latency\nA,B,4",
                "A|B: A-B 4ms",
                "“city” and “other city” were taken for the nodes",
            ),
            ("A,B,2,9\nB,C,3,9", "A|B|C: A-B 2, B-C 3", "Left out of the links: “column 4”"),
            (" source , target , cost \nA,B,2", "A|B: A-B 2", ""),
            (
                "Router 1,Router 2,5\nRouter 2,Router 3,4",
                "Router 1|Router 2|Router 3: Router 1-Router 2 5, Router 2-Router 3 4",
                "",
            ),
            (
                "Node A,Node B\nNode B,Node C",
                "Node A|Node B|Node C: Node A-Node B, Node B-Node C",
                "",
            ),
            (";A;B;C\nA;0;2;0\nB;2;0;1,5\nC;0;1,5;0", "A|B|C: A-B 2, B-C 1.5", "matrix"),
        ],
    );
    assert_read(
        "a.edges",
        &[
            (
                "Porto,+PT1 Faro,+PT2 2.5\nFaro,+PT2 Braga3 4",
                "Porto,+PT1|Faro,+PT2|Braga3: Porto,+PT1-Faro,+PT2 2.5, Faro,+PT2-Braga3 4",
                "",
            ),
            (
                "(0, 0) (0, 1) {'weight': np.float64(2.0), 'note': 'a, b: {c}', 'delay': 5}",
                "(0, 0)|(0, 1): (0, 0)-(0, 1) 2 5ms",
                "“note”",
            ),
        ],
    );
    let problem =
        Scenario::open_file("a.csv", "from,to,speed\nA,B,\"10,000 Mb/s\"").unwrap_err().to_string();
    assert!(
        problem.contains("line 2") && problem.contains("could mean 10.000 or 10000"),
        "{problem}"
    );
}

#[test]
fn a_column_can_be_given_another_meaning_and_unit() {
    let (Format::Topology(Ok(mut import)), _) =
        Format::of("a.csv", "no.,here,there,weight,rtt\n1,A,B,heavy,40\n2,B,C,light,50")
    else {
        panic!("it is a table")
    };
    assert!(import.network().err().unwrap().to_string().contains("line 2: the cost"));
    for (column, meaning) in
        [(1, Meaning::From), (2, Meaning::To), (3, Meaning::LeftOut), (4, Meaning::Delay)]
    {
        import.choose(column, meaning);
    }
    assert_eq!(outline(&import.network().unwrap().scenario), "A|B|C: A-B 20ms, B-C 25ms");
    import.columns[4].choose_unit("us");
    assert_eq!(outline(&import.network().unwrap().scenario), "A|B|C: A-B 40us, B-C 50us");

    let (Format::Topology(Ok(mut import)), _) = Format::of("a.csv", "from;to;km\nA;B;1,390") else {
        panic!("it is a table")
    };
    import.choose(2, Meaning::Delay);
    assert!(import.network().is_err() && import.columns[2].doubtful() == Some("1,390"));
    import.columns[2].has_thousands = Some(true);
    assert_eq!(outline(&import.network().unwrap().scenario), "A|B: A-B 6.95ms");
}
