# Packets that each flow sent, delivered and lost.
# A line of the trace has these fields:
#   $1 event  $2 time  $3 from  $4 to  $5 type  $6 bytes  $7 flags
#   $8 flow  $9 source  $10 destination  $11 sequence number  $12 packet id

# Acknowledgements and routing messages are not a flow's data.
NF != 12 || $5 == "ack" || $5 ~ /^rtProto/ { next }

# A packet is queued at every hop, so count it only the first time, at its source.
# An address is node.port, and int() takes the node.
$1 == "+" && $3 == int($9) && !($12 in travelling) { sent[$8]++; travelling[$12] }

$1 == "r" && $4 == int($10) { received[$8]++; delete travelling[$12] }

$1 == "d" { dropped[$8]++; delete travelling[$12] }

# The rest were still on their way at the end, or were lost with no "d" line, as on a failed link.
END {
    printf "%4s %9s %9s %9s %9s %7s\n", "Flow", "Sent", "Received", "Dropped", "Rest", "Loss"
    for (flow in sent)
        printf "%4d %9d %9d %9d %9d %6.2f%%\n", flow, sent[flow], received[flow], dropped[flow],
            sent[flow] - received[flow] - dropped[flow], 100 * dropped[flow] / sent[flow]
}
