#!/bin/sh
# Usage: saltelli.sh X1 X2
set -eu

LC_ALL=C awk -v a="$1" -v b="$2" 'BEGIN { printf "y = %.15g\n", (b + 0.5) ^ 4 / (a + 0.5) ^ 2 }'
