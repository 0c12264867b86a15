# OTcl, and the corners of the vocabulary that the other scripts leave alone.
proc show script { puts "$script => [uplevel #0 $script]" }

Class Animal
Animal set legs_ 4
Animal instproc init {name} { $self instvar name_ {sounds_ heard}; set name_ $name; set heard 0 }
Animal instproc speak {} { $self instvar name_ sounds_; return "$name_ [incr sounds_] $class $proc" }
Class Loud -superclass Animal
Loud instproc speak {} { string toupper [$self next] }
Class Polite -superclass Animal
Polite instproc speak {} { return "[$self next], please" }
Class Parrot -superclass {Polite Loud}
Parrot instproc init args { eval $self next $args; $self set words_(1) hello }
Parrot instproc unknown {method args} { return "no $method $args" }
show {Parrot polly Polly}
show {list [polly speak] [polly fly 1 2] [polly set words_(1)] [polly array names words_] [Animal set legs_]}
show {list [polly info class] [Parrot info heritage] [polly info class Animal] [lsort [polly info vars]]}
show {polly proc speak {} { return "own [$self next]" }; polly speak}
show {set cat [new Animal Tom]; list $cat [$cat speak] [catch {$cat bark} why] $why [delete $cat] [info commands $cat]}

set ns [new Simulator]
$ns trace-all [open out.tr w]
Queue set limit_ 4
foreach name {a b c} { set $name [$ns node] }
$ns duplex-link $a $b 1Mb 10ms DropTail
show {list [$ns simplex-link $b $c 200kb 10ms DropTail] [$ns simplex-link $c $b 1mb 5ms DropTail]}
show {list [$ns all-links-list] [$ns set link_(1:2)] [$ns set Node_(2)] [bw_parse 1.5Mb] [time_parse 5ms]}
$ns trace-queue $b $c [open queue.tr w]
set link [$ns link $b $c]
show {list $c [$c id] [$b neighbors] $link [$link bw] [$link delay] [$link qsize] [$link cost?] [$ns link $a $c]}
set monitor [$ns monitor-queue $b $c ""]
$monitor set-delay-samples [set waits [new Samples]]

set rng [new RNG]
show {list [$rng next-random] [$rng seed 5] [$rng uniform 2 3] [$rng integer 10] [$rng exponential 2] [$rng normal 1 2] [$rng normal 1 2] [$rng testdouble 4]}
show {$rng next-substream; list [$rng next-random] [[new RNG] next-random] [ns-random] [ns-random 7] [uniform 0 1] [integer 6]}
foreach kind {Uniform Exponential Pareto Constant Normal} {
    set variable [new RandomVariable/$kind]
    $variable use-rng $rng
    show {list [$variable value] [$variable value]}
}

set old [new Agent/CBR]
$old set interval_ 0.05
$old set packetSize_ 1200
set null [new Agent/Null]
$ns attach-agent $a $old
$ns attach-agent $c $null
$ns connect $old $null
$ns at 0.1 "$old start"
$ns at 0.4 "$old stop; $ns detach-agent $c $null"

Agent/UDP instproc process_data {size data} { puts "[$::ns now] [$self port] got $size: $data" }
set udp [$ns create-connection UDP $a UDP $b 3]
$ns at 0.5 "$udp send 100 {hello there}; $udp send 1500"
$ns at 0.55 "[$udp attach-app FTP] start"

Class Counter -superclass Application
Counter instproc recv bytes { incr ::counted $bytes }
lassign [$ns create-connection-list TCP/Reno $a TCPSink $c 4] tcp sink
[set counter [new Counter]] attach-agent $sink
set ftp [$tcp attach-source FTP]
$ftp set maxpkts_ 30
$ns at 0.6 "$counter start; $ftp start"
$ns at 1.0 "$ns bandwidth $b $c 400kb; $ns delay $a $b 2ms duplex; $tcp set cwnd_ 2"
$ns at 1.1 "$ns rtmodel-at 1.2 down $a $b"

# Ends that do not go together.
set stray [$ns create-connection UDP $b TCPSink $c 5]
set cbr [new Application/Traffic/CBR]
show {list [$cbr set interval_] [$cbr set rate_] [$cbr set packet_size_] [$tcp set packetSize_ 500.9] [$tcp set packetSize_] [$tcp set syn_]}
$ns at 2.0 "$stray send 1200"
$ns at 2.1 "[[$ns create-connection TCP $b Null $c 6] attach-app FTP] start"

$ns at 0.1 {$ns at 0.45 {puts "sooner by a bit: [$ns now]"}; $ns after 0.1 {puts [$ns now]}; $ns at -0.2 {puts [$ns now]}}
$ns at 0.45 {puts [$ns now]}
$ns at 9.5 {$ns dump-routelogic-nh; $ns dump-routelogic-distance; $ns halt; puts "the event goes on"}
$ns at 9.5 {puts never}
$ns run
show {list $counted [$waits cnt] [$waits mean] [$monitor set pdrops_] [$monitor set barrivals_] [[$monitor get-pkts-integrator] set sum_] [$ns now]}
