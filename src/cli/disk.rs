//! The files that a script may use: those under the output folder and, to read, those beside it.

use crate::runtime::{Disk, MAX_BYTES};
use crate::scenario::decode_unlimited;
use std::cell::{Cell, RefCell};
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufWriter, ErrorKind, IsTerminal, Read, Stdout, Write};
use std::path::{Path, PathBuf};

pub struct Folders {
    /// `None` if what the script writes and prints is thrown away.
    output: Option<PathBuf>,
    script: Option<PathBuf>,
    /// Files that are being read, and so may not be written.
    pub inputs: Vec<PathBuf>,
    stdout: RefCell<BufWriter<Stdout>>,
    /// Each line is printed at once.
    pub is_eager: Cell<bool>,
    /// The latest line that was printed has no end yet.
    is_in_line: Cell<bool>,
}

pub fn cause(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or directory".to_owned(),
        kind => kind.to_string(),
    }
}

/// The path with its links followed, if that leaves it inside the folder.
fn inside(folder: &Path, path: &Path) -> Result<PathBuf, String> {
    let (folder, path) =
        (folder.canonicalize().map_err(cause)?, folder.join(path).canonicalize().map_err(cause)?);
    if path.starts_with(folder) {
        Ok(path)
    } else {
        Err("a script may use only files in its own folder".to_owned())
    }
}

impl Folders {
    pub fn new(output: Option<&Path>, script: &str) -> Folders {
        Folders {
            output: output.map(Path::to_owned),
            script: fs::canonicalize(script).ok().filter(|path| path.is_file()),
            inputs: Vec::new(),
            stdout: RefCell::new(BufWriter::new(io::stdout())),
            is_eager: Cell::new(io::stdout().is_terminal()),
            is_in_line: Cell::new(false),
        }
    }

    /// Prints what is waiting, and returns whether the last line lacks its end.
    pub fn finish(&self) -> bool {
        let _ = self.stdout.borrow_mut().flush();
        self.is_in_line.get()
    }

    fn readable(&self, path: &str) -> Result<PathBuf, String> {
        let folders =
            self.output.as_deref().into_iter().chain(self.script.as_deref().and_then(Path::parent));
        let found = folders
            .map(|folder| inside(folder, Path::new(path)))
            .reduce(|first, second| first.or(second));
        found.unwrap_or(Err(cause(ErrorKind::NotFound.into())))
    }

    /// `None` if nothing is to be written.
    fn writable(&self, path: &str) -> Result<Option<PathBuf>, String> {
        let Some(folder) = &self.output else { return Ok(None) };
        // Such files are often run by other programs.
        if path.split('/').any(|part| part.starts_with('.')) {
            return Err("a script may not write hidden files".to_owned());
        }
        fs::create_dir_all(folder).map_err(cause)?;
        let path = Path::new(path);
        let whole = inside(folder, path.parent().unwrap_or(Path::new("")))?
            .join(path.file_name().unwrap_or_default());
        match whole.symlink_metadata() {
            Ok(found) if found.is_symlink() => {
                Err("a script may not write through a link".to_owned())
            }
            Ok(found) if !found.is_file() && !found.is_dir() => {
                Err("it is not a plain file".to_owned())
            }
            _ if Some(&whole) == self.script.as_ref() => {
                Err("that would overwrite the script".to_owned())
            }
            _ if self.inputs.contains(&whole) => Err("that would overwrite the input".to_owned()),
            _ => Ok(Some(whole)),
        }
    }

    fn change(
        &self,
        path: &str,
        change: impl FnOnce(PathBuf) -> io::Result<()>,
    ) -> Result<(), String> {
        self.writable(path)?.map_or(Ok(()), change).map_err(cause)
    }
}

impl Disk for Folders {
    fn read(&self, path: &str) -> Result<String, String> {
        let mut bytes = Vec::new();
        self.stream(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(cause)?;
        if bytes.len() > MAX_BYTES {
            return Err("it is past the limit of 256 MB".to_owned());
        }
        decode_unlimited(&bytes).map_err(|problem| problem.cause)
    }

    fn stream(&self, path: &str) -> Result<Box<dyn Read>, String> {
        let path = self.readable(path)?;
        if !path.is_file() {
            return Err("it is not a plain file".to_owned());
        }
        // Or else copying a file to its own end would never finish.
        let file = File::open(path).map_err(cause)?;
        let length = file.metadata().map_err(cause)?.len();
        Ok(Box::new(file.take(length)))
    }

    fn exists(&self, path: &str) -> bool {
        self.readable(path).is_ok()
    }

    fn is_folder(&self, path: &str) -> bool {
        self.readable(path).is_ok_and(|path| path.is_dir())
    }

    fn create(&self, path: &str, is_emptied: bool) -> Result<(), String> {
        self.change(path, |path| {
            OpenOptions::new().write(true).create(true).truncate(is_emptied).open(path).map(drop)
        })
    }

    fn append(&self, path: &str, text: &str) -> Result<(), String> {
        self.change(path, |path| {
            OpenOptions::new().append(true).open(path)?.write_all(text.as_bytes())
        })
    }

    fn make_folder(&self, path: &str) -> Result<(), String> {
        let mut ends = path.match_indices('/').map(|(end, _)| end).chain([path.len()]);
        ends.try_for_each(|end| {
            self.change(
                &path[..end],
                |path| if path.is_dir() { Ok(()) } else { fs::create_dir(path) },
            )
        })
    }

    fn delete(&self, path: &str) -> Result<(), String> {
        self.change(path, fs::remove_file)
    }

    // A reader that has gone, such as `head`, is no error.
    fn print(&self, text: &str, is_error: bool) {
        match () {
            () if self.output.is_none() || text.is_empty() => {}
            () if is_error => drop(io::stderr().write_all(text.as_bytes())),
            () => {
                let _ = self.stdout.borrow_mut().write_all(text.as_bytes());
                self.is_in_line.set(!text.ends_with('\n'));
                if self.is_eager.get() {
                    self.finish();
                }
            }
        }
    }

    fn input_line(&self) -> String {
        self.finish();
        let mut line = Vec::new();
        let _ = io::stdin().lock().take(1 << 20).read_until(b'\n', &mut line);
        String::from_utf8_lossy(&line).into_owned()
    }
}
