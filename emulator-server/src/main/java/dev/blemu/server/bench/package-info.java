/** The benches of a server, and what each request does to them, whatever front end it came through. */
package dev.blemu.server.bench;
