#!/bin/sh
# Gets Wi-Fi back. After one failed WPA handshake, as when the router restarts, NetworkManager takes
# the password for wrong and leaves that profile alone until somebody asks for it. This asks.
set -u
export LC_ALL=C
command -v nmcli >/dev/null || exit 0

devices=$(nmcli --get-values TYPE,STATE device status) || exit 0
case $devices in *wifi:connect*) exit 0 ;; *wifi:disconnected*) ;; *) exit 0 ;; esac

profiles=$(nmcli --get-values TYPE,AUTOCONNECT,AUTOCONNECT-PRIORITY,UUID connection show |
  sed -n 's/^802-11-wireless:yes://p' | sort -t : -k 1,1nr | cut -d : -f 2)
for uuid in $profiles; do
  ! nmcli --wait 60 connection up uuid "$uuid" || break
done
