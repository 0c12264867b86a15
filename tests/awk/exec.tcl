# Each form of exec must give what it gives in tclsh, with the real programs.
proc try_exec args {
    set failed [catch {exec {*}$args} result]
    puts "$args => $failed <$result>"
}
set f [open a.tr w]
puts $f "+ 0.1 0 2 cbr 500\n- 0.1 0 2 cbr 500\nd 0.25 2 3 tcp 1040\nr 0.3 2 3 TCP (40)|a.b"
close $f
set f [open sum.awk w]
puts $f {{ sum += $6 * scale } END { print FILENAME, sum }}
close $f

try_exec gawk {{ print $2 }} a.tr
try_exec gawk -v scale=2 -f sum.awk a.tr scale=3 a.tr
try_exec gawk -vscale=1 -fsum.awk < a.tr
try_exec gawk -F: -- {{ print $2 }} << "a:b\nc:d"
try_exec gawk -F {\t} {{ print $2 }} <<a\tb
try_exec -keepnewline gawk {END { print NR }} a.tr
try_exec gawk {$1 == "d"} a.tr > drops
try_exec gawk {$1 == "r"} a.tr >>drops
try_exec gawk {{ print $2 >> "times"; print $6 > "sizes" }} a.tr
try_exec gawk {{ print $2 >> "times"; print $5 > "sizes" }} a.tr
try_exec gawk {BEGIN { print "a"; exit 1 }}
try_exec gawk {BEGIN { print "a"; print "b" > "/dev/stderr" }}
try_exec gawk {BEGIN { print "b" > "/dev/stderr" }} 2> errors
try_exec gawk {BEGIN { print "c" > "/dev/stderr" }} 2>> errors
try_exec gawk {BEGIN { print "d" > "/dev/stderr" }} 2>@1
try_exec gawk {BEGIN { print "e" > "/dev/stderr" }} >>& errors
try_exec gawk {BEGIN { print "f" > "/dev/stderr" }} |& cat
try_exec -ignorestderr echo a > /dev/null
try_exec cat a.tr | grep cbr | gawk {{ print $1 }} | wc -l

set f [open joined w]
puts $f first
exec cat drops times >@ $f
exec gawk {BEGIN { print "third" > "/dev/stderr" }} 2>@$f
puts $f last
close $f
set f [open a.tr]
puts [exec wc -l <@ $f]
close $f
exec echo to the console >@ stdout

try_exec cat drops - drops << between\n
try_exec cat drops missing
try_exec cat < missing
try_exec echo a  b {c  d}
try_exec echo -n a
try_exec echo -e {a\tb\\n\n}
try_exec echo a |
try_exec echo a >
foreach options {{} -l -w -c -lw {-l drops} {drops missing}} { try_exec wc a.tr {*}$options }
try_exec wc < a.tr
try_exec cat a.tr | wc
foreach pattern {^d ^+ x {cbr\|tcp} (40) ) )| {0\.1} {5\?00$} {[[:upper:]]} {[]+]} {0\{2\}} {\btcp\b} a.b$ {}} {
    try_exec grep $pattern a.tr
}
foreach options {-c -v -i -ci -n -q -w -x -F {-e ^d -e} {-c drops -e} {-h drops -e} {missing -e}} {
    try_exec grep {*}$options tcp a.tr
}
try_exec grep -c nothing a.tr
try_exec grep -E {^(d|r) .* [0-9]{4}$} a.tr
try_exec grep -F (40)|a. a.tr
try_exec grep -w 0 a.tr
try_exec touch empty a.tr gone
try_exec rm gone
try_exec rm gone
try_exec rm -f gone sizes
puts [file exists empty][file exists gone][file size a.tr]
