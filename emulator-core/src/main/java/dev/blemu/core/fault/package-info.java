/** Injected faults: what can be asked for, when each is in force, and what it does to the circuit or the bus. */
package dev.blemu.core.fault;
