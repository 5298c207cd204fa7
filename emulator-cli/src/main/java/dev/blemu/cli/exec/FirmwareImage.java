package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The memories of an ATmega328P as an Intel HEX or an ELF file fills them. */
final class FirmwareImage {
    private static final int FLASH_BYTES = 32 << 10;
    private static final int EEPROM_BYTES = 1 << 10;
    private static final int LARGEST_FILE = 64 << 20;

    // Where avr-gcc puts the other memories. Fuses and the like come after them.
    private static final long EEPROM_START = 0x810000;
    private static final long FUSES_START = 0x820000;

    private static final int EM_AVR = 83;
    private static final int PT_LOAD = 1;

    /** In an ELF file's flags, the family of cores that the ATmega328P belongs to. */
    private static final int AVR5 = 5;

    /** The note in which avr-libc names the chip: its owner, the sizes of the memories, and a table of one string. */
    private static final Pattern DEVICE_NOTE = Pattern.compile("(?s)AVR\\x00.{32}\\x00(at\\w+)\\x00");

    private final byte[] flash = erased(FLASH_BYTES);
    private final byte[] eeprom = erased(EEPROM_BYTES);
    private boolean hasCode;

    private FirmwareImage() {}

    static FirmwareImage read(Path file) {
        String name = Names.printable(file.normalize().toString());
        FirmwareImage image = new FirmwareImage();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(LARGEST_FILE);
            if (bytes.length >= 4 && bytes[0] == 0x7F && bytes[1] == 'E' && bytes[2] == 'L' && bytes[3] == 'F') {
                image.loadElf(name, bytes);
            } else {
                image.loadHex(
                        name,
                        TextFiles.reader(new ByteArrayInputStream(bytes))
                                .lines()
                                .toList());
            }
        } catch (IOException e) {
            throw new InputException("cannot read " + name + ": " + TextFiles.reason(e));
        }
        if (!image.hasCode) {
            throw new InputException(name + " has no code at address 0, where the chip starts");
        }
        return image;
    }

    static boolean isForAvr(byte[] elf) {
        return elf.length > 19 && elf[18] == EM_AVR && elf[19] == 0;
    }

    byte[] flash() {
        return flash.clone();
    }

    byte[] eeprom() {
        return eeprom.clone();
    }

    private void loadElf(String name, byte[] bytes) {
        if (!isForAvr(bytes)) {
            throw new InputException(name + " is not built for an AVR; leave out --mcu to run a Linux program");
        }
        ByteBuffer elf = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        try {
            Matcher device = DEVICE_NOTE.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
            if ((elf.getInt(0x24) & 0x7F) != AVR5
                    || (device.find() && !device.group(1).matches("atmega(328|168)[pa]*"))) {
                throw new InputException(name + " is built for another AVR; build it with -mmcu=" + AvrRunner.MCU);
            }
            for (int index = 0; index < elf.getShort(0x2C); index++) {
                int header = elf.getInt(0x1C) + index * elf.getShort(0x2A);
                if (elf.getInt(header) == PT_LOAD) {
                    int start =
                            Objects.checkFromIndexSize(elf.getInt(header + 4), elf.getInt(header + 16), bytes.length);
                    store(
                            name,
                            Integer.toUnsignedLong(elf.getInt(header + 12)),
                            Arrays.copyOfRange(bytes, start, start + elf.getInt(header + 16)));
                }
            }
        } catch (IndexOutOfBoundsException e) {
            throw new InputException(name + " is an ELF file that has been cut off or damaged");
        }
    }

    private void loadHex(String name, List<String> lines) {
        long base = 0;
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index).strip();
            if (line.isEmpty()) {
                continue;
            }
            String place = name + ":" + (index + 1);
            ByteBuffer record = ByteBuffer.wrap(record(place, line));
            byte[] data = Arrays.copyOfRange(record.array(), 4, record.capacity() - 1);
            switch (record.get(3)) {
                case 0 -> store(place, base + Short.toUnsignedInt(record.getShort(1)), data);
                case 1 -> {
                    return;
                }
                case 2, 4 ->
                    base = data.length == 2
                            ? Short.toUnsignedLong(record.getShort(4)) << (record.get(3) == 2 ? 4 : 16)
                            : base;
                default -> {
                    // A start address means nothing to a chip that starts at 0.
                }
            }
        }
        throw new InputException(name + " has no end record, so it has been cut off");
    }

    /** The length, the address, the type, the data and the checksum. */
    private static byte[] record(String place, String line) {
        if (!line.matches(":(\\p{XDigit}{2}){5,260}")) {
            throw new InputException(
                    place + ": this is no line of an Intel HEX file; --mcu takes a HEX or an ELF file");
        }
        byte[] bytes = HexFormat.of().parseHex(line.substring(1));
        if (Byte.toUnsignedInt(bytes[0]) != bytes.length - 5
                || IntStream.range(0, bytes.length).map(at -> bytes[at]).sum() % 256 != 0) {
            throw new InputException(place + ": the line's length or checksum is wrong, so the file is damaged");
        }
        return bytes;
    }

    private void store(String place, long address, byte[] data) {
        if (data.length == 0 || address >= FUSES_START) {
            return;
        }
        byte[] memory = address >= EEPROM_START ? eeprom : flash;
        long start = address >= EEPROM_START ? address - EEPROM_START : address;
        if (start + data.length > memory.length) {
            throw new InputException(place + ": this does not fit the " + AvrRunner.MCU + "'s " + (memory.length >> 10)
                    + " KiB of " + (address >= EEPROM_START ? "EEPROM" : "flash")
                    + (place.contains("with_bootloader") ? "; use the HEX file without the boot loader" : ""));
        }
        System.arraycopy(data, 0, memory, (int) start, data.length);
        hasCode |= address == 0;
    }

    private static byte[] erased(int size) {
        byte[] memory = new byte[size];
        Arrays.fill(memory, (byte) 0xFF);
        return memory;
    }
}
