/** A JUnit 5 extension that gives each test its own bench. Start from {@link dev.blemu.junit.WithBench}. */
package dev.blemu.junit;
