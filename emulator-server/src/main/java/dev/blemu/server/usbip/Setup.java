package dev.blemu.server.usbip;

/** The setup packet of a control transfer: USB 2.0, table 9-2. */
record Setup(int requestType, int request, int value, int index, int length) {
    boolean isIn() {
        return (requestType & 0x80) != 0;
    }

    boolean isStandard() {
        return (requestType & 0x60) == 0;
    }

    boolean isVendor() {
        return (requestType & 0x60) == 0x40;
    }
}
