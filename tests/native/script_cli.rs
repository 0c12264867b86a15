//! Scripts on the command line, and what they may touch.

use std::{fs, path::Path, process::Command, process::Stdio};

/// The exit status, and what was printed on each channel.
pub fn tickscope(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_tickscope"))
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_command_line_writes_what_the_page_holds() {
    let (folder, script) =
        (tempfile::tempdir().unwrap(), include_str!("../ns2/bursty-throughput.tcl"));
    fs::write(folder.path().join("s.tcl"), script).unwrap();
    let (status, printed, warnings) =
        tickscope(folder.path(), &["run", "s.tcl", "--out-dir", "new/out", "--scheduler", "list"]);
    assert!(
        status == 0 && warnings.contains("warning: line 17: ns-2 reads “1MB” as 8 Mb/s"),
        "{warnings}"
    );
    for (name, text) in crate::peers::outputs(&crate::peers::played(script)) {
        let written = fs::read_to_string(folder.path().join("new/out").join(&name));
        assert_eq!(
            if name == "stdout" { printed.clone() } else { written.unwrap() },
            text,
            "{name}"
        );
    }
}

#[test]
fn arguments_exit_statuses_and_json() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lab")).unwrap();
    fs::write(
        folder.path().join("lab/lib.tcl"),
        "proc twice x {expr {2 * $x}}\nproc bad {} {\n oops }",
    )
    .unwrap();
    fs::write(folder.path().join("lab/s.tcl"), "# A lab\nsource lib.tcl\nif {$argc == 0} bad\nputs -nonewline \"$argc [twice [lindex $argv 0]]\"\nexit 3").unwrap();
    assert_eq!(
        tickscope(folder.path(), &["run", "lab/s.tcl", "--", "21", "-x"]),
        (3, "2 42".to_owned(), String::new())
    );
    let (_, printed, _) = tickscope(folder.path(), &["run", "lab/s.tcl", "--json", "--", "1"]);
    let (line, json) = printed.split_once('\n').unwrap();
    assert_eq!(
        (line, &json.parse::<serde_json::Value>().unwrap()["results"]["script"]["status"]),
        ("1 2", &3.into())
    );
    let (status, _, error) = tickscope(folder.path(), &["run", "lab/s.tcl"]);
    assert!(status == 1 && error.contains("lib.tcl, line 3"), "{error}");
    let (_, link, _) = tickscope(folder.path(), &["link", "lab/s.tcl", "--", "4"]);
    assert_eq!(tickscope(folder.path(), &["run", link.trim()]).1, "1 8");
}

#[test]
fn a_folder_exists_but_is_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let script = "file mkdir d\nputs [file exists d][file isfile d][file isfile s.tcl]";
    fs::write(folder.path().join("s.tcl"), script).unwrap();
    assert_eq!(tickscope(folder.path(), &["run", "s.tcl"]).1, "101\n");
}

#[test]
fn however_a_script_was_saved_it_runs_alike() {
    let text = format!(
        "# café – “notes”\n{}\nputs é",
        include_str!("../ns2/ring-dv.tcl")
            .replace("exit 0", "$ns halt")
            .replace("duplex-link", "duplex-link \\\n")
    );
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let windows = text
        .chars()
        .map(|letter| {
            "–“”"
                .chars()
                .position(|it| it == letter)
                .map_or(letter as u8, |at| [0x96, 0x93, 0x94][at])
        })
        .collect();
    let folder = tempfile::tempdir().unwrap();
    for bytes in [
        text.clone().into(),
        text.replace('\n', "\r\n").into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows,
    ] {
        fs::write(folder.path().join("saved"), bytes).unwrap();
        assert_eq!(
            tickscope(folder.path(), &["run", "saved"]),
            (0, "received 286, lost 11\né\n".to_owned(), String::new())
        );
    }
}

#[cfg(unix)]
#[test]
fn a_script_stays_in_its_folder_and_starts_nothing() {
    let root = tempfile::tempdir().unwrap();
    let (folder, secret) = (root.path().join("work"), root.path().join("secret"));
    fs::create_dir(&folder).unwrap();
    fs::write(&secret, "kept").unwrap();
    std::os::unix::fs::symlink(&secret, folder.join("file-link")).unwrap();
    std::os::unix::fs::symlink(root.path(), folder.join("folder-link")).unwrap();
    std::os::unix::fs::symlink(root.path().join("new"), folder.join("dangling")).unwrap();
    let paths = ["../secret", "a/../../secret", "file-link", "folder-link/secret", "|touch new"];
    let uses = paths.iter().flat_map(|path| {
        ["r", "w", "a"]
            .map(|mode| format!("open {{{path}}} {mode}"))
            .into_iter()
            .chain([format!("source {{{path}}}")])
    });
    let others = [
        "open dangling w",
        "open s.tcl w",
        "open .hidden w",
        "file mkdir ../new",
        "file mkdir folder-link/new",
        "cd ..",
        "socket",
        "open missing/out.tr w",
    ];
    for line in uses.chain(others.map(str::to_owned)) {
        fs::write(folder.join("s.tcl"), format!("puts [{line}]")).unwrap();
        let (status, printed, error) = tickscope(&folder, &["run", "s.tcl"]);
        assert!(
            status == 1
                && printed.is_empty()
                && error.contains("line 1")
                && !error.contains("kept"),
            "{line}: {error}"
        );
    }
    fs::write(
        folder.join("s.tcl"),
        "catch {exec touch ../new}; file delete file-link s.tcl; exec rm -f file-link s.tcl",
    )
    .unwrap();
    assert_eq!(tickscope(&folder, &["run", "s.tcl"]).0, 0);
    assert_eq!(
        (fs::read_to_string(&secret).unwrap(), fs::read_dir(root.path()).unwrap().count()),
        ("kept".to_owned(), 2)
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);

    // Of an absolute path only the last part counts, for reading as for writing.
    for path in [secret.to_str().unwrap(), "~/secret"] {
        fs::write(
            folder.join("s.tcl"),
            format!("puts [catch {{open {{{path}}}}}]; puts [open {{{path}}} w] own"),
        )
        .unwrap();
        let (status, printed, error) = tickscope(&folder, &["run", "s.tcl"]);
        assert!(status == 0 && printed == "1\n" && error.contains("own folder"), "{path}: {error}");
        assert_eq!(
            [&secret, &folder.join("secret")].map(|it| fs::read_to_string(it).unwrap()),
            ["kept", "own\n"]
        );
        fs::remove_file(folder.join("secret")).unwrap();
    }
}

#[test]
fn convert_goes_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.tcl"), include_str!("../ns2/two-flows.tcl")).unwrap();
    for (from, to) in [("s.tcl", "s.json"), ("s.json", "again.tcl")] {
        let (status, _, notes) = tickscope(folder.path(), &["convert", from, to]);
        assert!(status == 0 && notes.contains("the same trace, all 4,197 lines"), "{notes}");
    }
    assert!(!folder.path().join("out.tr").exists());
    assert_eq!(
        [["s.tcl", "s.tcl"], ["s.tcl", "s.png"]].map(|[from, to]| tickscope(
            folder.path(),
            &["convert", from, to]
        )
        .0),
        [1, 2]
    );
}
