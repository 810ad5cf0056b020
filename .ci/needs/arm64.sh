#!/usr/bin/env bash
# An arm64 Java under qemu, and a cross compiler, so that tests can load Pi4J's native library.
# The Java is only unpacked: the system's own architectures and packages stay as they are.
set -euo pipefail
home=${STARLING_ARM64:-$HOME/.cache/starling/arm64}
sudo=; [ "$(id -u)" = 0 ] || sudo=sudo

if ! command -v qemu-aarch64-static >/dev/null || ! command -v aarch64-linux-gnu-gcc >/dev/null; then
  $sudo apt-get -qq update
  $sudo apt-get -qq install -y --no-install-recommends \
    qemu-user-static gcc-aarch64-linux-gnu libc6-dev-arm64-cross
fi
[ ! -d "$home/root" ] || exit 0

work=$home/unpacking
rm -rf "$work"
mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/root"
: >"$work/status"
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
  -o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work/cache")
"${apt[@]}" update
"${apt[@]}" install -y --download-only --no-install-recommends openjdk-17-jre-headless
for package in "$work"/cache/archives/*.deb; do
  dpkg -x "$package" "$work/root"
done
# Debian's Java links to its settings in /etc, which must not lead out to this machine's own.
find "$work/root" -type l -lname '/*' | while read -r link; do
  ln -sfnr "$work/root$(readlink "$link")" "$link"
done
mv "$work/root" "$home/root"
rm -rf "$work"
