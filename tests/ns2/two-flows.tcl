# Two constant-rate senders overload one link. Which flow loses depends on the last bit of the clock.
set ns [new Simulator]
$ns color 1 Blue
$ns color 2 Orange
set trace [open out.tr w]
$ns trace-all $trace
set animation [open out.nam w]
$ns namtrace-all $animation

foreach name {alpha beta router server} {
    set $name [$ns node]
    [set $name] label $name
}
$ns duplex-link $alpha $router 2Mb 10ms DropTail
$ns duplex-link $beta $router 2Mbps 10ms DropTail
$ns duplex-link $router $server 1.2mb 20ms DropTail
$ns queue-limit $router $server 8
$ns duplex-link-op $alpha $router orient right-down
$ns duplex-link-op $beta $router orient right-up
$ns duplex-link-op $router $server orient right
$ns duplex-link-op $router $server queuePos 0.5

set drain [new Agent/Null]
$ns attach-agent $server $drain
set id 0
foreach sender [list $alpha $beta] {
    set udp [new Agent/UDP]
    $udp set class_ [incr id]
    $ns attach-agent $sender $udp
    $ns connect $udp $drain
    set cbr($id) [new Application/Traffic/CBR]
    $cbr($id) set type_ CBR
    $cbr($id) set packetSize_ 500
    $cbr($id) set interval_ 0.005
    $cbr($id) attach-agent $udp
}

proc finish {} {
    global ns trace animation
    $ns flush-trace
    close $trace
    close $animation
    exit 0
}
$ns at 0.2 "$cbr(1) start"
$ns at 0.6 "$cbr(2) start"
$ns at 2.0 "$cbr(2) stop"
$ns at 2.4 "$cbr(1) stop"
$ns at 3.0 "finish"
$ns run
