/** Files that are written while a bench runs, and that stay whole however the run ends. */
package dev.blemu.server.file;
