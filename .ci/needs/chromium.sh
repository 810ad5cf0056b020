#!/usr/bin/env bash
# A browser and a font, so that tests can lay out the HTML pages.
set -euo pipefail
! command -v chromium >/dev/null || exit 0
sudo=; [ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get -qq update
$sudo apt-get -qq install -y --no-install-recommends chromium fonts-dejavu-core
