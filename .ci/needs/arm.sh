#!/usr/bin/env bash
# Java for 64-bit and 32-bit ARM under qemu, and cross compilers, so that tests can run the native
# paths. Each Java is only unpacked: the system's own architectures and packages stay as they are.
set -euo pipefail
cache=${STARLING_ARM:-$HOME/.cache/starling}
sudo=; [ "$(id -u)" = 0 ] || sudo=sudo

for tool in qemu-arm-static aarch64-linux-gnu-gcc arm-linux-gnueabihf-gcc; do
  command -v "$tool" >/dev/null && continue
  $sudo apt-get -qq update
  $sudo apt-get -qq install -y --no-install-recommends qemu-user-static \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
done

for architecture in arm64 armhf; do
  home=$cache/$architecture
  [ ! -d "$home/root" ] || continue
  work=$home/unpacking
  rm -rf "$work"
  mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/root"
  : >"$work/status"
  apt=(apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture"
    -o Debug::NoLocking=1 -o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status"
    -o "Dir::Cache=$work/cache")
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
done
