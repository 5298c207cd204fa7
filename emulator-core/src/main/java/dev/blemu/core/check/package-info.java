/** The design check: each chip's design procedure, carried out over a board's supplies, corners and tolerances. */
package dev.blemu.core.check;
