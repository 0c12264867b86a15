# The part of ns-2's vocabulary that is only shorthand for the rest.

Simulator instproc create-connection-list {senderKind from sinkKind to flow} {
    set ends [list [new Agent/$senderKind] [new Agent/$sinkKind]]
    foreach agent $ends node [list $from $to] {
        $agent set fid_ $flow
        $self attach-agent $node $agent
    }
    $self connect {*}$ends
    return $ends
}
Simulator instproc create-connection {senderKind from sinkKind to flow} {
    lindex [$self create-connection-list $senderKind $from $sinkKind $to $flow] 0
}
Simulator instproc simplex-link-op {from to method args} {
    [$self link-between $from $to] $method {*}$args
}
Simulator instproc duplex-link-op {a b method args} {
    $self simplex-link-op $a $b $method {*}$args
    if {$method ne "orient"} { $self simplex-link-op $b $a $method {*}$args }
}
Simulator instproc queue-limit {from to limit} {
    [[$self link-between $from $to] queue] set limit_ $limit
    return
}
Simulator instproc cost {from to cost} {
    [$self link-between $from $to] cost $cost
}
foreach {method variable} {bandwidth bandwidth_ delay delay_} {
    Simulator instproc $method {a b value {ways simplex}} [string map [list VARIABLE $variable] {
        [[$self link-between $a $b] link] set VARIABLE $value
        if {$ways eq "duplex"} { [[$self link-between $b $a] link] set VARIABLE $value }
    }]
}
unset method variable
Simulator instproc get-queue {from to} { [$self link-between $from $to] queue }

SimpleLink instproc bw {} { [$self link] set bandwidth_ }
SimpleLink instproc delay {} { [$self link] set delay_ }
SimpleLink instproc qsize {} { [$self queue] set limit_ }
SimpleLink instproc cost? {} { $self set cost_ }
SimpleLink instproc queue-sample-timeout {} {
    set ns [Simulator instance]
    $ns at [expr {[$ns now] + [$self sample-queue]}] [list $self queue-sample-timeout]
}

Agent instproc port {} { $self set agent_port_ }
Agent instproc dst-port {} { $self set dst_port_ }
Agent instproc nodeid {} { $self set agent_addr_ }
Agent instproc done {} {}
Agent instproc process_data args {}
Agent instproc attach-app kind {
    set application [new Application/$kind]
    $application attach-agent $self
    return $application
}
Agent instproc attach-source kind {
    set source [new Source/$kind]
    $source attach $self
    return $source
}

# What applications were called before ns-2.1.
Class Source/FTP -superclass Application/FTP
Source/FTP set maxpkts_ 268435456
Source/FTP instproc init args {
    $self next
    $self set maxpkts_ [Source/FTP set maxpkts_]
}
Source/FTP instproc attach agent { $self attach-agent $agent }
Source/FTP instproc start {} { $self produce [$self set maxpkts_] }
Class Source/Telnet -superclass Application/Telnet
Source/Telnet instproc attach agent { $self attach-agent $agent }

# An agent and its source in one, which keeps its interval when its size changes.
Class Agent/CBR -superclass Agent/UDP
Agent/CBR instproc init args {
    puts "using backward compatible Agent/CBR; use Application/Traffic/CBR instead"
    $self next
    $self set source_ [$self attach-app Traffic/CBR]
    foreach {name value} {interval_ 0.00375 packetSize_ 210 random_ 0 maxpkts_ 268435456} {
        catch {set value [Agent/CBR set $name]}
        $self set $name $value
    }
}
Agent/CBR instproc set {name args} {
    set result [$self next $name {*}$args]
    if {[llength $args] && $name in {packetSize_ random_ maxpkts_ interval_}} {
        [$self set source_] set $name [lindex $args 0]
        [$self set source_] set interval_ [$self set interval_]
        return
    }
    return $result
}
Agent/CBR instproc start {} { [$self set source_] start }
Agent/CBR instproc stop {} { [$self set source_] stop }

proc uniform {low high} { $::defaultRNG uniform $low $high }
proc exponential {{mean 1.0}} { $::defaultRNG exponential $mean }
proc integer count { $::defaultRNG integer $count }

# Packets here have only the headers that they need.
proc remove-all-packet-headers {} {}
proc remove-packet-header args {}
proc add-packet-header args {}

Simulator instproc bw_parse text { bw_parse $text }
Simulator instproc delay_parse text { time_parse $text }
proc ns-version {} { return 2.35 }
proc package args {}
proc update args {}
