# 12 stations on one Ethernet each send to the next, at 70% of its rate in all, no trace.
set ns [new Simulator]
for {set i 0} {$i < 12} {incr i} { lappend members [set n($i) [$ns node]] }
$ns make-lan $members 10Mb 1ms LL Queue/DropTail Mac/802_3
for {set i 0} {$i < 12} {incr i} {
    lassign [$ns create-connection-list UDP $n($i) LossMonitor $n([expr {($i + 1) % 12}]) $i] udp sink($i)
    set cbr [$udp attach-app Traffic/CBR]
    $cbr set packetSize_ 500
    $cbr set interval_ 0.0072
    $cbr set random_ 1
    $ns at 0.1 "$cbr start"
}
proc finish {} {
    global sink
    for {set i 0} {$i < 12} {incr i} { puts "received [$sink($i) set npkts_]" }
    exit 0
}
$ns at 120.0 finish
$ns run
