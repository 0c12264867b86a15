# Each paragraph is a program of its own. Its output must be the same as under gawk.
{ print NR, NF, $1, $NF, $(NF + 1) "|" }

BEGIN { print 2^53, 2^63, 2^64, 1e30, -0, 0 * -1, 1e300 * 1e300, -1e300 * 1e300, 0.1 + 0.2, 1e6, 1e-5, 123456.7 }

BEGIN { x = 1e300 * 1e300; printf "%d %.2f %x %5s|%e %G %s\n", x, x, x, x, x - x, x, log(-1) }

BEGIN { printf "%d %i %x %o %u %x %c %c %c %5%|%z|%ld %lf %F\n", 1e30, -2.7, -1, -8, -1, 1e30, 256, "", "abc", 3, 4, 5 }

BEGIN { printf "%.0d|%+.0d|%05s|%-05d|%.3d|%#x|%#o|%#x|%*d|%-*d|%.*f|% d|%5c|%.2s|%5", 0, 0, "a", 3, 4, 0, 0, 255, 4, 1, 4, 1, 2, 1/3, 5, 65, "été" }

BEGIN { s = "hello"; print substr(s, 0, 2), substr(s, -1, 3), substr(s, 1.5, 2), substr(s, 2.5, 1.5), substr(s, 2, -1), substr(s, 0), substr(s, 9), index(s, ""), index(s, "lo") }

BEGIN { print "0x1A" + 0, "inf" + 0, "+inf" + 0, "-nan" + 0, "+infinity" + 0, ".5e" + 0, 011, 0x1F, 018, 1e, 1.2.3, " 1 " + 0, 010.5, "1e3x" + 0, "." + 0, "+-1" + 0 }

function try(how, s) { s = "abc"; print gsub(/b/, how, s), s }
BEGIN { try("[&]"); try("\\&"); try("\\\\&"); try("\\\\\\&"); try("\\\\"); try("\\\\\\\\"); try("\\q"); print "\q\/\x41\101\.\303\251" }

