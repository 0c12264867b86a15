//! Channels and the files behind them: in memory, or on a disk that the host guards.

use super::disk::confined;
use super::{Disk, Fault, File, MAX_BYTES, Place, fail, room_for};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Read};
use std::rc::Rc;

const MAX_FILES: usize = 1000;
/// Output waits until there is this much of it.
const BUFFER_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel(usize);

/// A file that is written without a channel, so there is nothing to close.
#[derive(Clone, Copy)]
pub struct FileId(usize);

#[derive(Clone)]
struct Opened {
    name: Rc<str>,
    path: Rc<str>,
    /// The file that it writes to, as an index.
    output: Option<usize>,
    input: Option<Input>,
    /// Where it was closed.
    closed: Option<Place>,
}

#[derive(Clone, Default)]
pub struct Input {
    pub text: Rc<str>,
    pub position: usize,
    pub is_at_end: bool,
}

/// A file that the script wrote. On a disk, `held` is only what waits to be written.
#[derive(Clone)]
struct Output {
    path: Rc<str>,
    held: File,
    is_deleted: bool,
}

#[derive(Clone)]
pub struct Files {
    disk: Option<Rc<dyn Disk>>,
    /// Files that came with the script.
    given: Rc<BTreeMap<String, String>>,
    /// Standard output and standard error come first.
    outputs: Vec<Output>,
    channels: Vec<Opened>,
    /// Removed as far as the script can tell, though they are not its to delete.
    hidden: BTreeSet<String>,
    held_bytes: usize,
}

impl Files {
    pub const STDOUT: Channel = Channel(1);
    pub const STDERR: Channel = Channel(2);

    /// Standard input is `input` and then, if there is a disk, the disk's.
    pub fn new(disk: Option<Rc<dyn Disk>>, given: BTreeMap<String, String>, input: &str) -> Files {
        let standard = |name: &str, output, input| Opened {
            name: name.into(),
            path: name.into(),
            output,
            input,
            closed: None,
        };
        let channels = vec![
            standard("stdin", None, Some(Input { text: input.into(), ..Input::default() })),
            standard("stdout", Some(0), None),
            standard("stderr", Some(1), None),
        ];
        let output = Output { path: "".into(), held: File::default(), is_deleted: true };
        let outputs = vec![output.clone(), Output { held: File::default(), ..output }];
        Files {
            disk,
            given: Rc::new(given),
            outputs,
            channels,
            hidden: BTreeSet::new(),
            held_bytes: 0,
        }
    }

    /// What was printed, on both standard channels. Empty if there is a disk.
    pub fn console(&self) -> &File {
        &self.outputs[0].held
    }

    /// The files that were written. Their text is there only if there is no disk.
    pub fn written(&self) -> impl Iterator<Item = (&str, &File)> {
        let present = self.outputs.iter().filter(|output| !output.is_deleted);
        present.map(|output| (&*output.path, &output.held))
    }

    pub fn path_of(&self, channel: Channel) -> &str {
        &self.channels[channel.0].path
    }

    pub fn channel(&self, name: &str) -> Result<Channel, Fault> {
        match self.channels.iter().rposition(|opened| &*opened.name == name) {
            Some(index) => self.check_open(Channel(index)).map(|()| Channel(index)),
            None => fail(format!("can not find channel named \"{name}\"")),
        }
    }

    pub fn writable(&self, name: &str) -> Result<Channel, Fault> {
        let channel = self.channel(name)?;
        match self.channels[channel.0].output {
            Some(_) => Ok(channel),
            None => fail(format!("channel \"{name}\" wasn't opened for writing")),
        }
    }

    pub fn closed_at(&self, channel: Channel) -> Option<Place> {
        self.channels[channel.0].closed
    }

    fn check_open(&self, channel: Channel) -> Result<(), Fault> {
        let Opened { path, closed: Some(place), .. } = &self.channels[channel.0] else {
            return Ok(());
        };
        fail(format!("the file \"{path}\" was closed on line {}", place.line))
    }

    pub fn write(&mut self, channel: Channel, text: &str) -> Result<(), Fault> {
        self.check_open(channel)?;
        self.channels[channel.0].output.map_or(Ok(()), |index| self.append(FileId(index), text))
    }

    /// Opens a file as a shell's `>` or `>>` does. An error is its cause.
    pub fn redirect(&mut self, path: &str, is_emptied: bool) -> Result<FileId, String> {
        if path == "/dev/null" {
            return Ok(FileId(self.null_output()));
        }
        self.create(&confined(path)?, is_emptied).map(FileId)
    }

