/** The typed connection under the Java client, which the command and the JUnit extension use too. It is no public API. */
package dev.blemu.client.link;
