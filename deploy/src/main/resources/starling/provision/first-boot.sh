#!/bin/sh
# First boot, part one, which needs no network: it takes this folder off the boot partition, where
# any computer can read it, sets up the machine, and leaves the installation to starling-setup.service.
# If the power fails, it runs again at the next boot.
set -eu
card=$(cd "$(dirname "$0")" && pwd)
setup=/var/lib/starling-setup
umask 022

set_host_name() {
  name=$(cat $setup/hostname)
  echo "$name" >/etc/hostname
  touch /etc/hosts
  sed -i '/^127\.0\.1\.1[[:space:]]/d' /etc/hosts
  printf '127.0.1.1\t%s\n' "$name" >>/etc/hosts
  ! booted || hostname "$name" || true
}

set_wifi() {
  keep_wifi $setup
  if [ -e $setup/wifi.nmconnection ]; then
    install -D -m 600 $setup/wifi.nmconnection /etc/NetworkManager/system-connections/starling.nmconnection
    # Raspberry Pi OS keeps Wi-Fi off until it is told the country, which cmdline.txt now does.
    ! booted || ! command -v rfkill >/dev/null || rfkill unblock wifi || true
    for saved in /var/lib/systemd/rfkill/*:wlan; do
      [ ! -e "$saved" ] || echo 0 >"$saved"
    done
    saved=/var/lib/NetworkManager/NetworkManager.state
    [ ! -e $saved ] || sed -i 's/^WirelessEnabled=.*/WirelessEnabled=true/' $saved
  fi
  ! booted || systemctl --no-block try-restart NetworkManager.service 2>/dev/null || true
}

add_administrator() {
  user=starling-admin
  # The password field matches no password, yet does not lock the account against keys.
  getent passwd $user >/dev/null || useradd --create-home --shell /bin/bash --password '*' $user
  install -d -m 700 -o $user -g $user /home/$user/.ssh
  install -m 600 -o $user -g $user $setup/authorized_keys /home/$user/.ssh/authorized_keys
  mkdir -p /etc/sudoers.d
  (umask 337 && echo "$user ALL=(ALL) NOPASSWD: ALL" >/etc/sudoers.d/$user)
  systemctl --quiet enable ssh.service || true
  ! booted || systemctl --no-block start ssh.service || true
  grant_groups
  dismiss_user_dialog
}

# A stock image waits at the console for a user name, and boot never finishes. The same service
# applies a userconf file, for which it is left.
dismiss_user_dialog() {
  [ ! -e "$card/../userconf" ] && [ ! -e "$card/../userconf.txt" ] || return 0
  systemctl --quiet is-enabled userconfig.service 2>/dev/null || return 0
  systemctl --quiet disable userconfig.service
  systemctl --quiet enable getty@tty1.service || true
  rm -f /etc/ssh/sshd_config.d/rename_user.conf
  ! booted || systemctl --no-block stop userconfig.service || true
}

# The mark is the first thing to go, so a folder that has it is whole.
if [ -e "$card/complete" ]; then
  rm -rf $setup
  mkdir -m 700 $setup
  cp -R "$card/." $setup
  # shellcheck source=steps.sh
  . $setup/steps.sh
  set_host_name
  set_wifi
  [ ! -e $setup/authorized_keys ] || add_administrator
  install -m 644 $setup/starling-setup.service /etc/systemd/system/
  systemctl --quiet enable starling-setup.service
  sync
  rm "$card/complete"
fi

# Deleting from FAT would leave the bytes in place.
find "$card" -type f ! -name '*.sh' ! -name '*.deb' ! -name java.tar.gz -exec shred --iterations=1 {} +
rm -rf "$card"
sync

if [ ! -e $setup/complete ]; then
  exit 0
elif [ ! -d /run/systemd/system ]; then
  exec sh $setup/install.sh
elif [ "${1:-}" != --before-reboot ]; then
  systemctl --no-block start starling-setup.service
fi