    pub fn append(&mut self, FileId(index): FileId, text: &str) -> Result<(), Fault> {
        let index = match &self.disk {
            Some(disk) if index < 2 => {
                disk.print(text, index == 1);
                return Ok(());
            }
            None if index == 1 => 0,
            _ if index > 1 && self.outputs[index].is_deleted => return Ok(()),
            _ => index,
        };
        self.held_bytes += text.len();
        if self.disk.is_none() && self.held_bytes > MAX_BYTES {
            return Err(Fault::fatal(
                "the script's output is past the page's limit of 256 MB; the command line has none",
            ));
        }
        self.outputs[index].held.append(text);
        if self.outputs[index].held.len() >= BUFFER_BYTES {
            self.flush_output(index)
        } else {
            Ok(())
        }
    }

    fn flush_output(&mut self, index: usize) -> Result<(), Fault> {
        let (Some(disk), output) = (&self.disk, &mut self.outputs[index]) else { return Ok(()) };
        if output.held.is_empty() || output.is_deleted {
            return Ok(());
        }
        let written =
            std::mem::take(&mut output.held).with_text(|text| disk.append(&output.path, text));
        written.map_err(|why| Fault::fatal(format!("error writing \"{}\": {why}", output.path)))
    }

    pub fn flush(&mut self) -> Result<(), Fault> {
        (0..self.outputs.len()).try_for_each(|index| self.flush_output(index))
    }

    /// The whole of a file. An error is its cause.
    pub fn read(&mut self, path: &str) -> Result<String, String> {
        let path = &confined(path)?;
        self.flush().or(Err("an earlier write failed"))?;
        match (&self.disk, self.output_at(path), self.given.get(path)) {
            _ if self.hidden.contains(path) => Err("no such file or directory".to_owned()),
            (None, Some(index), _) => Ok(self.outputs[index].held.with_text(str::to_owned)),
            (_, None, Some(text)) => Ok(text.clone()),
            (Some(disk), ..) => disk.read(path),
            _ => Err("no such file or directory".to_owned()),
        }
    }

    /// A file as it is now, to be read piece by piece. An error is its cause.
    pub fn stream(&mut self, path: &str) -> Result<Box<dyn Read>, String> {
        let path = &confined(path)?;
        self.flush().or(Err("an earlier write failed"))?;
        let is_given = self.given.contains_key(path);
        match (&self.disk, self.output_at(path)) {
            (None, Some(index)) => Ok(Box::new(self.outputs[index].held.reader())),
            (Some(disk), own) if own.is_some() || !is_given && !self.hidden.contains(path) => {
                disk.stream(path)
            }
            _ => Ok(Box::new(Cursor::new(self.read(path)?))),
        }
    }

    fn output_at(&self, path: &str) -> Option<usize> {
        self.outputs.iter().position(|output| !output.is_deleted && &*output.path == path)
    }

    pub fn exists(&self, path: &str) -> bool {
        confined(path).ok().filter(|path| !self.hidden.contains(path)).is_some_and(|path| {
            self.output_at(&path).is_some()
                || self.given.contains_key(&path)
                || self.disk.as_ref().is_some_and(|disk| disk.exists(&path))
        })
    }

    pub fn is_file(&self, path: &str) -> bool {
        let is_folder = |path: String| self.disk.as_ref().is_some_and(|disk| disk.is_folder(&path));
        self.exists(path) && !confined(path).is_ok_and(is_folder)
    }

    /// Whether a channel is writing to it.
    pub fn is_open(&self, path: &str) -> bool {
        let output = confined(path).ok().and_then(|path| self.output_at(&path));
        let writes_it = |opened: &Opened| opened.closed.is_none() && opened.output == output;
        output.is_some() && self.channels.iter().any(writes_it)
    }

    pub fn make_folder(&self, path: &str) -> Result<(), String> {
        let path = confined(path)?;
        self.disk.as_ref().map_or(Ok(()), |disk| disk.make_folder(&path))
    }

    /// Only what the script itself wrote can be deleted.
    pub fn delete(&mut self, path: &str) -> Result<(), String> {
        let path = confined(path)?;
        let Some(index) = self.output_at(&path) else { return Ok(()) };
        self.outputs[index].is_deleted = true;
        self.disk.as_ref().map_or(Ok(()), |disk| disk.delete(&path))
    }

    /// Deletes the file if the script wrote it, and hides it if not. So a lab that removes its
    /// last run's results before appending to them starts afresh.
    pub fn remove(&mut self, path: &str) -> Result<(), String> {
        self.delete(path)?;
        if self.exists(path) {
            self.hidden.insert(confined(path)?);
        }
        Ok(())
    }

