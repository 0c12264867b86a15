//! The awk language, against gawk.

use crate::peers::skip;
use std::{fs, io::ErrorKind, process::Command};
use tickscope::kernel::Stream;
use tickscope::unstable::awk::{Awk, Error, Pause};

const INPUT: &str = "+ 0.5 0 2 cbr 500 ------- 1 0.0 3.1 7 12
- 0.504 0 2 tcp 1040 ---A--- 2 0.0 3.1 8 13
r 1e3 2 3 ack 40 ------- 2 3.1 0.0 8 14

10 1e3 0 -4.50 +7 .5 abc 0x1A 007
  a:b/c\tété  0.0\r


last:line 3";

/// The exit status and the output, with the input fed in pieces of this size.
fn run_in_pieces(program: &str, input: &str, bytes: usize) -> Result<(u8, String), Error> {
    let (mut awk, mut pieces) = (Awk::new(program, &[])?, input.as_bytes().chunks(bytes));
    loop {
        match awk.run(10_000)? {
            Pause::Unfinished => {}
            Pause::NeedsInput => match pieces.next() {
                Some(piece) => awk.feed(piece),
                None => awk.finish(),
            },
            Pause::Exited(status) => return Ok((status, awk.output().with_text(str::to_owned))),
        }
    }
}

pub fn run(program: &str, input: &str) -> Result<(u8, String), Error> {
    run_in_pieces(program, input, 1 << 20)
}

/// `None` if gawk is not installed.
fn gawk(program: &str, input: &str) -> Option<(u8, String)> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("program"), program).unwrap();
    fs::write(folder.path().join("input"), input).unwrap();
    let mut command = Command::new("gawk");
    command.args(["-f", "program"]).current_dir(&folder).env("LC_ALL", "C.UTF-8");
    match command.stdin(fs::File::open(folder.path().join("input")).unwrap()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            skip("gawk");
            None
        }
        output => output.ok().map(|output| {
            (output.status.code().unwrap() as u8, String::from_utf8_lossy(&output.stdout).into())
        }),
    }
}

/// Returns what it prints.
pub fn assert_as_in_gawk(program: &str, input: &str) -> String {
    let ours = run(program, input).unwrap_or_else(|error| panic!("{program}\n{error}"));
    // A NaN's sign is left to the processor there.
    let lines = |(status, text): &(u8, String)| {
        let text = text.replace("+nan", "-nan").replace("+NAN", "-NAN");
        text.split('\n').map(str::to_owned).chain([format!("exit {status}")]).collect::<Vec<_>>()
    };
    for (ours, theirs) in lines(&ours).iter().zip(gawk(program, input).iter().flat_map(lines)) {
        assert_eq!(*ours, theirs, "{program}");
    }
    ours.1
}

#[test]
fn sample_programs_agree_with_gawk_however_their_input_is_cut() {
    for program in include_str!("../awk/samples.awk").split("\n\n") {
        assert!(!assert_as_in_gawk(program, INPUT).is_empty(), "{program}");
        assert_eq!(run_in_pieces(program, INPUT, 1), run(program, INPUT), "{program}");
    }
}

#[test]
fn a_program_from_windows_runs() {
    let program = "\u{feff}# Counts\r\n{ n++ }\r\nEND {\r\n print n, \\\r\n  NF\r\n}\r\n";
    assert_eq!(run(program, INPUT), Ok((0, "9 2\n".to_owned())));
}

struct Generator(Stream);

