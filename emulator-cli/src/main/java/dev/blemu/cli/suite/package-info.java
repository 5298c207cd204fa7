/** Runs many scripts, in parallel and under many settings, and reports on them for people and for CI. */
package dev.blemu.cli.suite;
