#!/usr/bin/env bash
# A clean Debian root with systemd and no Java, for the tests of the package and of first boot, and
# the tools that check a card. Tests work on overlays, so the root stays as debootstrap made it.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
home=${STARLING_CLEAN_ROOT:-$HOME/.cache/starling/clean-root}
suite=${STARLING_SUITE:-bookworm}
[ "$(id -u)" = 0 ] || { echo "$0 must run as root" >&2; exit 1; }

for tool in debootstrap mcopy fsck.fat sfdisk e2fsck ssh ip shellcheck; do
  command -v "$tool" >/dev/null && continue
  apt-get -qq update
  apt-get -qq install -y --no-install-recommends debootstrap mtools dosfstools fdisk e2fsprogs \
    openssh-client iproute2 shellcheck
done

# Named after this script, so that a change to it makes a new root.
mark=$home/$suite-$(sha256sum <"$0" | cut -c1-16)
[ ! -e "$mark" ] || exit 0
rm -rf --one-file-system "$home"
mkdir -p "$home"/{work,merged}

apt-get -qq update
# shellcheck disable=SC2016 # These are apt's fields.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
[ -n "$mirror" ] || { echo "apt is not set up with a Debian mirror" >&2; exit 1; }
mkdir -p "$home/root/etc/dpkg/dpkg.cfg.d"
echo force-unsafe-io >"$home/root/etc/dpkg/dpkg.cfg.d/no-sync"
debootstrap --variant=minbase --include=systemd,systemd-sysv "$suite" "$home/root" "$mirror" >"$home/log"

# The rest runs with mounts of its own. Two layers go over the root: `java`, and `pi` with those
# parts of Raspberry Pi OS that provisioning relies on. For `pi`, Java waits in apt's cache.
export home
unshare --mount bash -euo pipefail >>"$home/log" 2>&1 <<'END' || { tail "$home/log" >&2; exit 1; }
in_root() { DEBIAN_FRONTEND=noninteractive chroot "$@" </dev/null; }
root=$home/root
cp /etc/resolv.conf /etc/hosts "$root/etc/"
apt-config dump Acquire | grep -i 'proxy\|check-' >"$root/etc/apt/apt.conf.d/host" || true
in_root "$root" apt-get clean
in_root "$root" apt-get -q update
in_root "$root" apt-get -q install -y --download-only --no-install-recommends default-jre-headless

layer() {
  mkdir "$home/$1"
  mount -t overlay -o "lowerdir=$root,upperdir=$home/$1,workdir=$home/work" none "$home/merged"
  mount -t proc proc "$home/merged/proc"
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$home/merged/usr/sbin/policy-rc.d"
  in_root "$home/merged" apt-get -q install -y --no-install-recommends \
    -o APT::Keep-Downloaded-Packages=false "${@:2}"
  rm "$home/merged/usr/sbin/policy-rc.d"
  umount --recursive "$home/merged"
}
layer java default-jre-headless
layer pi cloud-init network-manager openssh-server sudo dbus hostname

# cloud-init is off until a test turns it on, and then looks nowhere but on the boot partition.
touch "$home/pi/etc/cloud/cloud-init.disabled"
printf 'datasource_list: [ NoCloud ]\ndatasource:\n  NoCloud:\n    seedfrom: file:///boot/firmware/\n' \
  >"$home/pi/etc/cloud/cloud.cfg.d/99_boot-partition.cfg"

# From here on the root knows no other host.
rm "$root/etc/apt/apt.conf.d/host"
: >"$root/etc/resolv.conf"
printf '127.0.0.1\tlocalhost\n127.0.1.1\traspberrypi\n' >"$root/etc/hosts"
echo raspberrypi >"$root/etc/hostname"
END

# A Java runtime in an archive, such as a user would bring for a card with no internet.
jlink --no-header-files --no-man-pages --output "$home/jre" --add-modules \
  java.base,java.logging,java.management,java.naming,java.sql,jdk.httpserver,jdk.crypto.ec,jdk.unsupported
tar -C "$home" --remove-files -czf "$home/java.tar.gz" jre
touch "$mark"
