/** Programs that .ci/checks runs to try to break blemu: Jazzer's targets, and the soak. */
package dev.blemu.cli.stress;