BEGIN { s = "abc"; print gsub(/b*/, "-", s), s; s = "aaa"; print gsub(/^a/, "b", s), s; s = "ab"; print gsub(//, "-", s), s; print sub(/a/, "b", "a"), gsub(/$/, "!", s), s }

/^+/ { print 1, $0 } /^*/ { print 2 } /+/ { print 3 } /(+)/ { print 4 } /a{/ { print 5 } /^-{,2} / { print 6 } /a)/ { print 7 } /^[]r-]/ { print 8 } /[/]/

BEGIN { print match("abcd", /a|ab|abc/), RLENGTH, match("xéab", /(a|b)+/), RSTART, RLENGTH, match("a", /b/), RLENGTH, match("a b", /\<b\>/), match("a.b", "\\."), match("a1", /[[:digit:]]/), match("a\tb", /\s/) }

BEGIN { print 1 -1, 1 " " -1, -2^2, 2^-1, 2^3^2, 2**3, !1 + 1, 1 !1, 5 % -3, -5.5 % 2, 1 - -1, !"", !"0", -"3x", 2 * 3 4 }

BEGIN { x = 1; print x++ + ++x; i = 1; a[i++] = i++; for (k in a) print k, a[k]; x = 1; x += x++; print x; y = 1; print y y++ y; print 1 && z = 3; print z; x ^= 2; x **= 2; x %= 7; x /= 2; print x }

BEGIN { a[1, 2]; print (1, 2) in a, (2, 1) in a; print(1)(2); print (1, 2); print 1 == 1 ? "a" : "b"; print (1 > 2); for (k in a) print split(k, p, SUBSEP), p[2] }

{ $14 = "x"; print; print NF; NF = 2; print; print ($3 == 0), ($3 == ""); $4 = 1; print ($3 == 0), ($3 == "") } END { print $0, NF }

{ OFS = "-"; $1 = $1; OFS = ":"; print; $0 = "a b"; print NF, $2; $2++; --$1; print; i = 1; print $i++, i, $++i, -$1, $NF-1 }

BEGIN { CONVFMT = "%.2g"; x = 1.234; a[x]; for (k in a) print k; print x ""; OFMT = "%.1f"; print x, 3; printf "%s\n", x; CONVFMT = "%d"; print x "" }

BEGIN { print length(), length, close("x"), (getline y < "missing"); printf "%.17g %.17g %.17g\n", 1.1^50, 1.1^-7, 2^0.5; print int(-2.7), sqrt(2), exp(1), log(10), sin(1), cos(1), atan2(1, -1) }

function fill(a) { a[1] = 1; a[2] } function pass(b) { fill(b) } function size(x) { return length(x) }
function own(n, a) { pass(a); a[n + 2]; return n ? own(n - 1) length(a) : "" }
BEGIN { pass(z); print length(z), size(z), size("abc"), size(u), own(3); delete z[1]; print length(z); delete z; print length(z) }

function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
function first(a, k) { for (k in a) return k }
function nothing(x) { x = 5; return }
BEGIN { a[4]; a[9]; for (k in a) print fib(15), first(a), k; y = 1; print nothing(y) "|" y }

BEGIN { a[5]; a[3]; a[100]; a[0]; a["17"]; a[1000000]; for (k in a) print k, (k < 10); split("a b c d e f g h i j k l", b); for (k in b) { printf "%s ", k; delete b[k + 1] } }

BEGIN { print split("abc", q, ""), split("a.b", q, "."), split("a.b", q, /./), split(" a b", q, / /), split(" a  b ", q), split("abc", q, /x*/), split("", q), split("a::b:", q, ":"), split("a1b22c", q, "[0-9]+"), q[3] }

BEGIN { RS = "" } { print NR, NF, $NF }

BEGIN { RS = ""; FS = ":" } { print NR, NF, $1 }

BEGIN { RS = "[ \n]+" } { n++ } END { print n, $0 }

BEGIN { RS = "é"; ORS = "|" } { print length }

BEGIN { FS = "\t" } { print NF, $2 }

NR == 2 { FS = "[.:]" } { print $1 }

$1 == "-", $1 == "r" { print NR } NR == 2, NR == 2
!NF; NF > 11 && $1 != "+"

{ print ($1 < 9), ($2 == 1000), ($1 == "10"), ($2 < "5"), ($3 ? "y" : "n"), ($0 < 9), (u == 0), (u == "") }

NR == 1 { getline; print NR, $1; getline line; print NR, line, NF; getline $2; print; getline a[1]; print a[1] } END { print getline, NR }

BEGIN { while ((getline line) > 0) n++; print n, NR, NF, FILENAME }

BEGIN { f = "out" 1; print "a b" > f; printf "%s\n", "c" > f; close(f); print "d" >> f; print fflush(f), close(f); while (getline < f > 0) print NF, $1, NR; close(f); getline x < f; print x; print "e" > "/dev/stdout"; print "f" > "/dev/null" }

{ print $2 > "part" (NF > 3) } END { close("part0"); while ((getline x < "part0") > 0) print x }

BEGIN { print "1\n2\n3" > "f"; close("f"); ARGV[1] = "x=5"; ARGV[2] = "f"; ARGV[3] = ""; ARGV[4] = "x=a\\tb"; ARGV[5] = "f"; ARGC = 6 } FNR == 2 { nextfile } { print FILENAME, NR, FNR, x }

function skip() { next } NR % 2 { skip() } NR == 6 { exit 3 } { print NR } END { print "end"; exit } END { print "never" }

BEGIN { exit 259 } { print } END { print NR }

BEGIN {
    for (i = 0; i < 5; i++) { if (i == 1) continue; else if (i == 3) break
        else printf "%d ", i }
    do { if (++j == 2) continue; printf "%d ", j } while (j < 4)
    while (1) if (j++ > 6) break
    for (;;) { for (k = 0; ; k++) if (k) break; break }
    if (j) print "a"; else print "b"
    if (!j)
        print "c"   # a comment
    else
        print "d", \
            "e",
            j &&
            k
    for (i = 0; i < 3; i++) ;
    do i++; while (i < 9); print i
}

{ print toupper($0), tolower("ÀB"), length($1) / 2, length / 2; sub(/[0-9]+/, "<&>"); if (NF > 6) gsub(/-/, "", $7); print; print NF }

BEGIN { srand(7); x = rand(); print srand(7), (x == rand()), (x != rand()), (x >= 0 && x < 1) }

BEGIN { re = "^[+r] " } $0 ~ re { a++ } $5 !~ "^(tcp|ack)$" { b++ } { c += /cbr/ } END { print a, b, c }

BEGIN { $0 = "10"; print ($0 < 9), ($1 < 9); $1 = "10"; print ($1 < 9), ($0 < 9); $1 = 0.1 + 0.2; print; print ($1 == 0.3) }
