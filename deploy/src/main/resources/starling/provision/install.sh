#!/bin/sh
# First boot, part two: installs Java, the package and the configuration. It is tried again every
# minute, and at every boot, until it succeeds.
set -eu
setup=/var/lib/starling-setup
# shellcheck source=steps.sh
. $setup/steps.sh

# Wraps the card's Java in a package, so that apt knows that Starling has what it depends on.
install_java() {
  tree=$setup/java
  home=$tree/usr/lib/starling-java
  rm -rf $tree
  mkdir -p $tree/DEBIAN $home
  tar -xzf $setup/java.tar.gz -C $home --strip-components=1 --no-same-owner || return 1
  $home/bin/java -version || return 1
  cat >$tree/DEBIAN/control <<END
Package: starling-java
Version: 1
Architecture: $(dpkg --print-architecture)
Maintainer: Starling maintainers <root@localhost>
Provides: java17-runtime-headless
Description: the Java runtime that came on the card, for Starling
END
  dpkg-deb -Znone --root-owner-group --build $tree $setup/java.deb && dpkg -i $setup/java.deb
}

if booted && [ -e $setup/wifi.nmconnection ] && command -v nmcli >/dev/null; then
  nmcli radio wifi on || true
fi
# Finishes what a power cut may have interrupted. What that cannot mend is installed again below.
dpkg --configure --pending || true
if [ -e $setup/java.tar.gz ] && ! install_java; then
  echo "the card's Java could not be installed; trying Debian's" >&2
fi
install_package $setup/starling.deb
install_configuration $setup/etc
systemctl --quiet enable starling.service
! booted || systemctl --no-block restart starling.service
sync

rm $setup/complete
systemctl --quiet disable starling-setup.service
rm -rf /etc/systemd/system/starling-setup.service $setup
echo "Starling is installed"
