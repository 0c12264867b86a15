# Tables under distance vector on chosen nodes, with failures from a file.
Trace set show_tcphdr_ 1
set ns [new Simulator]
$ns trace-all [open out.tr w]
for {set i 0} {$i < 6} {incr i} { set n($i) [$ns node] }
foreach {a b} {0 1 1 2 2 3 3 0 3 4 4 5} { $ns duplex-link $n($a) $n($b) 1Mb 10ms DropTail }
$ns rtproto DV [list $n(0) $n(1) $n(2) $n(3) $n(4)]
set file [open changes.txt w]
puts $file "v 1.0 link-down 0 1\nv 1.0 link-down 1 0\nv 1.2 link-down 4 5\nv 2.5 link-up 0 1"
close $file
$ns rtmodel Trace changes.txt $n(0) $n(1)
$ns rtmodel-delete [$ns rtmodel-at 1.5 down $n(2)]
[$ns link $n(0) $n(1)] trace-dynamics $ns stdout
set cbr [[$ns create-connection UDP $n(0) LossMonitor $n(5) 1] attach-app Traffic/CBR]
$cbr set interval_ 0.1
$ns at 0.7 "$cbr start"
foreach time {0.9 1.9} {
    $ns at $time {
        set table [$n(0) rtObject?]
        $table dump-routes stdout
        puts "[$table lookup $n(1)] [$table metric? $n(1)] [$table nextHop? $n(2)] [[$ns get-routelogic] lookup 2 5]"
    }
}
Agent/LossMonitor instproc log-loss {} { puts "a gap at [$::ns now]" }
$ns at 3 exit
$ns run
