//! Random scripts, against real ns-2. `CASES=500` makes a long run, and `--nocapture` shows its tally.

use crate::peers::{Difference, differences, outputs, played, run_in};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use tickscope::kernel::Stream;

struct Author {
    random: Stream,
    script: String,
    nodes: usize,
    links: Vec<(usize, usize)>,
    /// The queues that its links may have. In half the scripts it is DropTail alone.
    queues: &'static str,
    /// Routes follow failures, but not those of FQ links in ns-2.
    may_fail: bool,
}

macro_rules! say {
    ($author:ident, $($words:tt)+) => {{
        let line = format!($($words)+);
        writeln!($author.script, "{line}").unwrap()
    }};
}

impl Author {
    fn one_in(&mut self, count: usize) -> bool {
        self.random.below(count) == 0
    }

    fn pick(&mut self, choices: &'static str) -> &'static str {
        let choices: Vec<_> = choices.split(' ').collect();
        choices[self.random.below(choices.len())]
    }

    fn time(&mut self, from: usize, to: usize) -> f64 {
        (20 * from + 1 + self.random.below(20 * (to - from))) as f64 / 20.0
    }

    fn maybe_set(&mut self, object: &str, variable: &str, choices: &'static str) {
        if self.one_in(3) {
            say!(self, "{object} set {variable} {}", self.pick(choices));
        }
    }

    fn topology(&mut self) {
        say!(self, "for {{set i 0}} {{$i < {}}} {{incr i}} {{set n($i) [$ns node]}}", self.nodes);
        let mut pairs: BTreeSet<_> =
            (1..self.nodes).map(|node| (self.random.below(node), node)).collect();
        pairs.extend((2..self.nodes).map(|node| (self.random.below(node), node)));
        self.links = pairs.into_iter().collect();
        let has_costs = self.one_in(2);
        for index in 0..self.links.len() {
            let other = index + self.random.below(self.links.len() - index);
            self.links.swap(index, other);
            let (a, b) = if self.one_in(2) {
                self.links[index]
            } else {
                (self.links[index].1, self.links[index].0)
            };
            let (bandwidth, delay) = (
                self.pick("256kb 500Kb 1Mb 1.5Mb 0.1MB 10Mb"),
                self.pick("1ms 9ms 10ms 2.5ms 40us 0.03 50ms"),
            );
            let queue = self.pick(self.queues);
            if self.one_in(6) {
                say!(
                    self,
                    "$ns simplex-link $n({a}) $n({b}) {bandwidth} {delay} {queue}\n$ns simplex-link $n({b}) $n({a}) 1Mb 5ms DropTail"
                );
            } else {
                say!(self, "$ns duplex-link $n({a}) $n({b}) {bandwidth} {delay} {queue}");
            }
            self.queue(queue, a, b);
            for (from, to) in [(a, b), (b, a)] {
                if self.one_in(2) {
                    say!(self, "$ns queue-limit $n({from}) $n({to}) {}", 2 + self.random.below(12));
                }
                if has_costs {
                    say!(self, "$ns cost $n({from}) $n({to}) {}", 1 + self.random.below(4));
                }
            }
        }
    }

    fn queue(&mut self, class: &str, a: usize, b: usize) {
        say!(self, "set queue [[$ns link $n({a}) $n({b})] queue]");
        let settings: &[(&str, &str)] = match class {
            "RED" => &[
                ("thresh_", "1 2 3.5"),
                ("maxthresh_", "4 6 12"),
                ("q_weight_", "0.002 0.05 0.3 0 -2"),
                ("linterm_", "2 5 30"),
                ("queue_in_bytes_", "false"),
                ("bytes_", "false"),
                ("mean_pktsize_", "200 1000"),
                ("gentle_", "false"),
                ("wait_", "false"),
                ("use_mark_p_", "false"),
                ("drop_front_", "true"),
                ("drop_rand_", "true"),
                ("adaptive_", "1"),
                ("interval_", "0.1"),
            ],
            "SFQ" => &[("maxqueue_", "8 20"), ("buckets_", "2 5")],
            "DRR" => &[
                ("blimit_", "3000 8000"),
                ("buckets_", "2 16"),
                ("quantum_", "7 100 1500"),
                ("mask_", "1"),
            ],
            _ => &[],
        };
        settings.iter().for_each(|(name, choices)| self.maybe_set("$queue", name, choices));
        if class == "RED" {
            let attach = format!("$queue attach [open red{a}-{b}.txt w]");
            let mut lines = [
                "$queue trace curq_; $queue trace ave_",
                "$queue trace prob1_; $queue trace cur_max_p_",
                &attach,
            ];
            lines.rotate_left(self.random.below(3));
            say!(self, "{}", lines.join("\n"));
            say!(
                self,
                "$ns at 5.5 \"show $queue ave_ prob1_ cur_max_p_ curq_ q_weight_ thresh_ maxthresh_ bottom_\""
            );
        }
    }

    /// Something on one direction of a link. ns-2 minds their order, and cannot have two kinds of monitor there.
    fn fitting(&mut self, number: usize) {
        let (a, b) = self.links[self.random.below(self.links.len())];
        let ends =
            if self.one_in(2) { format!("$n({a}) $n({b})") } else { format!("$n({b}) $n({a})") };
        let once = |kind| format!("if {{[incr fitted({kind},[$ns link {ends}])] == 1}}");
        match self.pick("loss loss loss flows flows delayer trace") {
            "loss" => {
                let (unit, rates) = if self.one_in(3) {
                    ("byte", "0.00001 0.0001")
                } else {
                    ("pkt", "0 0.01 0.05 0.2")
                };
                say!(
                    self,
                    "set loss [new ErrorModel]\n$loss unit {unit}\n$loss set rate_ {}",
                    self.pick(rates)
                );
                if self.one_in(2) {
                    say!(
                        self,
                        "set variable [new RandomVariable/{}]\n$loss ranvar $variable",
                        self.pick("Uniform Uniform Exponential")
                    );
                    if self.one_in(2) {
                        say!(self, "$variable use-rng [new RNG]");
                    }
                }
                let place = self.pick("lossmodel lossmodel link-lossmodel");
                say!(
                    self,
                    "{} {{$ns {place} $loss {ends}}}",
                    once(if place == "lossmodel" { number } else { 100 })
                );
                if self.one_in(5) {
                    say!(
                        self,
                        "$loss drop-target [set lost [new Agent/LossMonitor]]\n$ns at 5.5 \"show $lost npkts_\""
                    );
                }
                if self.one_in(5) {
                    say!(self, "$ns at {} \"$loss set enable_ 0\"", self.time(2, 5));
                }
            }
            "flows" => {
                say!(self, "set link [$ns link {ends}]\nset class [[$link queue] info class]");
                say!(self, "if {{$class ne \"Queue/FQ\" && [incr fitted(101,$link)] == 1}} {{");
                say!(
                    self,
                    "set monitor [$ns makeflowmon Fid]\n$ns attach-fmon $link $monitor [expr {{$class eq \"Queue/RED\"}}]"
                );
                say!(self, "$monitor attach [open flows{number}.txt w]");
                say!(
                    self,
                    "foreach time {{2.5 5.5}} {{ $ns at $time \"$monitor dump; showFlows $monitor\" }}\n}}"
                );
            }
            "delayer" => say!(self, "{} {{$ns insert-delayer {ends} [new Delayer]}}", once(102)),
            _ => say!(self, "$ns trace-queue {ends} [open link{number}.tr w]"),
        }
    }

    /// Some of its members are new, and some have links too.
    fn lan(&mut self) {
        let members = 2 + self.random.below(4);
        let known = self.random.below(self.nodes);
        say!(self, "set members $n({known})");
        for node in self.nodes..self.nodes + members {
            say!(self, "lappend members [set n({node}) [$ns node]]");
        }
        self.nodes += members;
        self.maybe_set("Channel", "delay_", "1us 30us");
        self.maybe_set("Mac", "bandwidth_", "0.5Mb 10Mb");
        self.maybe_set("Mac", "delay_", "25us");
        let pace = format!("{} {}", self.pick("0.5Mb 1Mb 10Mb 100Mb"), self.pick("0 10us 1ms"));
        match self.random.below(4) {
            0 => say!(
                self,
                "set lan [$ns newLan $members {pace} LL Queue/DropTail MAC/Csma/Cd Channel]"
            ),
            1 => say!(
                self,
                "set lan [$ns newLan $members {pace} -macType Mac/802_3 -ifqLen {}]",
                self.pick("3 20")
            ),
            2 => say!(
                self,
                "set lan [$ns make-lan -trace on $members {pace} LL Queue/DropTail {}]",
                self.pick("Mac Mac/802_3 Mac/802_3")
            ),
            _ => say!(self, "set lan [$ns make-lan $members {pace} LL Queue/DropTail Mac/Csma/Cd]"),
        }
        if self.one_in(3) {
            say!(self, "$ns queue-limit $n({known}) $lan 4\n$lan cost {}", self.pick("1 3"));
        }
        say!(self, "puts \"0 [$lan id] [new Agent/Null]\"");
    }

    fn flow(&mut self, id: usize) {
        let from = self.random.below(self.nodes);
        let to = (from + 1 + self.random.below(self.nodes - 1)) % self.nodes;
        let (agent, application) = (format!("$agent({id})"), format!("$application({id})"));
        let class = self.pick("UDP UDP UDP TCP TCP/Reno TCP/Newreno TCP/Newreno TCP/Sack1 TCP/Sack1 TCP/Vegas TCP/Vegas Ping");
        let sink = match class {
            "UDP" => self.pick("Null LossMonitor"),
            "Ping" => "Ping",
            "TCP/Sack1" => self.pick("TCPSink/Sack1 TCPSink/Sack1 TCPSink/Sack1/DelAck TCPSink"),
            _ => self.pick("TCPSink TCPSink TCPSink/DelAck TCPSink/DelAck TCPSink/Sack1"),
        };
        say!(
            self,
            "lassign [$ns create-connection-list {class} $n({from}) {sink} $n({to}) {id}] agent({id}) sink({id})"
        );
        let kind = match class {
            "UDP" => self.pick("Traffic/CBR Traffic/CBR Traffic/Exponential Traffic/Pareto"),
            "Ping" => {
                return (0..4)
                    .for_each(|_| say!(self, "$ns at {} {{{agent} send}}", self.time(0, 5)));
            }
            _ => self.pick("FTP FTP FTP FTP Telnet Traffic/CBR Traffic/Exponential"),
        };
        self.maybe_set(&agent, "packetSize_", "200 552 1460");
        if class == "TCP/Vegas" {
            self.maybe_set(&agent, "v_alpha_", "2 3");
            self.maybe_set(&agent, "v_beta_", "4 6");
            self.maybe_set(&agent, "v_gamma_", "2");
            say!(self, "$ns at 5.5 {{show {agent} v_rtt_ ndatabytes_ nrexmitpack_}}");
        }
        if sink.contains("Sack1") {
            self.maybe_set(&format!("$sink({id})"), "maxSackBlocks_", "1 2");
        }
        if class != "UDP" {
            self.tcp(id, &agent);
        }
        say!(self, "set application({id}) [{agent} attach-app {kind}]");
        match kind {
            "Telnet" => say!(self, "{application} set interval_ {}", self.pick("0.02 0.3")),
            "Traffic/CBR" => {
                say!(
                    self,
                    "{application} set packetSize_ {}\n{application} set interval_ {}",
                    self.pick("40 500 2300"),
                    self.pick("10ms 0.023 50ms")
                );
                self.maybe_set(&application, "random_", "1");
                self.maybe_set(&application, "maxpkts_", "30 100");
            }
            "FTP" if self.one_in(4) => say!(
                self,
                "$ns at {} {{{application} {} 40}}",
                self.time(3, 5),
                self.pick("produce producemore send")
            ),
            "FTP" => {}
            _ => {
                say!(self, "{application} set rate_ {}", self.pick("100k 300Kb 0.5Mb"));
                self.maybe_set(&application, "burst_time_", "100ms 0.8");
                self.maybe_set(&application, "idle_time_", "0 50ms 1s");
            }
        }
        say!(self, "$ns at {} {{{application} start}}", self.time(0, 1));
        if self.one_in(2) {
            say!(self, "$ns at {} {{{application} stop}}", self.time(2, 5));
        }
        if self.one_in(6) {
            let (node, end) = if self.one_in(2) { (from, "agent") } else { (to, "sink") };
            let action = if self.one_in(2) {
                format!("$ns detach-agent $n({node}) ${end}({id})")
            } else {
                format!("$n({node}) reset")
            };
            say!(self, "$ns at {} {{{action}}}", self.time(3, 5));
        }
        if sink == "LossMonitor" {
            say!(
                self,
                "$ns at 5.5 {{foreach name {{npkts_ nlost_ bytes_ lastPktTime_}} {{puts \"[$ns now] [$sink({id}) set $name]\"}}}}"
            );
        }
    }

    fn tcp(&mut self, id: usize, agent: &str) {
        self.maybe_set(agent, "window_", "4 8 15 64");
        if self.one_in(3) {
            let (variable, choices) = [
                ("windowInit_", "1 4"),
                ("maxcwnd_", "6 10"),
                ("syn_", "0"),
                ("singledup_", "0"),
                ("maxburst_", "2 4"),
                ("minrto_", "1"),
                ("tcpTick_", "0.1"),
                ("delay_growth_", "false"),
            ][self.random.below(8)];
            say!(self, "{agent} set {variable} {}", self.pick(choices));
        }
        if self.one_in(2) {
            say!(self, "{agent} attach [open tcp{id}.txt w]");
            self.maybe_set(agent, "trace_all_oneline_", "true");
            for _ in 0..3 {
                say!(self, "if {{[incr traced({id},{0})] == 1}} {{{agent} trace {0}}}", self.pick("cwnd_ cwnd_ ssthresh_ rtt_ srtt_ rttvar_ backoff_ t_seqno_ maxseq_ ack_ dupacks_ nrexmitpack_"));
            }
        }
        say!(self, "{agent} proc done {{}} {{puts \"[$::ns now] done {id}\"}}");
        say!(
            self,
            "$ns at 5.5 {{puts \"[$ns now] [{agent} set cwnd_] [{agent} set ack_] [{agent} set nrexmit_] [$sink({id}) set bytes_]\"}}"
        );
    }

    fn failure(&mut self) {
        let (a, b) = self.links[self.random.below(self.links.len())];
        let what = if self.one_in(5) { format!("$n({a})") } else { format!("$n({b}) $n({a})") };
        match self.pick("at at at Deterministic Exponential") {
            "at" => say!(
                self,
                "$ns rtmodel-at {} down {what}\n$ns rtmodel-at {} up {what}",
                self.time(0, 2),
                self.time(2, 5)
            ),
            model => say!(
                self,
                "$ns rtmodel {model} {{{} {} {}{}}} {what}",
                self.pick("0.6 1"),
                self.pick("1 1.3"),
                self.pick("0.2 1"),
                self.pick(" - 4").replace(['-', '4'], " 4")
            ),
        }
    }
}

const SHOWING: &str = r#"proc show {object args} {
    foreach name $args { puts "[$::ns now] $name [$object set $name]" }
}
proc showFlows {monitor} {
    foreach flow [concat $monitor [$monitor flows]] {
        show $flow parrivals_ bdepartures_ pdrops_ epdrops_ pkts_ size_
        catch {puts "[$::ns now] [[$flow get-delay-samples] mean]"}
    }
}"#;

