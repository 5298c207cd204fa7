package dev.blemu.cli.exec;

/** How a program's calls are reached. */
public enum Intercept {
    /** By system call, or by preloading where the machine refuses that. */
    AUTO,
    SYSCALL,
    PRELOAD
}
