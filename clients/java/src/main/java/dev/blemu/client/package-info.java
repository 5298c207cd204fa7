/** A small blocking client for a blemu server. Start at {@link dev.blemu.client.Blemu}. */
package dev.blemu.client;
