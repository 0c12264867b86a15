//! `tickscope awk`.

use crate::script_cli::tickscope;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::{fs, thread};

#[test]
fn it_takes_a_program_options_and_files() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.csv", &b"1,2\n3,4\n"[..]),
        ("twice.awk", b"# Caf\xe9\r\nfunction twice(x) { return 2 * x }"),
        ("sum.awk", b"{ sum += twice($2) * by }\nEND { print sum > \"sum\"; print NR; exit 3 }"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let words = "awk -F, -v by=10 -f twice.awk -f sum.awk --out-dir out a.csv by=1 a.csv";
    let words: Vec<&str> = words.split(' ').collect();
    assert_eq!(tickscope(folder.path(), &words), (3, "4\n".to_owned(), String::new()));
    assert_eq!(fs::read_to_string(folder.path().join("out/sum")).unwrap(), "132\n");
    let program = "{ print FILENAME, $1; print FNR > \"/dev/stderr\" }";
    assert_eq!(
        tickscope(folder.path(), &["awk", "-F", ",", program, "a.csv"]),
        (0, "a.csv 1\na.csv 3\n".to_owned(), "1\n2\n".to_owned())
    );
    assert_eq!(tickscope(folder.path(), &["awk"]).0, 2);
    assert_eq!(tickscope(folder.path(), &["awk", "-v", "1", "{}"]).0, 2);
}

#[test]
fn an_error_quotes_its_line_after_what_was_printed() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.awk"), "BEGIN { print 1 }").unwrap();
    fs::write(folder.path().join("b.awk"), "END {\n    print sum / NR\n}").unwrap();
    let (status, printed, error) = tickscope(folder.path(), &["awk", "-f", "a.awk", "-f", "b.awk"]);
    assert_eq!((status, &*printed), (1, "1\n"));
    assert!(
        error.contains("b.awk: line 2: division by zero") && error.contains("print sum / NR"),
        "{error}"
    );
    let (status, _, error) = tickscope(folder.path(), &["awk", "1", "missing.tr"]);
    assert_eq!(
        (status, &*error),
        (1, "error: cannot read “missing.tr”: no such file or directory\n")
    );
}

#[test]
fn it_reads_what_it_is_given_and_is_otherwise_confined() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("lab");
    fs::create_dir(&folder).unwrap();
    fs::write(root.path().join("outside"), "kept\n").unwrap();
    fs::write(folder.join("inside"), "kept\n").unwrap();
    assert_eq!(tickscope(&folder, &["awk", "1", "../outside"]).1, "kept\n");
    let program = "BEGIN { print (getline < \"../outside\"), (getline < \"inside\") }";
    assert_eq!(tickscope(&folder, &["awk", program]).1, "-1 1\n");
    for (program, cause) in [
        ("BEGIN { ARGV[1] = \"../outside\" } 1", "its own folder"),
        ("{ print > \"../outside\" }", "its own folder"),
        ("{ print > \".hidden\" }", "hidden files"),
        ("{ print 1 > FILENAME }", "overwrite the input"),
    ] {
        let (status, printed, error) = tickscope(&folder, &["awk", program, "inside"]);
        assert!(status == 1 && printed.is_empty() && error.contains(cause), "{program}: {error}");
    }
    assert_eq!(fs::read_to_string(folder.join("inside")).unwrap(), "kept\n");
}

#[test]
fn it_streams_endless_input_and_stops_when_its_reader_has_gone() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tickscope"));
    command.args(["awk", "{ print NR, $2 }"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let writer = thread::spawn(move || while input.write_all(b"a b\n").is_ok() {});
    assert_eq!(BufReader::new(output).lines().nth(99_999).unwrap().unwrap(), "100000 b");
    assert!(child.wait().unwrap().success());
    writer.join().unwrap();
}
