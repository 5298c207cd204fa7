/** What each request does, whatever front end it came through. Each family of requests has one handler. */
package dev.blemu.server.request;
