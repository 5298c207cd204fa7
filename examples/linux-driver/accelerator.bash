#!/usr/bin/env bash
# The part of run-guest that decides between KVM and emulation (TCG).
# Under nested virtualisation KVM may open and still not run a guest. So a trial guest boots first. It has no bench and
# none of the user's files, so nothing of a failed trial reaches the real run.
# shellcheck disable=SC2154 # run-guest sets the variables.

kvm_device=${BLEMU_KVM_DEVICE:-/dev/kvm}
# The trial fails after this many seconds without console output, or this many in all.
trial_silence=5
trial_limit=20
# After printing one of these, QEMU pauses the guest and keeps running.
kvm_errors='KVM internal error|KVM: entry failed|KVM: unknown exit|kvm run failed'

make_trial_initramfs() {
  local root=$work/trial/root
  add_file "$(command -v busybox)" /bin/busybox
  # The pause shows that timer interrupts arrive.
  printf '%s\n' '#!/bin/busybox sh' '/bin/busybox usleep 20000 && echo reached-user-space' '/bin/busybox poweroff -f' >"$root/init"
  chmod +x "$root/init"
  (cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/trial/initramfs"
}

# watch_trial PID: returns when the trial has a result. It prints nothing for success, and otherwise what went wrong.
watch_trial() {
  local running size seen=0 silent=0 tenths
  for ((tenths = 0; tenths < trial_limit * 10; tenths++)); do
    running=true
    kill -0 "$1" 2>/dev/null || running=false
    ! grep -q reached-user-space "$work/trial/console" || return 0
    ! grep -m 1 -E "$kvm_errors" "$work/trial/errors" || return 0
    if ! $running; then
      grep -m 1 . "$work/trial/errors" || echo "QEMU ended before a trial guest reached user space"
      return
    fi
    size=$(stat -c %s "$work/trial/console")
    silent=$((size > seen ? 0 : silent + 1)) seen=$size
    if ((silent >= trial_silence * 10)); then
      echo "a trial guest made no progress for $trial_silence s"
      return
    fi
    sleep 0.1
  done
  echo "a trial guest did not reach user space in $trial_limit s"
}

# try_kvm: sets kvm_problem, to nothing if KVM works.
try_kvm() {
  local trial
  make_trial_initramfs
  touch "$work"/trial/{console,errors}
  # timeout gives QEMU a process group of its own, and ends it even if run-guest is killed.
  env -C "$work/trial" timeout -k 1 $((trial_limit * 3)) "${qemu[@]}" -machine accel=kvm \
    -append "$kernel_options earlyprintk=ttyS0" </dev/null &>"$work/trial/errors" &
  trial=$!
  kvm_problem=$(watch_trial "$trial")
  # A stalled QEMU may ignore SIGTERM.
  { kill -KILL -- "-$trial" && wait "$trial"; } 2>/dev/null || true
}

# choose_accelerator: turns $accelerator into kvm or tcg, or fails.
choose_accelerator() {
  local kvm_problem
  [[ $accelerator != tcg ]] || return 0
  if [[ ! -w $kvm_device ]]; then
    [[ $accelerator == auto ]] || fail "--accel kvm: $kvm_device is missing or not writable; use --accel tcg"
    accelerator=tcg
    return
  fi
  try_kvm
  if [[ -z $kvm_problem ]]; then
    accelerator=kvm
  elif [[ $accelerator == auto ]]; then
    echo "run-guest: KVM does not work here ($kvm_problem); going on without it, as --accel tcg does" >&2
    accelerator=tcg
  else
    fail "--accel kvm: KVM does not work here ($kvm_problem); use --accel tcg"
  fi
}

# watch_qemu PID: passes on QEMU's messages, and ends it if KVM fails in the real run.
watch_qemu() {
  local line
  while IFS= read -r line || [[ -n $line ]]; do
    printf '%s\n' "$line" >&2
    if [[ $line =~ $kvm_errors ]]; then
      touch "$work/kvm-failed"
      kill "$1" 2>/dev/null || true
    fi
  done
}
