use std::{fs, path::Path};

/// A folder may import only from those before it.
const LAYERS: [&str; 11] = [
    "kernel", "results", "runtime", "tcl", "models", "ns2", "scenario", "player", "library", "ui",
    "cli",
];

fn sources(folder: &Path) -> Vec<(String, String)> {
    let read = |path: std::path::PathBuf| {
        if path.is_dir() {
            sources(&path)
        } else {
            vec![(path.display().to_string(), fs::read_to_string(&path).unwrap())]
        }
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

#[test]
fn folders_import_only_from_those_above_them() {
    for (rank, layer) in LAYERS.iter().enumerate() {
        let allowed = |name: &str| {
            LAYERS[..=rank].contains(&name)
                && ![("cli", "ui"), ("tcl", "kernel"), ("runtime", "kernel")]
                    .contains(&(*layer, name))
        };
        for (path, text) in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer))
        {
            for used in text.split("crate::").skip(1) {
                let name: String = used.chars().take_while(char::is_ascii_alphanumeric).collect();
                assert!(allowed(&name), "{path} uses crate::{name}");
            }
        }
    }
}
