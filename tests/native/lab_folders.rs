//! Which of a lab's files is its script, and which go with it.

use tickscope::unstable::scenario::Lab;

fn lab(files: &[(&str, &str)]) -> Result<Lab, String> {
    Lab::of(files.iter().map(|&(path, text)| (path.to_owned(), text.to_owned())).collect())
        .map_err(|it| it.to_string())
}

#[test]
fn the_script_comes_with_what_it_names_and_with_every_awk_program() {
    let Lab { scenario, note } = lab(&[
        ("lab/a.tcl", "set ns [new Simulator]\nsource lib/nodes.tcl"),
        ("lab/run.tcl", "source a.tcl\n# source old.tcl\nopen my-rates.txt"),
        ("lab/lib/nodes.tcl", "open costs.txt\r\n"),
        ("lab/costs.txt", "1"),
        ("lab/rates.txt", "2"),
        ("lab/Delay.AWK", "1"),
        ("lab/z-old.tcl", "puts old"),
    ])
    .unwrap();
    let script = scenario.script().unwrap();
    assert_eq!(script.name, "run.tcl");
    assert_eq!(
        script.files.keys().collect::<Vec<_>>(),
        ["Delay.AWK", "a.tcl", "costs.txt", "lib/nodes.tcl"]
    );
    assert_eq!(script.files["lib/nodes.tcl"], "open costs.txt\n");
    assert!(note.ends_with("Left out: lab/z-old.tcl."), "{note}");
}

#[test]
fn scripts_that_source_each_other_open_and_a_folder_without_one_says_so() {
    let circle =
        lab(&[("a.tcl", "source b.tcl"), ("b.tcl", "new Simulator; source a.tcl")]).unwrap();
    assert_eq!(circle.scenario.title, "b.tcl");
    assert!(lab(&[("notes.txt", "")]).err().unwrap().contains(".tcl"));
}
