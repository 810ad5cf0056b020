#!/bin/sh
# Writes the installed Starling to the file $1, as a package again.
set -eu
umask 022
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
chmod 755 "$tree"
mkdir "$tree/DEBIAN"
dpkg-query --listfiles starling | while read -r path; do
  if [ "$path" = /. ] || [ "${path#/}" = "$path" ]; then
    continue
  elif [ -d "$path" ]; then
    mkdir -p "$tree$path"
  elif [ -e "$path" ]; then
    cp -p "$path" "$tree$path"
  fi
done
dpkg-query --status starling | sed '/^Status:/d; /^Config-Version:/d' >"$tree/DEBIAN/control"
for name in $(dpkg-query --control-list starling); do
  dpkg-query --control-show starling "$name" >"$tree/DEBIAN/$name"
  [ "$name" = md5sums ] || chmod 755 "$tree/DEBIAN/$name"
done
dpkg-deb -Zgzip -z1 --root-owner-group --build "$tree" "$1" >/dev/null