impl Generator {
    /// One of the choices, which are separated by `¦`.
    fn pick(&mut self, choices: &'static str) -> &'static str {
        choices.split('¦').nth(self.0.below(choices.split('¦').count())).unwrap()
    }

    /// Each `§` and letter in the template is replaced by something random of that kind.
    fn fill(&mut self, templates: &'static str, depth: usize) -> String {
        let mut parts = self.pick(templates).split('§');
        let start = parts.next().unwrap().to_owned();
        parts.fold(start, |text, part| text + &self.make(&part[..1], depth) + &part[1..])
    }

    fn make(&mut self, kind: &str, depth: usize) -> String {
        let templates = match (kind, depth) {
            ("t", _) => "x¦y¦z¦a[1]¦a[NR % 3]¦a[\"k\", 2]¦$2¦$5",
            // gawk 5.2 can fail on an element that is unset, if it is passed on as it is.
            ("e", 0) => {
                "0¦1¦2¦7¦0.5¦1e3¦123456789¦3.14159265¦\"\"¦\"abc\"¦\"10\"¦\"a b\"¦\" 2x\"¦$1¦$2¦$3¦$4¦$6¦$9¦$0¦\
                 $NF¦NF¦NR¦x¦y¦z¦unset¦(a[1] \"\")¦(+a[2])"
            }
            ("e", _) => {
                "§e + §e¦§e - §e¦§e * §e¦(§e) / 7¦(§e) % 3¦(§e) ^ 2¦(§e) (§e)¦(§e)¦(- §e)¦(! §e)¦\
                 (§e < §e)¦(§e == §e)¦(§e >= §e)¦(§e != §e)¦(§e && §e || §e)¦(§e ? §e : §e)¦\
                 (§e ~ /§r/)¦(§t = §e)¦(§t += §e)¦(§t++)¦(--§t)¦((§e) in a)¦length(§e)¦int(§e)¦\
                 substr(§e, §e, §e)¦index(§e, §e)¦toupper(§e)¦split(§e, b, /§r/)¦f(§e, §e)¦\
                 match(§e, /§r/)¦sprintf(\"%§f§c\", §e)"
            }
            ("r", 0) => "a¦b¦0¦1¦.¦ ¦-¦\\.¦[0-9]¦[^ ]¦[a-c]¦[[:alpha:]]",
            ("r", _) => "§r§r¦§r§r§r¦(§r|§r)¦(§r)*¦(§r)+¦(§r)?¦(§r){2}¦(§r){1,3}¦(§r|§r§r)",
            ("f", _) => "¦¦5¦-8¦08¦+¦.2¦10.3¦ .4¦+09.1",
            ("c", _) => "d¦i¦s¦f¦e¦g¦G",
            (_, 0) => "print §e¦§t = §e¦§t++",
            _ => {
                "print §e, §e¦printf \"%§f§c|%§f§c\\n\", §e, §e¦§t = §e¦§t -= §e¦if (§e) §s¦\
                 if (§e) { §s } else { §s }¦{ §s; §s }¦for (i = 0; i++ < 2 && n++ < 50;) { §s }¦\
                 { w = §e; print gsub(/§r/, \"<&>\", w), w }¦print gsub(/§r/, \"&&\")¦print sub(/^§r|§r$/, \"\")¦delete a[§e]¦NF = 4¦\
                 print match($0, /§r/), RLENGTH¦{ split(§e, b); for (k in b) print k, b[k] }"
            }
        };
        self.fill(templates, depth.saturating_sub(1))
    }
}

#[test]
fn generated_programs_agree_with_gawk() {
    let cases = std::env::var("CASES").map_or(400, |count| count.parse().unwrap());
    // gawk 5.2 lets a match of nothing cut a letter of several bytes in two.
    let (input, mut bytes) = (INPUT.replace('é', "e"), 0);
    for seed in 1..=cases {
        let template = "function f(p, q) { return p > q ? p q : q - 1 }\n\
            BEGIN { a[1] = 4; §s }\n§e { §s; §s }\n{ §s; print; print x, y, z }\nEND { §s; print length(a) }";
        let program = Generator(Stream::new(seed, 0)).fill(template, 1 + seed as usize % 4);
        bytes += assert_as_in_gawk(&program, &input).len();
    }
    assert!(bytes > 200 * cases as usize);
}

fn failure(program: &str) -> Error {
    run(program, INPUT).expect_err(program)
}

#[test]
fn an_error_names_its_line_and_its_cause() {
    for (program, line, cause) in [
        ("BEGIN {\n x = 1\n\nEND { }", 4, "is a } missing"),
        ("\n{ if (1) {\n print }\n", 2, "this { is never closed"),
        ("{ print }\n}", 2, "has no { to close"),
        ("BEGIN\n{ }", 1, "on the same line"),
        ("\nif ($1) print", 2, "must be inside an action"),
        ("{\n print \"a\n}", 2, "no closing \""),
        ("{\n print “a” }", 2, "straight \""),
        ("'{ print }'", 1, "only a shell needs quotes"),
        ("{ x = 1 +\n 2 }", 1, "expected a value, but found the end of the line"),
        ("{ if (1) a++; b++\n else c++ }", 2, "has no “if”"),
        ("{ if (0 < $1 < 5) n++ }", 1, "cannot be chained"),
        ("{ a[1][2] = 3 }", 1, "write a[i, j]"),
        ("{ a[1] = 1 }\nEND { print a }", 2, "both as an array and as a single value"),
        ("function f(a) { a[1] }\n{ f(1) }", 2, "needs an array"),
        ("\n{ print strftime() }", 2, "no function “strftime”"),
        ("{ index = 1 }", 1, "built-in function"),
        ("{ substr($1) }", 1, "takes 2 or 3 arguments"),
        ("{ break }", 1, "inside a loop"),
        ("\n/(a/", 2, "never closed"),
        ("{ r = \"[a\"\n print $0 ~ r }", 2, "never closed"),
        ("END {\n print 1 / n\n}", 2, "division by zero"),
        ("{\n printf \"%d %d\",\n 1 }", 2, "needs more values"),
        ("\n{ print $(NF - 1) }", 2, "cannot be negative"),
        ("\n{ system(\"ls\") }", 2, "cannot start other programs"),
        ("\n{ print | \"sort\" }", 2, "no pipes"),
        ("\n{ \"ls\" | getline }", 2, "no pipes"),
        ("\n{ print > \"../x\" }", 2, "only files in its own folder"),
        ("\n{ print > out }", 2, "lack its quotes"),
    ] {
        let error = failure(program);
        assert!(error.line == line && error.cause.contains(cause), "{program}: {error}");
        assert!(!error.is_fatal, "{program}");
    }
}

#[test]
fn a_program_has_a_scripts_limits() {
    let big = "s = sprintf(\"%1000000s\", 1)";
    for (action, cause) in [
        ("while (1) n++", "20 million steps"),
        (&format!("{big}; while (1) s ~ /a/"), "20 million steps"),
        (&format!("{big}; match(s, / *a|1/)"), "20 million steps"),
        (&format!("{big}; while (1) {{ $0 = s; NF }}"), "20 million steps"),
        ("for (i = 1; i < 1e5; i++) ARGV[2 * i]; ARGC = 1e18; getline", "20 million steps"),
        ("s = 1; while (1) s = s s", "256 MB"),
        (&format!("{big}; while (1) a[n++] = s n"), "256 MB"),
        (&format!("{big}; while (1) printf s"), "256 MB"),
        ("$1e9 = 1", "256 MB"),
        ("printf \"%*d\", 1e9, 1", "256 MB"),
        ("f()", "limit of 1,000"),
        ("while (1) print > n++", "1,000 open files"),
    ] {
        let error = failure(&format!("function f() {{ f() }} BEGIN {{ {action} }}"));
        assert!(error.is_fatal && error.cause.contains(cause), "{action}: {error}");
    }
    let endless = "BEGIN { print > (f = ARGV[ARGC++] = \"f\") } { ARGV[ARGC++] = f }";
    assert!(failure(endless).cause.contains("1,000 files"));
}

#[test]
fn gaps_among_the_operands_cost_nothing() {
    let program = "BEGIN { ARGV[4e9] = \"x=1\"; ARGV[7] = \"x=2\"; ARGC = 1e18 } { print x, $0 }";
    assert_eq!(run(program, "a"), Ok((0, "1 a\n".to_owned())));
    assert_eq!(run(&program.replace("1e18", "4e9"), "a"), Ok((0, "2 a\n".to_owned())));
}

#[test]
fn steps_are_counted_anew_for_each_record() {
    let program = "BEGIN { s = sprintf(\"%1000000s\", 1) } { for (i = 0; i < 1000; i++) n += length(s) } END { print n }";
    assert_eq!(run(program, "a\nb"), Ok((0, "2000000000\n".to_owned())));
    assert!(failure(&program.replace("i < 1000", "i < 2000")).is_fatal);
}

#[test]
fn nesting_up_to_its_limit_fits_in_a_small_stack() {
    let nest = || {
        let brackets = [("(", ")"), ("a[", "]"), ("int(", ")"), ("f(", ")"), ("sub(1, ", ")")];
        for (open, close) in brackets.into_iter().chain([("$", ""), ("- ", ""), ("x = ", "")]) {
            let program = |depth| {
                let (start, end) = (open.repeat(depth), close.repeat(depth));
                format!("function f(x) {{}} BEGIN {{ {start}1{end} }}")
            };
            assert!(run(&program(190), "").is_ok(), "{open}");
            assert!(failure(&program(50_000)).cause.contains("limit of 200"), "{open}");
        }
        assert!(failure(&"{ if (1) ".repeat(50_000)).cause.contains("limit of 200"));
        assert!(failure(&format!("/{}/", "(".repeat(50_000))).cause.contains("limit of 200"));
        let long =
            format!("BEGIN {{ {} print 1{} }}", "if (x) ; else ".repeat(5000), "+1".repeat(50_000));
        assert_eq!(run(&long, "").unwrap().1, "50001\n");
    };
    std::thread::Builder::new().stack_size(400 << 10).spawn(nest).unwrap().join().unwrap();
}

#[test]
fn a_run_goes_in_slices_and_keeps_its_files() {
    let program =
        "{ for (i = 0; i < n; i++) sum += $1 } END { print sum > \"sum\"; print \"done\" }";
    let mut awk = Awk::new(program, &[("n", "100000")]).unwrap();
    awk.feed(b"2\n");
    let slices = (0..).take_while(|_| awk.run(10_000) == Ok(Pause::Unfinished)).count();
    assert!((5..50).contains(&slices), "{slices}");
    assert!(awk.run(10_000) == Ok(Pause::NeedsInput) && awk.output().is_empty());
    awk.finish();
    assert_eq!([awk.run(10_000), awk.run(10_000)], [Ok(Pause::Exited(0)), Ok(Pause::Exited(0))]);
    let files: Vec<_> =
        awk.files().map(|(name, file)| (name, file.with_text(str::to_owned))).collect();
    assert_eq!(files, [("sum", "200000\n".to_owned())]);
    assert_eq!(awk.output().with_text(str::to_owned), "done\n");
}
