# shellcheck shell=sh
# The steps that first boot and an update share.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive STARLING_NO_START=1
umask 022

booted() { [ -d /run/systemd/system ]; }

# Keeps the machine on Wi-Fi, with Imager's profile too. The folder $1 has the files. They are not in
# the package, which a first boot may need Wi-Fi to install.
keep_wifi() {
  # A radio that dozes misses its neighbours' frames.
  mkdir -p /etc/NetworkManager/conf.d
  printf '[connection-starling]\nwifi.powersave=2\n' >/etc/NetworkManager/conf.d/starling.conf
  install -D -m 644 "$1/rejoin-wifi.sh" /usr/local/lib/starling/rejoin-wifi.sh
  install -m 644 "$1/starling-wifi.service" "$1/starling-wifi.timer" /etc/systemd/system/
  systemctl --quiet enable starling-wifi.timer
  ! booted || systemctl --no-block start starling-wifi.timer || true
}

# Lets starling-admin, if there is one, read the journal and the node's files, and use the buses.
grant_groups() {
  getent passwd starling-admin >/dev/null || return 0
  for group in adm i2c spi gpio starling; do
    getent group $group >/dev/null || groupadd --system $group
    usermod --append --groups $group starling-admin
  done
}

# Installs the package $1, and turns to the network only if what it depends on is missing.
install_package() {
  set -- -y -o DPkg::Lock::Timeout=120 install --reinstall --allow-downgrades --no-remove \
    --no-install-recommends "$1"
  # With an empty list of sources, apt can use only what is installed.
  apt-get -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts=/dev/null \
    -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= "$@" && return
  # A Pi that has not yet learnt the time would take the lists for ones from the future.
  apt-get -o Acquire::Check-Date=false -o Acquire::Retries=0 update || true
  apt-get "$@"
}

# Makes /etc/starling a copy of the folder $1. Any named file may be a secret, so only the node may
# read those.
install_configuration() {
  next=/etc/starling.new
  rm -rf $next &&
    mkdir -m 700 $next &&
    cp -R "$1/." $next &&
    chown -R root:starling $next &&
    find $next -type f -exec chmod 640 {} + &&
    chmod 644 $next/network.toml $next/arguments &&
    find $next -type d -exec chmod 755 {} + &&
    find $next -type f -path "$next/plugins/*" -exec chmod 644 {} + &&
    mark_programs $next &&
    replace_configuration $next
}

# A card's FAT keeps no permissions, so a script or binary is known by how it starts.
mark_programs() {
  find "$1" -type f | while read -r file; do
    case $(od -An -N4 -tx1 "$file") in ' 23 21'* | ' 7f 45 4c 46') chmod 750 "$file" ;; esac
  done
}

# The service's devices go with the configuration. One from before they did has none.
replace_configuration() {
  drop_in=/etc/systemd/system/starling.service.d/50-network-file.conf
  sync
  rm -rf /etc/starling $drop_in && mv "$1" /etc/starling || return
  [ ! -e /etc/starling/service.conf ] || install -D -m 644 /etc/starling/service.conf $drop_in || return
  ! booted || systemctl daemon-reload
}