pub fn script(seed: u32) -> String {
    let mut random = Stream::new(seed, 1);
    let nodes = 3 + random.below(11);
    let mut author = Author {
        nodes,
        random,
        script: String::new(),
        links: Vec::new(),
        queues: "DropTail",
        may_fail: true,
    };
    say!(author, "set ns [new Simulator{}]", if author.one_in(10) { " -multicast on" } else { "" });
    say!(author, "$ns trace-all [open out.tr w]\n{SHOWING}");
    say!(author, "Agent/Ping instproc recv {{from rtt}} {{puts \"[$::ns now] $from $rtt\"}}");
    if author.one_in(3) {
        say!(author, "$ns namtrace-all [open out.nam w]");
    }
    if author.one_in(2) {
        say!(author, "$defaultRNG seed {seed}\n$rtglibRNG seed {}", seed + 7);
    }
    if author.one_in(4) {
        say!(author, "$ns use-scheduler {}", author.pick("List Heap Calendar"));
    }
    author.maybe_set("Agent/rtProto/Direct", "preference_", "200 120");
    if author.one_in(5) {
        // ns-2 misroutes under both.
        author.script = author.script.replace(" -multicast on", "");
        say!(author, "Node set multiPath_ 1");
    }
    let protocol = author.pick(" Session DV DV LS LS");
    if !protocol.is_empty() {
        say!(author, "$ns rtproto {protocol}");
    }
    // ns-2 has no LANs under DV or LS, nor beside failures.
    let has_lans = matches!(protocol, "" | "Session")
        && author.one_in(2)
        && !author.script.contains("multicast");
    author.may_fail = !has_lans && author.one_in(2);
    author.queues = match author.one_in(3) {
        true => "DropTail",
        false if author.may_fail && !protocol.is_empty() => "DropTail RED RED SFQ DRR",
        false => "DropTail RED RED SFQ DRR FQ",
    };
    author.topology();
    if author.queues == "DropTail" && author.one_in(2) {
        let (a, b) = author.links[0];
        say!(
            author,
            "$ns monitor-queue $n({a}) $n({b}) [open queue.txt w] 0.3\n[$ns link $n({a}) $n({b})] queue-sample-timeout"
        );
    }
    if !author.script.contains("monitor-queue") {
        (0..author.random.below(6)).for_each(|number| author.fitting(number));
    }
    (0..usize::from(has_lans) * (1 + author.random.below(2))).for_each(|_| author.lan());
    (1..3 + author.random.below(5)).for_each(|id| author.flow(id));
    (0..usize::from(author.may_fail) * (1 + author.random.below(2))).for_each(|_| author.failure());
    say!(author, "$ns at 6 exit\n$ns run");
    author.script
}

