/** Boards: the circuit that a bench emulates, read from YAML or JSON and checked with the place of each mistake. */
package dev.blemu.core.board;
