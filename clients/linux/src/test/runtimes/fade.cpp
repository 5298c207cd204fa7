// See fade.c. A worker thread fades, and the main thread waits for it with a timeout.
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <future>
#include <iostream>
#include <vector>

using namespace std::chrono_literals;

static void send_bytes(int bus, std::vector<unsigned char> bytes) {
    if (write(bus, bytes.data(), bytes.size()) < 0) std::exit(1);
}

static void fade(int bus) {
    std::mutex mutex;
    std::condition_variable cancelled;
    std::unique_lock lock(mutex);
    for (unsigned char level = 5; level <= 250; level += 5) {
        cancelled.wait_for(lock, 100ms, [] { return false; });
        send_bytes(bus, {0, level});
    }
}

int main() {
    unsigned char fault;
    int bus = open("/dev/i2c-1", O_RDWR);
    auto start = std::chrono::steady_clock::now();
    if (ioctl(bus, I2C_SLAVE, 0x2C) != 0) return 1;
    send_bytes(bus, {1, 5});
    auto done = std::async(std::launch::async, fade, bus);
    if (done.wait_for(4s) != std::future_status::timeout || done.wait_for(2s) != std::future_status::ready) return 1;
    send_bytes(bus, {2});
    if (read(bus, &fault, 1) != 1) return 1;
    std::cout << "fault " << int{fault} << " after " << (std::chrono::steady_clock::now() - start) / 1s << " s\n";
}
