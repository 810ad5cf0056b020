#!/bin/sh
# Passes on the lines of a serial sensor, such as an Arduino that prints "temperature=21.5".
#   serial.sh DEVICE BAUD
# It ends when the cable is pulled, and the node then starts it again.
set -eu
exec <"$1"
stty "$2" raw -echo clocal
# The first line may have been joined part-way.
read -r _
exec cat
