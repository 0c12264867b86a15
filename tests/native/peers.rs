//! Runs a script in Tickscope, and in the real `ns` or `tclsh` where they are installed.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};
use std::{cell::Cell, fs, io::ErrorKind, io::Write, process::Command, process::Stdio};
use tickscope::unstable::player::Player;
use tickscope::unstable::scenario::Scenario;

use crate::support::Travel;

/// What a run printed (under `stdout`) and wrote, by name.
pub type Outputs = BTreeMap<String, String>;

pub struct PeerRun {
    pub outputs: Outputs,
    pub has_succeeded: bool,
}

/// Keeps a peer from starting nam or xgraph. It takes one line, so that lines keep their numbers.
const WITHOUT_WINDOWS: &str = "rename exec real_exec; \
    proc exec args {if {![regexp {^(nam|xgraph)} [lindex $args 0]]} {real_exec {*}$args}}";

/// Says that a comparison is skipped, once for each test. With `REQUIRE_PEERS` set, it fails instead.
pub fn skip(program: &str) {
    thread_local!(static HAS_SAID: Cell<bool> = const { Cell::new(false) });
    assert!(std::env::var_os("REQUIRE_PEERS").is_none(), "{program} is not installed");
    if !HAS_SAID.replace(true) {
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        // Unlike `eprintln!`, this is not hidden when the test passes.
        let notice = format!("SKIPPED: {test} needs {program} to compare with\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
}

/// `None` if the program is not installed.
pub fn run_in(program: &str, script: &str) -> Option<PeerRun> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("script.tcl"), format!("{WITHOUT_WINDOWS}; {script}")).unwrap();
    let stdout = fs::File::create(folder.path().join("stdout")).unwrap();
    let mut command = Command::new(program);
    command
        .arg("script.tcl")
        .current_dir(&folder)
        .env("LC_ALL", "C.UTF-8")
        .stdin(Stdio::null())
        .stdout(stdout)
        .stderr(Stdio::null());
    let mut child = match command.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            skip(program);
            return None;
        }
        child => child.unwrap(),
    };
    // ns-2's link state can hang.
    let began = Instant::now();
    while child.try_wait().unwrap().is_none() && began.elapsed() < Duration::from_secs(90) {
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    let has_succeeded = child.wait().unwrap().success();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap());
    let files = files.map(|file| {
        (file.file_name().into_string().unwrap(), text(&fs::read(file.path()).unwrap()))
    });
    let outputs =
        files.filter(|(name, _)| name != "script.tcl" && !name.ends_with(".nam")).collect();
    Some(PeerRun { outputs, has_succeeded })
}

/// The script, run to its end as the page would run it.
pub fn played(script: &str) -> Player {
    let mut player = Player::new(Scenario::of_script("script.tcl", script)).unwrap();
    player.at_end();
    player
}

pub fn outputs(player: &Player) -> Outputs {
    let files = &player.script().unwrap().interp.files;
    let written = files
        .written()
        .filter(|(name, _)| !name.ends_with(".nam"))
        .chain([("stdout", files.console())]);
    written.map(|(name, file)| (name.to_owned(), file.with_text(str::to_owned))).collect()
}

pub fn printed(script: &str) -> String {
    let player = played(script);
    assert_eq!(player.failure(), None, "{script}");
    outputs(&player).remove("stdout").unwrap()
}

#[derive(Debug)]
pub struct Difference {
    pub file: String,
    pub line: usize,
    pub ours: String,
    pub theirs: String,
}

/// The first line that differs in each file.
pub fn differences(ours: &Outputs, theirs: &Outputs) -> Vec<Difference> {
    assert_eq!(ours.keys().collect::<Vec<_>>(), theirs.keys().collect::<Vec<_>>());
    let first = |((file, ours), theirs): ((&String, &String), &String)| {
        let lines = |text: &'_ String| {
            text.split('\n').map(str::to_owned).chain(["(the end)".to_owned()]).collect::<Vec<_>>()
        };
        let (line, (ours, theirs)) = (1..)
            .zip(lines(ours).into_iter().zip(lines(theirs)))
            .find(|(_, (ours, theirs))| ours != theirs)?;
        Some(Difference { file: file.clone(), line, ours, theirs })
    };
    ours.iter()
        .zip(theirs.values())
        .filter(|((_, ours), theirs)| ours != theirs)
        .filter_map(first)
        .collect()
}

/// Returns what Tickscope printed and wrote.
pub fn assert_as_in(program: &str, script: &str) -> Outputs {
    let player = played(script);
    assert_eq!(player.failure(), None, "{script}");
    let ours = outputs(&player);
    if let Some(theirs) = run_in(program, script) {
        let found = differences(&ours, &theirs.outputs);
        assert!(theirs.has_succeeded, "{program} failed");
        assert!(found.is_empty(), "{found:#?}");
    }
    ours
}