/// The earliest time that either version of the line names.
fn time_of(difference: &Difference) -> f64 {
    let time = |line: &String| line.split(' ').find_map(|word| word.parse::<f64>().ok());
    [&difference.ours, &difference.theirs]
        .into_iter()
        .filter_map(time)
        .fold(f64::INFINITY, f64::min)
}

/// Whether the lines are the same, but for the last bits of one number.
fn is_last_bit(difference: &Difference) -> bool {
    let is_close = |(ours, theirs): (&str, &str)| match (ours.parse::<f64>(), theirs.parse::<f64>())
    {
        (Ok(ours), Ok(theirs)) => ours.to_bits().abs_diff(theirs.to_bits()) <= 2,
        _ => ours == theirs,
    };
    difference.ours.split(' ').zip(difference.theirs.split(' ')).all(is_close)
}

/// Why the case differs; an error if nothing excuses it, and `None` if there is no ns-2.
fn verdict(script: &str) -> Option<Result<String, String>> {
    let theirs = run_in("ns", script)?;
    let player = played(script);
    assert_eq!(player.failure(), None, "{script}");
    let ours = outputs(&player);
    // Where ns-2 has crashed, what it wrote stops in the middle of a line.
    let is_cut = |found: &Difference| {
        !theirs.has_succeeded && theirs.outputs[&found.file].split('\n').count() <= found.line
    };
    let mut found = differences(&ours, &theirs.outputs);
    found.retain(|found| !is_cut(found));
    let first = found.iter().min_by(|a, b| time_of(a).total_cmp(&time_of(b)));
    Some(match (first, player.script().unwrap().world.avoided()) {
        (None, _) if theirs.has_succeeded => Ok("the same".to_owned()),
        (None, _) if script.contains("multiPath_") => {
            Ok("the same until ns-2 crashed in multipath".to_owned())
        }
        (Some(first), Some((time, defect))) if time_of(first) >= time - 1e-5 => {
            Ok(format!("the same until ns-2's defect {defect:?}"))
        }
        (Some(first), _)
            if first.ours.starts_with('v')
                && script.contains("rtmodel Exp")
                && is_last_bit(first) =>
        {
            Ok("the same until the last bit of a logarithm".to_owned())
        }
        (first, avoided) => Err(format!("{first:?}, {avoided:?}")),
    })
}

#[test]
fn random_scripts_write_what_ns2_writes() {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, cases): (u32, u32) = (number("FIRST", 1), number("CASES", 40));
    let (mut tally, mut faults) = (BTreeMap::new(), Vec::new());
    for seed in first..first + cases {
        match verdict(&script(seed)) {
            Some(Ok(verdict)) => *tally.entry(verdict).or_insert(0) += 1,
            Some(Err(fault)) => {
                let path = format!("{}/seed-{seed}.tcl", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&path, script(seed)).unwrap();
                faults.push(format!("{path}: {fault}"));
            }
            None => return,
        }
    }
    println!("{cases} scripts: {tally:#?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(cases < 40 || tally["the same"] > cases * 3 / 4, "too many cases were excused");
}
