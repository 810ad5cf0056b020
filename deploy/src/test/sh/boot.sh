#!/bin/sh
# Boots systemd on an overlay, in namespaces and a control group of its own, with no network but
# loopback. It ends when its standard input does, and leaves only the folder WORK.
#   boot.sh LOWER[:LOWER] WORK BOOT-FOLDER [ARGUMENT OF SYSTEMD...]
set -eu
PATH=/usr/sbin:/usr/bin:/sbin:/bin

if [ $$ != 1 ]; then
  hierarchy=$(findmnt --noheadings --types cgroup2 --output TARGET | head -n 1)
  group=$(mktemp -d "$hierarchy$(sed -n 's/^0:://p' /proc/self/cgroup)/starling-test.XXXXXX")
  chmod 755 "$group"
  # shellcheck disable=SC2016 # The inner shell expands these.
  sh -c 'echo $$ >"$0/cgroup.procs" && exec "$@"' "$group" \
    unshare --mount --pid --net --uts --ipc --cgroup --fork --kill-child sh "$0" "$@" </dev/null &
  machine=$!
  timeout 900 cat >/dev/null || true
  kill -KILL $machine 2>/dev/null || true
  for _ in $(seq 100); do
    ! find "$group" -depth -type d -exec rmdir {} + 2>/dev/null || exit 0
    sleep 0.1
  done
  exit 1
fi

lower=$1 work=$2 boot=$3
shift 3
mkdir -p "$work/upper" "$work/work" "$work/root"
chmod 755 "$work/upper"
# A volatile overlay ignores sync, and refuses to be mounted again until this mark is gone.
rm -rf "$work/work/work"
mount -t overlay -o "lowerdir=$lower,upperdir=$work/upper,workdir=$work/work,volatile" none "$work/root"
cd "$work/root"
mkdir -p boot/firmware
mount --bind "$boot" boot/firmware

mount -t proc proc proc
mount --bind -o ro proc/sys proc/sys
mount -t sysfs -o ro sysfs sys
mount -t cgroup2 cgroup2 sys/fs/cgroup
mount -t tmpfs -o mode=755 tmpfs run
mount -t tmpfs -o mode=755 tmpfs dev
cp -a /dev/null /dev/zero /dev/full /dev/random /dev/urandom /dev/tty dev/
mkdir dev/pts dev/shm
mount -t devpts -o newinstance,ptmxmode=666 devpts dev/pts
ln -s pts/ptmx dev/ptmx
ip link set lo up

pivot_root . mnt
umount --lazy /mnt
exec env -i container=starling-test setpriv \
  --bounding-set=-sys_module,-sys_time,-sys_rawio,-mknod,-syslog,-audit_control,-audit_read \
  /lib/systemd/systemd "$@"
