#!/bin/sh
# Asks for five runs at a time, makes them, and tells their results. Usage: loop.sh [SONDE...]
set -eu
here=$(dirname -- "$0")
[ $# -gt 0 ] || set -- "$here/../../sonde"

"$@" run "$here/study.conf" --no-serve
while :; do
  "$@" ask spring.sonde --count 5 > next.csv
  [ "$(wc -l < next.csv)" -gt 1 ] || break # Only the header: the budget is spent.
  # A helical spring of 25 mm diameter: G d^4 / (8 D^3 n).
  LC_ALL=C awk -F, 'NR == 1 { print "run,stiffness"; next }
    { printf "%d,%.12g\n", $1, 1000 * $4 * $2^4 / (8 * 25^3 * $3) }' next.csv > results.csv
  "$@" tell spring.sonde results.csv
done
