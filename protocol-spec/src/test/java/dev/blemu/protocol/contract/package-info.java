/** Reads SPEC.md, the schemas and the golden vectors, for the tests of the codecs and of the server. */
package dev.blemu.protocol.contract;
