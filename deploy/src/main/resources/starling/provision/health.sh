# shellcheck shell=sh
# Compares a node's health before and after an update. It reads the lines of `starling status`,
# which every release prints alike.

# Saves what the service's node says as $1.txt and $1.json; both are empty if it does not answer.
ask_node() {
  starling status --state /var/lib/starling >"$1.txt" 2>/dev/null
  starling status --state /var/lib/starling --json >"$1.json" 2>/dev/null
  return 0
}

# The sensors and neighbours whose state matches $2, one a line.
parts() {
  sed -En -e "s/^(sensor [0-9]+) +[^ ]+ ($2)(,.*)?\$/\1/p" \
    -e "s/^neighbour +(node [0-9]+) ($2)([, ].*)?\$/\1/p" "$1.txt"
}

# The sensors that answer, but whose readings are of no use or do not arrive.
distrusted() {
  sed -En 's/^PROBLEM +(sensor [0-9]+ of node [0-9]+) .*\[sensor_[a-z]+ since [^ ]*]$/\1/p' "$1.txt" |
    sort -u
}

# What was fine in $1 and is not in $2. A neighbour is rightly refused until it has the new file too.
losses() {
  parts "$1" ok >"$1.fine"
  parts "$2" 'starting|failed|silent|unheard' | grep -Fx -f "$1.fine"
  # A release without codes cannot say which sensors were outvoted already.
  if grep -q '"problem_details":' "$1.json"; then
    distrusted "$1" >"$1.distrusted"
    distrusted "$2" | grep -Fxv -f "$1.distrusted"
  fi
}

# How many seconds slow chips and slow radios get to come back: 30 periods, within limits.
patience() {
  period=$(sed -En 's/.*"period_seconds":([0-9]+).*/\1/p' "$1.json")
  seconds=$((30 * ${period:-0}))
  echo $((seconds < 40 ? 40 : seconds > 900 ? 900 : seconds))
}

# Prints the node's problems, and fails if it is worse off than in $1. $3 is the time to settle.
no_worse() {
  ask_node "$2"
  lost=
  if [ "$3" -gt 0 ]; then
    deadline=$(($(date +%s) + $(patience "$2") - $3))
    while lost=$(losses "$1" "$2"); [ -n "$lost" ] && [ "$(date +%s)" -lt "$deadline" ]; do
      sleep 2
      ask_node "$2"
    done
  fi
  if [ -s "$2.txt" ]; then
    grep '^PROBLEM ' "$2.txt" || echo "no problems"
  else
    echo "its problems are not known: it serves no status page"
  fi
  [ -z "$lost" ] || echo "$lost" | sed 's/$/ was fine before the update, and is not now/'
  [ -z "$lost" ]
}