    /// `mode` is `r`, `w` or `a`, with or without `+`; `r+` only reads. Returns the channel's name.
    pub fn open(&mut self, path: &str, mode: &str) -> Result<Rc<str>, String> {
        let is_null = path == "/dev/null";
        let output = match mode {
            "r" | "r+" => None,
            "w" | "w+" | "a" | "a+" if is_null => Some(usize::MAX),
            "w" | "w+" | "a" | "a+" => Some(self.create(&confined(path)?, mode.starts_with('w'))?),
            _ => return Err(format!("illegal access mode \"{mode}\"")),
        };
        let text = if output.is_none() && !is_null { self.read(path)? } else { String::new() };
        let input = (output.is_none() || mode.ends_with('+'))
            .then(|| Input { text: text.into(), ..Input::default() });
        let is_free = |name: &String| {
            self.channels.iter().all(|it| it.closed.is_some() || *it.name != **name)
        };
        // Closed channels are remembered for the sake of error messages, but not without end.
        let spare = (self.channels.len() > MAX_FILES)
            .then(|| self.channels.iter().rposition(|it| it.closed.is_some()));
        let first = self.channels.iter().filter(|it| it.closed.is_none()).count();
        let name: Rc<str> = (first..)
            .map(|number| format!("file{number}"))
            .find(is_free)
            .unwrap_or_default()
            .into();
        let output = output.map(|index| if is_null { self.null_output() } else { index });
        let opened = Opened { name: name.clone(), path: path.into(), output, input, closed: None };
        match spare {
            None => self.channels.push(opened),
            Some(spare) => {
                self.channels
                    .iter_mut()
                    .filter(|it| it.name == name)
                    .for_each(|it| it.name = "".into());
                self.channels[spare.ok_or("too many open files")?] = opened;
            }
        }
        Ok(name)
    }

    fn null_output(&mut self) -> usize {
        let known = self.outputs.iter().position(|output| &*output.path == "/dev/null");
        known.unwrap_or_else(|| {
            self.outputs.push(Output {
                path: "/dev/null".into(),
                held: File::default(),
                is_deleted: true,
            });
            self.outputs.len() - 1
        })
    }

    fn create(&mut self, path: &str, is_emptied: bool) -> Result<usize, String> {
        let known = self.output_at(path);
        if known.is_none() && self.outputs.len() >= MAX_FILES + 2 {
            return Err("the limit is 1,000 files".to_owned());
        }
        let is_emptied = is_emptied || self.hidden.contains(path);
        self.disk.as_ref().map(|disk| disk.create(path, is_emptied)).transpose()?;
        self.hidden.remove(path);
        let index = known.unwrap_or_else(|| {
            self.outputs.push(Output {
                path: path.into(),
                held: File::default(),
                is_deleted: false,
            });
            self.outputs.len() - 1
        });
        if is_emptied {
            self.outputs[index].held = File::default();
        } else if let (None, None, Some(text)) = (known, &self.disk, self.given.get(path)) {
            self.held_bytes += text.len();
            self.outputs[index].held.append(text);
        }
        Ok(index)
    }

    pub fn close(&mut self, channel: Channel, place: Place) -> Result<(), Fault> {
        let opened = &mut self.channels[channel.0];
        (opened.closed, opened.input) = (Some(place), None);
        opened.output.map_or(Ok(()), |index| self.flush_output(index))
    }

    /// Lets a channel that both writes and reads see what has been written.
    pub fn reread(&mut self, name: &str) -> Result<(), Fault> {
        let Channel(index) = self.channel(name)?;
        if self.channels[index].output.is_some() && self.channels[index].input.is_some() {
            let text = self.read(&self.channels[index].path.clone()).unwrap_or_default();
            self.channels[index].input =
                Some(Input { position: text.len(), text: text.into(), is_at_end: false });
        }
        Ok(())
    }

    pub fn input(&mut self, name: &str) -> Result<&mut Input, Fault> {
        let channel = self.channel(name)?;
        let Some(input) = &mut self.channels[channel.0].input else {
            return fail(format!("channel \"{name}\" wasn't opened for reading"));
        };
        if let Some(disk) =
            self.disk.as_ref().filter(|_| channel.0 == 0 && input.position == input.text.len())
        {
            (input.text, input.position) = (disk.input_line().into(), 0);
        }
        Ok(input)
    }

    /// A disk gives standard input a line at a time. This takes in all that is left.
    pub fn gather_input(&mut self) -> Result<(), Fault> {
        let (Some(disk), Some(input)) = (&self.disk, &mut self.channels[0].input) else {
            return Ok(());
        };
        let mut text = input.text[input.position..].to_owned();
        for line in std::iter::repeat_with(|| disk.input_line()).take_while(|it| !it.is_empty()) {
            room_for(text.len() + line.len())?;
            text.push_str(&line);
        }
        (input.text, input.position) = (text.into(), 0);
        Ok(())
    }

    pub fn unread_bytes(&self) -> usize {
        self.channels
            .iter()
            .filter_map(|opened| opened.input.as_ref())
            .map(|input| input.text.len())
            .sum()
    }
}
