//! Imports run one way: between the folders of `src/`, and between the files of `ui/`.

use std::collections::{BTreeMap, BTreeSet};
use std::{fs, path::Path};

/// Each may import only from those before it.
const LAYERS: [&str; 13] = [
    "kernel", "results", "runtime", "tcl", "awk", "models", "ns2", "program", "scenario", "player",
    "library", "ui", "cli",
];
const FORBIDDEN: [(&str, &str); 5] = [
    ("results", "kernel"),
    ("runtime", "kernel"),
    ("tcl", "kernel"),
    ("tcl", "results"),
    ("cli", "ui"),
];
const UI_LAYERS: [&str; 7] = ["browser", "state", "store", "actions", "widgets", "views", "app"];

/// A path from the crate's root, such as `["ui", "state", "look"]`.
type Module = Vec<String>;

fn read_modules(folder: &Path, parent: &Module, found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module: Module = parent
            .iter()
            .map(String::as_str)
            .chain([name])
            .filter(|&it| it != "mod")
            .map(str::to_owned)
            .collect();
        if path.is_dir() {
            read_modules(&path, &module, found);
        } else if path.extension().unwrap() == "rs" {
            found.insert(module, fs::read_to_string(path).unwrap());
        }
    }
}

/// Every path that the start of `text` names, such as `a::b` and `a::c::d` for `a::{b, c::d}`.
fn expand(text: &mut &str, mut path: Module, paths: &mut Vec<Module>) {
    loop {
        *text = text.trim_start();
        if text.starts_with('{') {
            while text.starts_with(['{', ',']) {
                *text = &text[1..];
                expand(text, path.clone(), paths);
                *text = text.trim_start_matches(|letter| letter != ',' && letter != '}');
            }
            *text = &text[1..];
            return;
        }
        let rest =
            text.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        match &text[..text.len() - rest.len()] {
            "" => return,
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.to_owned()),
        }
        *text = rest.strip_prefix("::").unwrap_or(rest);
        if !rest.starts_with("::") {
            return paths.push(path);
        }
    }
}

/// The files that each file imports from. A parent counts as importing its children.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut modules);
    let of = |module: &Module, text: &str| {
        let code: String = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
        let code = code.split("#[cfg(test)]").next().unwrap();
        let mut paths = Vec::new();
        for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
            if !code[..at].ends_with("::") {
                expand(&mut &code[at..], module.clone(), &mut paths);
            }
        }
        let file_of = |path: Module| {
            let mut starts = (1..=path.len()).rev().map(|length| path[..length].to_vec());
            // What the root exports is the library's.
            starts.find(|start| modules.contains_key(start)).unwrap_or(vec!["library".to_owned()])
        };
        let children = modules.keys().filter(|it| it.starts_with(module)).cloned();
        paths.into_iter().map(file_of).chain(children).filter(|it| it != module).collect()
    };
    let layered = modules.iter().filter(|(module, _)| !["lib", "bin"].contains(&&*module[0]));
    layered.map(|(module, text)| (module.clone(), of(module, text))).collect()
}

fn rank(layers: &[&str], name: &str) -> usize {
    layers.iter().position(|layer| *layer == name).unwrap_or_else(|| panic!("{name} has no layer"))
}

#[test]
fn folders_import_only_from_those_above_them() {
    for (module, used) in imports() {
        for other in used {
            let (from, to) = (&*module[0], &*other[0]);
            let is_allowed =
                rank(&LAYERS, to) <= rank(&LAYERS, from) && !FORBIDDEN.contains(&(from, to));
            assert!(is_allowed, "{module:?} uses {other:?}");
        }
    }
}

#[test]
fn the_pages_modules_import_only_from_those_above_them() {
    let is_in_ui = |module: &Module| module[0] == "ui" && module.len() > 1;
    let mut crossings = 0;
    for (module, used) in imports().into_iter().filter(|(module, _)| is_in_ui(module)) {
        for other in used.into_iter().filter(is_in_ui) {
            let (from, to) = (rank(&UI_LAYERS, &module[1]), rank(&UI_LAYERS, &other[1]));
            assert!(to <= from, "{module:?} uses {other:?}");
            crossings += usize::from(to < from);
        }
    }
    assert!(crossings > 100, "the imports were not found");
}

#[test]
fn no_files_of_the_page_import_one_another_in_a_circle() {
    let mut left = imports();
    left.retain(|module, _| module[0] == "ui");
    // Takes away each file that imports none of those left, and each that none of them imports.
    loop {
        let is_inside = |module: &Module| {
            left[module].iter().any(|it| left.contains_key(it))
                && left.values().any(|used| used.contains(module))
        };
        let Some(outer) = left.keys().find(|module| !is_inside(module)).cloned() else { break };
        left.remove(&outer);
    }
    assert!(left.is_empty(), "there is a circle among {:?}", left.keys());
}
