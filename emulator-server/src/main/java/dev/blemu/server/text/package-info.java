/** Events, registers and faults as text for people. The command and the clients show this same text. */
package dev.blemu.server.text;
