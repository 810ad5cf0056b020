#!/bin/sh
# Updates this machine from the folder that this script is in, and puts back what was there if the
# node does not come up and stay up for $1 seconds, or has lost a sensor or neighbour by then. The
# last line printed is the outcome. It carries on if the connection is lost.
set -u
trap '' HUP PIPE
here=$(cd "$(dirname "$0")" && pwd)
settle=$1
previous=/var/lib/starling-previous
log=/var/log/starling-update.log
# shellcheck source=steps.sh
. "$here/steps.sh"
# shellcheck source=health.sh
. "$here/health.sh"

finish() {
  rm -rf "$here"
  echo "starling-outcome: $1" >&3
  exit 0
}

say() { echo "$*" >&3; }

node_of() { sed -n 's/^--node=\([0-9]*\).*/\1/p' "$1/arguments" 2>/dev/null | tail -n 1; }

unit() { systemctl show --value --property "$1" starling.service; }

# Starts the node, and sees that the same process is still running after $1 seconds.
comes_up() {
  timeout 150 systemctl restart starling.service || return 1
  started=$(unit InvocationID)
  left=$1
  while [ "$(unit ActiveState)" = active ] && [ "$(unit InvocationID)" = "$started" ]; do
    [ "$left" -gt 0 ] || return 0
    left=$((left - 1))
    sleep 1
  done
  return 1
}

# After an update that a power cut ended, the older copy is the one that is known to work.
keep_previous() {
  [ ! -e $previous/unsettled ] || return 0
  rm -rf $previous &&
    mkdir -m 700 $previous &&
    cp -a /etc/starling $previous/etc &&
    sh "$here/repack.sh" $previous/starling.deb &&
    sync &&
    touch $previous/unsettled
}

roll_back() {
  systemctl stop starling.service
  rm -rf /etc/starling.new
  dpkg -i $previous/starling.deb &&
    cp -a $previous/etc /etc/starling.new &&
    replace_configuration /etc/starling.new &&
    rm $previous/unsettled &&
    comes_up 0
}

exec 3>&1 9>/run/starling-update.lock
flock -n 9 || { say "another update is running there"; finish untouched; }
exec >$log 2>&1 </dev/null

was=$(node_of /etc/starling)
if [ -n "$was" ] && [ "$was" != "$(node_of "$here/etc")" ]; then
  say "that machine is node $was; if it is to change, delete its /etc/starling/arguments first"
  finish untouched
fi

fresh=true
if [ -e $previous/unsettled ] || { [ -e /usr/bin/starling ] && [ -d /etc/starling ]; }; then
  fresh=false
  keep_previous || { say "what is installed could not be saved:"; tail -n 5 $log >&3; finish untouched; }
fi

ask_node "$here/before"
journal=$(journalctl --quiet --lines 0 --show-cursor | sed -n 's/^-- cursor: //p')
if ! install_package "$here/starling.deb" || ! install_configuration "$here/etc"; then
  tail -n 8 $log >&3
elif systemctl --quiet enable starling.service && comes_up "$settle"; then
  if no_worse "$here/before" "$here/after" "$settle" >&3; then
    rm -f $previous/unsettled
    keep_wifi "$here"
    grant_groups
    finish updated
  fi
  if roll_back; then
    finish worse
  fi
  finish down
else
  journalctl --quiet --unit starling.service --output cat ${journal:+--after-cursor "$journal"} |
    tail -n 12 >&3
fi

if ! $fresh && roll_back; then
  finish rolled-back
fi
finish down
