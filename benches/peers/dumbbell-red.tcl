# 20 NewReno flows share one RED bottleneck, no trace.
set ns [new Simulator]
set left [$ns node]
set right [$ns node]
$ns duplex-link $left $right 50Mb 20ms RED
$ns queue-limit $left $right 400
for {set f 0} {$f < 20} {incr f} {
    set source [$ns node]
    set target [$ns node]
    $ns duplex-link $source $left 100Mb [expr {1 + $f}]ms DropTail
    $ns duplex-link $right $target 100Mb 1ms DropTail
    set tcp($f) [new Agent/TCP/Newreno]
    $tcp($f) set window_ 64
    set sink [new Agent/TCPSink]
    $ns attach-agent $source $tcp($f)
    $ns attach-agent $target $sink
    $ns connect $tcp($f) $sink
    set ftp [new Application/FTP]
    $ftp attach-agent $tcp($f)
    $ns at [expr {0.1 + 0.013 * $f}] "$ftp start"
}
proc finish {} {
    global tcp
    set acked 0
    for {set f 0} {$f < 20} {incr f} { incr acked [$tcp($f) set ack_] }
    puts "acked $acked"
    exit 0
}
$ns at 120.0 finish
$ns run
