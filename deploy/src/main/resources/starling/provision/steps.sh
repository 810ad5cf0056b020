# shellcheck shell=sh
# The steps that first boot and an update share.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive STARLING_NO_START=1
umask 022

booted() { [ -d /run/systemd/system ]; }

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
    replace_configuration $next
}

replace_configuration() {
  sync
  rm -rf /etc/starling && mv "$1" /etc/starling
}
