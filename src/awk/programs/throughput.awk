# Throughput of each flow over time, in Mb/s.
# A line of the trace has these fields:
#   $1 event  $2 time  $3 from  $4 to  $5 type  $6 bytes  $7 flags
#   $8 flow  $9 source  $10 destination  $11 sequence number  $12 packet id

BEGIN { if (interval <= 0) interval = 0.5 }    # seconds for each point

# Acknowledgements and routing messages are not a flow's data.
NF != 12 || $5 == "ack" || $5 ~ /^rtProto/ { next }

{ flows[$8]; last = int($2 / interval) }

# A packet is received at every hop, so count it only at its destination.
# An address is node.port, and int() takes the node.
$1 == "r" && $4 == int($10) { bytes[$8, last] += $6 }

END {
    print "TitleText: Throughput in Mb/s\nXUnitText: seconds\n"
    for (flow in flows) {
        print "\"Flow id " flow
        for (i = 0; i <= last; i++)
            print (i + 1) * interval, bytes[flow, i] * 8 / interval / 1e6
        print ""
    }
}
