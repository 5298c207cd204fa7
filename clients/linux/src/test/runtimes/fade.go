// See fade.c. A goroutine follows a ticker, and the main one waits for it with a timeout.
package main

import (
	"fmt"
	"os"
	"syscall"
	"time"
)

const i2cSlave = 0x0703

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	bus := must(os.OpenFile("/dev/i2c-1", os.O_RDWR, 0))
	start := time.Now()
	if _, _, errno := syscall.Syscall(syscall.SYS_IOCTL, bus.Fd(), i2cSlave, 0x2C); errno != 0 {
		panic(errno)
	}
	must(bus.Write([]byte{1, 5}))
	done := make(chan bool)
	go func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		for level := byte(5); level <= 250; level += 5 {
			<-ticker.C
			must(bus.Write([]byte{0, level}))
		}
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(6 * time.Second):
		panic("the fade has not ended")
	}
	fault := []byte{0}
	must(bus.Write([]byte{2}))
	must(bus.Read(fault))
	fmt.Printf("fault %d after %d s\n", fault[0], time.Since(start)/time.Second)
}
