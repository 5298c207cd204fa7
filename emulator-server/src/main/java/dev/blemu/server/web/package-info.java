/** The dashboard's front end: the page's files over HTTP, and the bridge's JSON-RPC over a WebSocket. */
package dev.blemu.server.web;
