#!/usr/bin/env bash
# The tools with which the tests build networks in namespaces, and drop packets in them.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
if ! { command -v ip && command -v nft && command -v unshare && command -v nsenter; } >/dev/null; then
  apt-get update -q
  apt-get install -y -q --no-install-recommends iproute2 nftables util-linux
fi
