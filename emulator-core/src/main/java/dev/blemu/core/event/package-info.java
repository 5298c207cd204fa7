/** What a bench reports as it runs: transfers, changes of state, faults, pins and driver warnings. */
package dev.blemu.core.event;
