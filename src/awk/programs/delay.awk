# End-to-end delay of each flow over time, in seconds: the mean of the packets that arrive.
# A line of the trace has these fields:
#   $1 event  $2 time  $3 from  $4 to  $5 type  $6 bytes  $7 flags
#   $8 flow  $9 source  $10 destination  $11 sequence number  $12 packet id

BEGIN { if (interval <= 0) interval = 0.1 }    # seconds for each point

# Acknowledgements and routing messages are not a flow's data.
NF != 12 || $5 == "ack" || $5 ~ /^rtProto/ { next }

# A packet sets out when it is first queued, at its source.
# An address is node.port, and int() takes the node.
$1 == "+" && $3 == int($9) && !($12 in start) { start[$12] = $2 }

$1 == "r" && $4 == int($10) && ($12 in start) {
    flows[$8]
    last = int($2 / interval)
    total[$8, last] += $2 - start[$12]
    count[$8, last]++
    delete start[$12]
}

$1 == "d" { delete start[$12] }

END {
    print "TitleText: Delay in seconds\nXUnitText: seconds\n"
    for (flow in flows) {
        print "\"Flow id " flow
        for (i = 0; i <= last; i++)
            if ((flow, i) in count)
                print (i + 1) * interval, total[flow, i] / count[flow, i]
        print ""
    }
}
