# Each case prints its result, or its error. The output must be the same as tclsh's.
set tcl_precision 17
proc check script {
    set code [catch {uplevel #0 $script} result]
    puts "[string range [string map {\n " "} $script] 0 70] => $code [list $result]"
}
# For errors whose words are our own.
proc fails script { puts "[list $script] => [catch {uplevel #0 $script}]" }

# Substitution
check {set a 5; set b "x$a[set a]y\t\x41\101\u00e9\$\["}
check {set v(1,2) q; set i 1; list $v($i,2) ${v(1,2)} "$v([expr {$i}],[incr i])" $ a$ {$a}}
check {set {a b} 3; list ${a b} $::a a\ b a\
    b "a\
    b" {a\
    b}}
check {list {*}{a b {c d}} {*}"" {*} {*}[list 1 2]}
check {list a;# comment
    # another \
    continued
    list b#c #d}
check {list "a"b}
check {list {a}b}
check {list [list a}
check {list "a}
check {list a]b [list "]" {]}] [] [list [list]]}
check {set nosuch}
check {set v}
check {set a(1)}
check {set v(9)}
check {set v 1}
check {nosuch 1 2}
check {set}
check {subst {$a [set a] \n \[x}}
check {subst -nocommands -nobackslashes {$a [set a] \n}}
check {eval list a {b c} [list [list d e]]}

# Procs and scopes
check {proc p {a {b 2} args} {list $a $b $args [info level] [info level 0]}; list [p 1] [p 1 3 4 {5 6}]}
check {p}
check {proc up {name} {upvar $name local; incr local 10}; set n 1; up n; up v(7); list $n $v(7)}
check {proc chain {} {upvar 0 b a; upvar 0 c b; upvar 0 d(k) c; set a 5; incr b; list $a $c $d(k)}; chain}
check {proc outer {} {set x 1; inner; set x}; proc inner {} {uplevel {incr x}; upvar #0 n g; uplevel #0 [list set seen $g]}; list [outer] $seen}
check {proc g {} {global v fresh; set fresh 1; unset v(7); array size v}; list [g] $fresh}
check {proc fib n {expr {$n < 2 ? $n : [fib [expr {$n-1}]] + [fib [expr {$n-2}]]}}; fib 12}
check {proc r {} {foreach x {1 2 3} {if {$x == 2} {return $x}}; return none}; r}
check {proc e {} {return -code error oops}; list [catch e m] $m [catch {return 4} m] $m [catch break] [catch continue]}
check {proc b {} {return -code break}; set k 0; while 1 {incr k; b}; set k}
check {proc nb {} {break}; nb}
check {rename fib fob; list [info procs f?b] [info args p] [info commands lassig*] [info exists v] [info exists v(1,2)] [info exists v(0)]}
check {apply {{x {y 2}} {expr {$x * $y}}} 21}
check {unset -nocomplain zz; unset zz}
check {incr undefined; append undefined2 a b; lappend undefined3; list $undefined $undefined2 $undefined3}
check {set s abc; incr s}
check {set s 1.5; incr s}

# Control
check {set r {}; for {set i 0} {$i < 9} {incr i} {if {$i == 1} continue elseif {$i > 3} then break else {lappend r $i}}; list $r $i}
check {set r {}; foreach {x y} {1 2 3} z {a b c} {lappend r $x-$y-$z}; set r}
check {lmap x {1 2 3 4} {if {$x == 2} continue; expr {$x * $x}}}
check {list [if 0 {list a}] [if no {list a} {list b}] [while 0 {}] [if {"yes"} {list c}]}
check {if {"maybe"} {}}
fails {if 1}
check {if 0 {} else {} {}}
check {lmap x {a b c zed 7} {switch -glob -- $x {a - b {list ab} z* {list z} [0-9] {list digit} default {list other}}}}
check {list [switch q a {list 1}] [switch -regexp abc {^b {list 1} c$ {list 2}}] [switch -nocase A {a {list 3}}]}
check {catch {error boom} m; set m}

# Arrays, in Tcl's order
check {for {set i 0} {$i < 6} {incr i} {set h($i) $i}; array names h}
check {for {set i 0} {$i < 60} {incr i} {set h(k$i:[expr {$i*7%11}]) $i; if {$i % 7 == 0} {unset h(k$i:[expr {$i*7%11}])}}; array get h}
check {array set t {a 1 b 2 ab 3}; array unset t b; list [array names t a*] [array exists t] [array exists a] [array size none] [parray t]}
check {array unset t; array set t {}; list [info exists t] [array get t]}

# Lists
check {list {} a {a b} \{ \} a\\ \" a\" {$x} {[x]} \] #a a# \n {a{b}} "a\{" {{a}} \;}
check {list #a b}
check {list [lindex {a {b c} d} 1 end] [lindex {a b} 5] [lindex {a b} end-1] [lindex {a {b c}} {1 0}] [lindex {a b}] [lindex {a b c} 0+2]}
check {lindex {a b} x}
check {llength {a {b}c}}
check {llength "a \{"}
check {list [lrange {a b c d} 1 end-1] [lrange {a b} 3 1] [linsert {a b} end c] [linsert {a b} 0 x y] [linsert {a b} end-1 x] [lreplace {a b c} 1 1] [lreplace {a b c} 0 1 x]}
check {set l {a {b c}}; lset l 1 0 X; lset l end+1 Y; set copy $l; lappend copy {z z}; list $l $copy [lassign $copy p q] $p $q}
check {lset l 9 x}
check {list [join {a {b c}} ,] [split "a,b,,c" ,] [split "a b  c"] [split abc ""] [split ""] [concat { a } {} {b  c }] [lreverse {1 2 3}] [lrepeat 2 a b]}
check {list [lsort {b a C}] [lsort -integer -decreasing {3 10 2}] [lsort -real {1.5 1e0 -2}] [lsort -unique {a b a}] [lsort -index 1 {{a 2} {b 1}}] [lsort -dictionary {n10 n2 N2 n02 a}] [lsort -nocase {b A}] [lsort -indices {b a}]}
check {proc cmp {a b} {expr {$a % 10 - $b % 10}}; list [lsort -command cmp {13 21 3 11 9 40}] [lsort -decreasing -command cmp {13 21 3 11}] [lsort -unique -command cmp {13 21 3 11}]}
check {list [lsearch {a b c} b] [lsearch -exact {a* ab} a*] [lsearch -all {a b a} a] [lsearch -inline {x ab} a*] [lsearch {} a] [lsearch -start 1 {a b a} a] [lsearch -index 0 {{a 1} {b 2}} b] [lsearch -not {a b} a] [lsearch -regexp {x a1} {[0-9]}]}
check {set d [dict create a 1 b 2 a 3]; dict set d c x y; dict incr d b 5; dict lappend d l 1 2; dict unset d a; list $d [dict get $d c x] [dict exists $d z] [dict keys $d] [dict size $d] [dict merge {a 1} {a 2 b 3}]}
check {set r {}; dict for {k w} {a 1 b 2} {append r $k$w}; set r}

# Strings
check {list [string length héllo] [string index héllo 1] [string range héllo 1 end-1] [string index abc 7] [string first l hello] [string first l hello 3] [string last l hello] [string first z a] [string reverse abç]}
check {list [string compare a b] [string compare -nocase A a] [string equal -length 2 abc abd] [string match {a*[0-9]?} abc1x] [string match {\*} *] [string match -nocase A* abc] [string map {ab X a Y} aabac] [string repeat ab 3] [string replace hello 1 2 X]}
check {list [string toupper abc] [string tolower ABC 1] [string totitle hELLO] [string trim "  a "] [string trimleft 007 0] [string trimright a.. .] [string len abc]}
check {lmap x {5 5.0 0x1f 08 " 3" {} abc 1e3 yes 99999999999} {list [string is integer $x] [string is double -strict $x] [string is alpha $x] [string is boolean $x] [string is digit $x]}}
check {format {%d|%5d|%-5d|%05d|%+d|%x|%#x|%o|%c|%s|%8.3s|%%|%*d|%ld|%.3d} 1 2 3 -4 5 255 255 8 65 s abcdef 4 7 9 5}
check {format {%f|%.2f|%10.3e|%g|%g|%G|%#g|%08.2f|%-8.1f|%.0f|%.10g|% f} 1 2.675 12345.678 0.0001 1e6 1e-10 2 -3.14159 2.25 2.5 0.1 1}
check {format {%2$s %1$s} a b}
check {format %d 1.5}
check {format %d}
check {format %x -1}
check {list [scan "12 abc 3.5" "%d %s %f" x y z] $x $y $z [scan "n7" n%d] [scan ff %x] [scan A %c] [scan "" %d x] [scan a %d x] [scan 12345 %2d%d] [scan "ab12" {%[a-z]%*d%n}] [scan 08 %d] [scan "1 x" "%d %d"]}
check {list [regexp {(\d+)\.(\d+)} "at 12.5 s" all x y] $all $x $y [regexp -nocase ^A a] [regexp -all a banana] [regexp -inline -all {a(.)} banana] [regexp -indices n banana at] $at}
check {list [regsub -all {[aeiou]} banana {<&>}] [regsub {(b)(a)} banana {\2\1} out] $out [regsub -all { +} "a   b c" " "]}

# Expressions
check {list [expr 7/2] [expr -7/2] [expr -7%2] [expr 7/2.0] [expr 1.0*3] [expr 2**10] [expr 2**-1] [expr 2**70] [expr 010+0x10] [expr 1e3] [expr .5] [expr 0.1+0.2] [expr 1e100] [expr 1/3.]}
check {set a [expr 1.0*3]; expr $a/2}
check {list [expr {"a" < "b"}] [expr {"10" < "9"}] [expr {"1.0" == 1}] [expr {"1.0" eq 1}] [expr {2 in {1 2}}] [expr {!true}] [expr {0 && [error no]}] [expr {1 || [error no]}] [expr {0 ? 1 : 0 ? 2 : 3}] [expr {-2**2}] [expr {2**3**2}] [expr {"abc"}] [expr {" 0x10 "}]}
check {list [expr int(3.9)] [expr round(-2.5)] [expr double(2)] [expr abs(-3)] [expr max(1,2.5,2)] [expr min(3,1)] [expr fmod(7,2.5)] [expr pow(2,0.5)] [expr sqrt(2)] [expr floor(-1.5)] [expr ceil(1.2)] [expr isqrt(17)] [expr hypot(3,4)] [expr log(10)] [expr exp(1)] [expr sin(1)] [expr log10(1000)] [expr atan2(1,1)] [expr bool(5)]}
check {list [expr srand(42)] [expr rand()] [expr int(rand()*100)]}
check {expr 1/0}
check {list [expr 1/0.0] [expr -1/0.0] [expr log(0)]}
check {expr sqrt(-1)}
check {expr {"a" + 1}}
check {expr {"" * 1}}
check {expr 1.5%2}
foreach text {{1 +} {(1} {1 2} {abc} {1 = 2} {nosuch(1)} {} {1 ? 2} {08 + 1} {$}} { fails [list expr $text] }
check {set tcl_precision 6; set r "[expr 1/3.] [expr 1e7] [expr 1.5e-7]"; set tcl_precision 0; append r " [expr 0.1] [expr 1e-7] [expr 1e21]"; set tcl_precision 17; set r}

# Channels
check {set f [open data.txt w]; puts $f "one two"; puts -nonewline $f three; close $f; set f [open data.txt a]; puts $f ""; puts $f last; close $f}
check {set f [open data.txt]; set r [list [gets $f] [gets $f line] $line [eof $f] [read $f 2] [read $f] [gets $f line] [eof $f]]; seek $f 4; lappend r [gets $f] [tell $f]; close $f; set r}
check {set f [open both.txt w+]; puts $f back; seek $f 0; set r [gets $f]; close $f; set r}
check {open missing.txt}
fails {puts $f closed}
check {set f [open part.tcl w]; puts $f {set sourced [file tail [info script]]; return early; error late}; close $f; list [source part.tcl] $sourced [file exists part.tcl] [file size data.txt]}
check {file delete part.tcl; list [file exists part.tcl] [file rootname a/b.tr] [file extension b.tr] [file dirname a/b] [file join a b]}
