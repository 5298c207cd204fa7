// Turns a MAX17061 on, and reports on it. It ignores every error of the bus, which `blemu sweep` finds.
#include <Wire.h>

const uint8_t CHIP = 0x2C;
enum Register : uint8_t { BRIGHTNESS, CONTROL, STATUS, ID };

uint8_t writeRegister(uint8_t address, uint8_t reg, uint8_t value) {
  Wire.beginTransmission(address);
  Wire.write(reg);
  Wire.write(value);
  return Wire.endTransmission();
}

int readRegister(uint8_t reg) {
  Wire.beginTransmission(CHIP);
  Wire.write(reg);
  Wire.endTransmission(false);
  Wire.requestFrom(CHIP, (uint8_t)1);
  return Wire.read();
}

void report(const char *what, int value) {
  Serial.print(what);
  Serial.print(value < 0x10 ? " 0x0" : " 0x");
  Serial.println(value, HEX);
}

void setup() {
  Serial.begin(115200);
  Wire.begin();
  report("ID", readRegister(ID));
  writeRegister(CHIP, BRIGHTNESS, 200);
  writeRegister(CHIP, CONTROL, 0x05);
  delay(10);
  report("status", readRegister(STATUS));
  report("absent chip", writeRegister(0x2D, CONTROL, 0));
  report("bad register", writeRegister(CHIP, 0x07, 0));
}

void loop() {
  delay(100);
  if (readRegister(STATUS) & 0x31) Serial.println("fault");
}
