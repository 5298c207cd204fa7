/** What every port shares: a limit on its connections, and on the input that each may leave waiting. */
package dev.blemu.server.net;
