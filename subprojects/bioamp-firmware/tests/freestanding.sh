#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: freestanding.sh NM LIBRARY
# Fails if the device logic has a variable, or needs or exports a symbol not named fw_*.
set -eu

symbols=$("$1" -P "$2")
echo "$symbols" | awk '
	$2 ~ /^[bBcCdD]$/ { print "global variable: " $1; bad = 1 }
	$2 ~ /^[A-Z]$/ && $1 !~ /^fw_/ { print "foreign symbol: " $1; bad = 1 }
	$2 == "T" { functions++ }
	END { exit bad || !functions }'
