//! The real files that a host may offer, and the paths that may be asked of it.

use std::io::Read;

/// Real files. Each path is relative, and does not climb out of its folder. An error is its cause.
pub trait Disk {
    fn read(&self, path: &str) -> Result<String, String>;
    /// A file's bytes as they are now, however many.
    fn stream(&self, path: &str) -> Result<Box<dyn Read>, String>;
    fn exists(&self, path: &str) -> bool;
    fn is_folder(&self, path: &str) -> bool;
    /// Makes sure that the file exists.
    fn create(&self, path: &str, is_emptied: bool) -> Result<(), String>;
    fn append(&self, path: &str, text: &str) -> Result<(), String>;
    fn make_folder(&self, path: &str) -> Result<(), String>;
    fn delete(&self, path: &str) -> Result<(), String>;
    fn print(&self, text: &str, is_error: bool);
    /// The next line of standard input, with its end; empty once there is none.
    fn input_line(&self) -> String;
}

/// Such as `/home/ada/out.tr`, `~/out.tr` or `C:/lab/out.tr`.
pub fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '~']) || path.get(1..2) == Some(":")
}

/// The path without `.` and `..`, if it stays inside its folder. A lab's absolute paths are those of
/// its author's machine, so only their last part counts.
pub(super) fn confined(path: &str) -> Result<String, String> {
    if path.starts_with('|') {
        return Err("a script cannot start programs".to_owned());
    }
    let outside = || "a script may use only files in its own folder".to_owned();
    let path =
        if is_absolute(path) { path.rsplit(['/', '\\']).next().unwrap_or_default() } else { path };
    if is_absolute(path) || path.contains(['\\', '\0']) {
        return Err(outside());
    }
    let mut parts = Vec::new();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." {
            parts.push(part);
        } else if parts.pop().is_none() {
            return Err(outside());
        }
    }
    if parts.is_empty() || path.len() > 1000 {
        return Err("no such file or directory".to_owned());
    }
    Ok(parts.join("/"))
}
