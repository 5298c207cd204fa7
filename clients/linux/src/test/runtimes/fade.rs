// See fade.c. One thread ticks, and the other waits for each tick with a timeout.
use std::fs::OpenOptions;
use std::io::{Read, Result, Write};
use std::os::raw::{c_int, c_ulong};
use std::os::unix::io::AsRawFd;
use std::time::{Duration, Instant};
use std::{sync::mpsc, thread};

const I2C_SLAVE: c_ulong = 0x0703;

extern "C" {
    fn ioctl(fd: c_int, request: c_ulong, ...) -> c_int;
}

fn main() -> Result<()> {
    let mut bus = OpenOptions::new().read(true).write(true).open("/dev/i2c-1")?;
    let start = Instant::now();
    assert_eq!(unsafe { ioctl(bus.as_raw_fd(), I2C_SLAVE, 0x2C as c_ulong) }, 0);
    bus.write_all(&[1, 5])?;
    let (sender, levels) = mpsc::channel();
    thread::spawn(move || {
        for level in (5..=250).step_by(5) {
            thread::sleep(Duration::from_millis(100));
            sender.send(level).unwrap();
        }
        thread::park();
    });
    while let Ok(level) = levels.recv_timeout(Duration::from_millis(300)) {
        bus.write_all(&[0, level])?;
    }
    let mut fault = [0];
    bus.write_all(&[2])?;
    bus.read_exact(&mut fault)?;
    println!("fault {} after {} s", fault[0], start.elapsed().as_secs());
    Ok(())
}
