/* Firmware with no Arduino core. Its test, which -DTEST names, passes with exit status 42. */
#define F_CPU 16000000UL
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <stdbool.h>
#include <stdlib.h>
#include <util/delay.h>
#include <util/twi.h>

enum { PASSED = 42 };

#define CHECK(condition) ((condition) ? (void)0 : exit(__LINE__))

static uint8_t step(uint8_t flags) {
    TWCR = flags | _BV(TWINT) | _BV(TWEN);
    while (!(TWCR & _BV(TWINT))) {
    }
    return TW_STATUS;
}

static uint8_t send(uint8_t byte) {
    TWDR = byte;
    return step(0);
}

static void stop(void) {
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    while (TWCR & _BV(TWSTO)) {
    }
    CHECK(!(TWCR & _BV(TWINT)) && TW_STATUS == TW_NO_INFO);
}

static void select_register(uint8_t reg) {
    TWBR = 72;
    CHECK(step(_BV(TWSTA)) == TW_START && send(0x58) == TW_MT_SLA_ACK && send(reg) == TW_MT_DATA_ACK);
}

static uint8_t read_register(uint8_t reg) {
    select_register(reg);
    CHECK(step(_BV(TWSTA)) == TW_REP_START && send(0x59) == TW_MR_SLA_ACK && step(0) == TW_MR_DATA_NACK);
    stop();
    return TWDR;
}

void watchdog(void) {
    if (MCUSR & _BV(WDRF)) {
        CHECK(read_register(2) == 0x08);
        return;
    }
    CHECK(MCUSR == _BV(PORF));
    select_register(1);
    send(0x05);
    stop();
    /* The reset comes in the middle of a transfer. */
    select_register(0);
    wdt_enable(WDTO_1S);
    for (;;) {
    }
}

void lost_arbitration(void) {
    TWBR = 72;
    CHECK(step(_BV(TWSTA)) == TW_START && send(0x58) == TW_MT_ARB_LOST);
    CHECK(read_register(3) == 0x80);
}

EMPTY_INTERRUPT(INT0_vect)

/* Only FAULT can wake it, and the timer stands still meanwhile. */
void deep_sleep(void) {
    DDRB = PORTB = _BV(PB0) | _BV(PB1);
    TCCR1B = _BV(CS12) | _BV(CS10);
    EIMSK = _BV(INT0);
    EICRA = _BV(ISC01);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sleep_enable();
    sei();
    sleep_cpu();
    CHECK(!(PIND & _BV(PD2)) && TCNT1 < 10);
}

/* A0 has 1.25 V, which is a quarter of the reference. */
void adc(void) {
    ADMUX = _BV(REFS0);
    ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
    while (ADCSRA & _BV(ADSC)) {
    }
    CHECK(ADC == 256);
}

/* DDRC pulls A4 and A5 low. */
void recovery(void) {
    uint8_t clocks = 0;
    for (; !(PINC & _BV(PC4)); clocks++) {
        DDRC = _BV(PC5);
        _delay_us(5);
        DDRC = 0;
        _delay_us(5);
    }
    CHECK(clocks == 7 && read_register(3) == 0x80);
}

static volatile uint8_t conversions;

ISR(ADC_vect) { conversions++; }

/* A conversion takes 104 us, and the first one 200 us. */
void adc_modes(void) {
    ADCSRA = _BV(ADEN) | _BV(ADIE) | 7;
    set_sleep_mode(SLEEP_MODE_ADC);
    sei();
    sleep_mode();
    CHECK(conversions == 1);
    ADCSRA |= _BV(ADATE) | _BV(ADSC);
    _delay_ms(10);
    CHECK(conversions >= 95 && conversions <= 100);
}

/* The port has a buffer behind its shift register, and writing its status leaves the flags alone. Without SE, a sleep is no halt. */
void serial(void) {
    UBRR0 = 16;
    UCSR0B = _BV(TXEN0);
    UCSR0A |= _BV(U2X0);
    CHECK(UCSR0A & _BV(UDRE0));
    UDR0 = '\r';
    CHECK(UCSR0A & _BV(UDRE0));
    UDR0 = '\r';
    CHECK(!(UCSR0A & (_BV(UDRE0) | _BV(TXC0))));
    _delay_us(200);
    CHECK(UCSR0A & _BV(UDRE0) && UCSR0A & _BV(TXC0));
    sleep_cpu();
    exit(PASSED);
}

void sleeps_while_dimming(void) {
    DDRB = _BV(PB1);
    OCR1A = 128;
    TCCR1A = _BV(COM1A1) | _BV(WGM10);
    TCCR1B = _BV(CS11);
    _delay_ms(1);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sei();
    sleep_mode();
}

void unpowered(void) {
    PRR = _BV(PRTWI);
    read_register(3);
}

void wild_jump(void) { ((void (*)(void))0x3000)(); }

void no_handler(void) {
    TIMSK0 = _BV(TOIE0);
    TCCR0B = _BV(CS02);
    sei();
    _delay_ms(50);
}

void input_capture(void) { TIMSK1 = _BV(ICIE1); }

int main(void) {
    TEST();
    return PASSED;
}
