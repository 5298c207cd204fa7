// Fades the first string of an LT3596 up and down with analogWrite, and hears of a fault by interrupt.
// The pins are those of the built-in board lt3596.
const uint8_t FAULT = 2, EN = 8, PWM1 = 9;

volatile bool hasFault;

void onFault() { hasFault = true; }

void setup() {
  Serial.begin(115200);
  pinMode(FAULT, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(FAULT), onFault, FALLING);
  pinMode(EN, OUTPUT);
  digitalWrite(EN, HIGH);
}

void loop() {
  static uint8_t step;
  static bool hasReported;
  step++;
  analogWrite(PWM1, step < 128 ? 64 + step : 319 - step);
  delay(10);
  // The chip tests a string only while that is lit, so FAULT comes and goes with the PWM.
  if (hasFault && !hasReported) {
    hasReported = true;
    Serial.print("FAULT at ");
    Serial.print(millis());
    Serial.println(" ms");
  }
}
