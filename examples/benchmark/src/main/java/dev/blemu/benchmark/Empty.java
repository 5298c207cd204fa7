package dev.blemu.benchmark;

/** The empty Java program that start-up times are held against. */
public final class Empty {
    private Empty() {}

    public static void main(String[] args) {}
}
