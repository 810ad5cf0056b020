#!/usr/bin/env bash
# A real MQTT broker, openssl to make its certificate, and Prometheus's checker of metrics.
set -euo pipefail
PATH=$PATH:/usr/sbin
sudo=; [ "$(id -u)" = 0 ] || sudo=sudo
if ! { command -v mosquitto && command -v openssl; } >/dev/null; then
  $sudo apt-get -qq update
  $sudo apt-get -qq install -y --no-install-recommends mosquitto openssl
fi
! command -v promtool >/dev/null || exit 0

# Only the one program is taken from the package, which would also start a server.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
$sudo apt-get -qq update
(cd "$work" && apt-get -qq download prometheus && dpkg -x prometheus_*.deb root)
$sudo install "$work/root/usr/bin/promtool" /usr/local/bin/promtool
