/** Watches a condition on a bench without sampling: at every event, and at every threshold crossing between two events. */
package dev.blemu.core.monitor;
