#!/usr/bin/env bash
# The part of run-guest that fills the guest's file system, $root, for the kernel unpacked in $kernel.
# shellcheck disable=SC2154 # run-guest sets the variables.

# add_file FILE PATH: copies a file, and the shared libraries that it needs.
add_file() {
  local library
  mkdir -p "$root${2%/*}"
  cp -RL -- "$1" "$root$2"
  while read -r library; do
    [[ -e $root$library ]] || install -D -- "$library" "$root$library"
  done < <(ldd -- "$1" 2>/dev/null | grep -o '/[^ ]*' | grep -v ':$')
}

# add_stock_module NAME: copies one of the kernel's own modules, and those that it needs.
add_stock_module() {
  local needs verb file
  needs=$(modprobe -C /dev/null -d "$kernel" -S "$release" --show-depends "$1" 2>/dev/null) || return
  while read -r verb file _; do
    [[ $verb != insmod ]] || install -D -m 644 -- "$file" "$root/lib/modules/${file##*/lib/modules/}"
  done <<<"$needs"
}

add_built_module() {
  local name need
  name=$(basename -- "$1" .ko)
  [[ $(modinfo -F vermagic "$1" 2>/dev/null) == "$release "* ]] ||
    fail "$1 was not built for Linux $release; give --module its source folder"
  install -D -m 644 -- "$1" "$root/lib/modules/$release/updates/$name.ko"
  # A module that the kernel does not have is another of the user's, or else loading fails and names what is missing.
  for need in $(modinfo -F depends "$1" | tr , ' '); do add_stock_module "$need" || true; done
  echo "$name" >>"$root/etc/modules"
}

# add_module SOURCE-FOLDER or FILE.ko. A folder is built in a copy, so nothing is left in it.
add_module() {
  local build built
  if [[ ! -d $1 ]]; then
    add_built_module "$(realpath -- "$1")"
    return
  fi
  build=$(mktemp -d "$work/module.XXXXXX")
  cp -RL -- "$1/." "$build"
  make -s -j"$(nproc)" -C "$kernel/usr/src/linux-headers-$release" M="$build" CONFIG_DEBUG_INFO_BTF_MODULES= modules >&2 ||
    fail "the module in $1 does not build"
  [[ -s $build/modules.order ]] || fail "the Makefile or Kbuild in $1 has no obj-m"
  while read -r built; do add_built_module "${built%.*}.ko"; done <"$build/modules.order"
}

make_initramfs() {
  local each
  mkdir -p "$root"/{bin,dev,etc,proc,run,sys,tmp,var/run,work,usr/share/misc}
  touch "$root"/etc/{modules,devices}
  add_file "$(command -v busybox)" /bin/busybox
  ln -s busybox "$root/bin/sh"
  for each in "$(command -v usbip)" "$(command -v socat)" "$here"/guest/*; do
    add_file "$each" "/usr/local/bin/${each##*/}"
  done
  mv "$root/usr/local/bin/init" "$root/init"
  # usbip complains without a list of names, and the whole list takes it seconds to read under emulation.
  printf '0403  FTDI\n\tc631  i2c-tiny-usb interface\n' >"$root/usr/share/misc/usb.ids"

  for each in virtio_pci virtio_console vhci-hcd i2c-tiny-usb i2c-dev; do
    add_stock_module "$each" || fail "Linux $release has no module $each"
  done
  for each in "${modules[@]}"; do add_module "$each"; done
  cp "$kernel/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} "$root/lib/modules/$release"
  depmod -b "$root" "$release"

  for each in "${devices[@]}"; do echo "${each/@/ }" >>"$root/etc/devices"; done
  for each in "${files[@]}"; do add_file "$each" "/work/$(basename -- "$each")"; done
  for each in "${command[@]}"; do printf "'%s' " "${each//\'/\'\\\'\'}"; done >"$root/etc/command"
  (cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"
}
