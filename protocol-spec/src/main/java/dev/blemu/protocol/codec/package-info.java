/** The two encodings of the messages, JSON-RPC lines and binary frames. Only this package knows a member by its key. */
package dev.blemu.protocol.codec;
